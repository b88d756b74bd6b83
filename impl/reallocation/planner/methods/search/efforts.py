"""The search for the shortest plan: a first look, then three methods in turn, with growing effort.

Effort is counted in work done, never in seconds, so that the same input gives the same plan. The
clock can only cut the search short.
"""

from collections.abc import Callable, Sequence

from ..job import Job
from ..linear import equal_sizes
from ..outcome import Steps
from ..problem import Problem
from . import clearing, deadlocks, greedy, states
from .bounds import NEVER
from .or_tools import has_or_tools
from .parts import Part, Parts
from .peeling import greatest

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


def tighten(whole: Part, efforts: Sequence[float], job: Job) -> None:
    """Close the bounds, if these efforts allow. They hold too if the time runs out."""
    _first_look(whole, job)
    if whole.closed:
        return
    parts = Parts(whole, _first_look, job)
    for effort in efforts:
        if whole.plan is not None:
            job.status = f"a plan of {len(whole.plan):,} moves is in hand"
        try:
            hopeful = [_take_turns(part, effort, job) for part in parts.unsettled()]
        finally:
            parts.add_up()
        if whole.closed or not any(hopeful):
            return


def _first_look(part: Part, job: Job) -> None:
    """What can be had without a search. At equal sizes, that is everything."""
    problem = part.problem
    if (unit := equal_sizes.as_unit_case(problem)) is not None:
        outcome = equal_sizes.decide(problem, unit, job)
        if isinstance(outcome.result, Steps):
            part.offer(list(outcome.result), [outcome.method])
        part.at_least(part.parkings, [outcome.method])
        return
    _guess_once(part, job)
    if not part.closed:
        part.deadlocks = deadlocks.disjoint(problem, job)
        part.at_least(len(part.deadlocks), [deadlocks.COUNT])
    if not part.closed and problem.legal_start and greatest(problem.backwards(), job=job):
        part.at_least(1 if any(problem.via) else NEVER, [BACKWARDS])


def _take_turns(part: Part, effort: float, job: Job) -> bool:
    """Give each method this effort. Like each of them, say whether more may help."""
    for method in METHODS:
        if not part.closed and method not in part.spent and not method(part, effort, job):
            part.spent.add(method)
    return not part.closed and len(part.spent) < len(METHODS)


def _try_placements(part: Part, effort: float, job: Job) -> bool:
    return states.explore(part, CELLS * effort, job)


def _guess(part: Part, effort: float, job: Job) -> bool:
    for _ in range(guesses(part.problem, effort)):
        if not part.closed:
            job.tick("sweeping")
            _guess_once(part, job)
    return effort < LAST_GUESSES


def _ask_cp_sat(part: Part, effort: float, job: Job) -> bool:
    job.tick("loading OR-Tools")
    if effort < 1 or not has_or_tools(job):
        return False
    from .cp_sat import schedule

    return schedule(part, SOLVER_WORK * effort, job, once_is_enough=part.once_is_enough)


METHODS: Sequence[Callable[[Part, float, Job], bool]] = (_try_placements, _guess, _ask_cp_sat)


def _guess_once(part: Part, job: Job) -> None:
    """A sweep with the next seed; and if that fails where items may park, clearing."""
    problem, seed = part.problem, next(part.seeds)
    part.offer(plan := greedy.with_parking(problem, seed, job), greedy.METHODS)
    if plan is None and any(problem.via):
        part.offer(clearing.cleared(problem, seed, job), [clearing.METHOD])


def guesses(problem: Problem, effort: float) -> int:
    """How many sweeps an effort buys. Each costs about 200 items to set up."""
    items = (len(problem.needs) + sum(map(len, problem.needs))) / 2  # a further need is half of one
    return 1 + int(effort * SWEPT_ITEMS / (items + 200))
