"""The search for the shortest plan: a first look, then three methods in turn, with growing effort.

Effort is counted in work done, never in seconds, so that the same input gives the same plan. The
clock can only cut the search short.
"""

from collections.abc import Callable, Sequence

from ..job import Job
from ..linear import equal_sizes
from ..linear.unit_case import unit_case
from ..outcome import Steps
from ..problem import Problem
from . import clearing, deadlocks, greedy, states
from .or_tools import has_or_tools
from .parts import SplitProblem
from .peeling import greatest
from .task import NEVER, Task

BACKWARDS = "a deadlock in the plan run backwards"

BRIEF = (0.25,)
COMPLETE = tuple(4.0**turn for turn in range(30))
"""The effort of each turn. No search lives to see the last."""

CELLS = 200_000
SWEPT_ITEMS = 20_000
SOLVER_WORK = 0.04
"""What one unit of effort buys of each method: about the same time. Less buys no CP-SAT."""

LAST_GUESSES = 16
"""Guessing can never show that it is done, so it ends with the turn of this effort."""


def tighten(whole: Task, efforts: Sequence[float], job: Job) -> None:
    """Close the bounds, if these efforts allow. They hold too if the time runs out."""
    _first_look(whole, job)
    if whole.closed:
        return
    split = SplitProblem(whole, _first_look, job)
    for effort in efforts:
        if whole.plan is not None:
            job.status = f"a plan of {len(whole.plan):,} moves is in hand"
        try:
            hopeful = [_take_turns(task, effort, job) for task in split.tasks()]
        finally:
            split.combine()
        if whole.closed or not any(hopeful):
            return


def _first_look(task: Task, job: Job) -> None:
    """Try the methods that need no search. At equal sizes, they close the bounds."""
    problem = task.problem
    if (unit := unit_case(problem)) is not None:
        outcome = equal_sizes.decide(problem, unit, job)
        if isinstance(outcome.result, Steps):
            task.offer(list(outcome.result), [outcome.method])
        task.at_least(task.parkings, [outcome.method])
        return
    _guess_once(task, job)
    if not task.closed:
        task.deadlocks = deadlocks.disjoint(problem, job)
        task.at_least(len(task.deadlocks), [deadlocks.COUNT])
    if not task.closed and problem.legal_start and greatest(problem.backwards(), job):
        task.at_least(1 if any(problem.via) else NEVER, [BACKWARDS])


def _take_turns(task: Task, effort: float, job: Job) -> bool:
    """Give each method this effort. Like each of them, say whether more may help."""
    for method in METHODS:
        if not task.closed and method not in task.spent and not method(task, effort, job):
            task.spent.add(method)
    return not task.closed and len(task.spent) < len(METHODS)


def _try_placements(task: Task, effort: float, job: Job) -> bool:
    return states.explore(task, CELLS * effort, job)


def _guess(task: Task, effort: float, job: Job) -> bool:
    for _ in range(guesses(task.problem, effort)):
        if not task.closed:
            job.tick("sweeping")
            _guess_once(task, job)
    return effort < LAST_GUESSES


def _ask_cp_sat(task: Task, effort: float, job: Job) -> bool:
    job.tick("loading OR-Tools")
    if effort < 1 or not has_or_tools(job):
        return False
    from .cp_sat import schedule

    return schedule(task, SOLVER_WORK * effort, job)


METHODS: Sequence[Callable[[Task, float, Job], bool]] = (_try_placements, _guess, _ask_cp_sat)


def _guess_once(task: Task, job: Job) -> None:
    """Try a sweep with the next seed and, if that fails where items may park, `clearing`."""
    problem, seed = task.problem, next(task.seeds)
    task.offer(plan := greedy.with_parking(problem, seed, job), greedy.METHODS)
    if plan is None and any(problem.via):
        task.offer(clearing.cleared(problem, seed, job), [clearing.METHOD])


def guesses(problem: Problem, effort: float) -> int:
    """Return how many sweeps an effort buys. Each costs about 200 items to set up."""
    items = (len(problem.needs) + sum(map(len, problem.needs))) / 2  # a further need is half of one
    return 1 + int(effort * SWEPT_ITEMS / (items + 200))
