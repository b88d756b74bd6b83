"""The shortest plan at any sizes: cheap methods first, then the same with more effort.

Effort is counted in work done, never in seconds, so that the same input gives the same plan. The
clock can only cut the search short.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from heapq import nlargest
from itertools import chain
from math import inf

from reallocation_spec.network import ANYWHERE

from ...data.columns import pick
from ..job import Job, OutOfTimeError
from ..linear import equal_sizes
from ..linear.unit_case import unit_case
from ..outcome import Steps
from ..problem import Problem, Room, fits, times_over
from . import deadlocks, greedy, states
from .bounds import NEVER, Bounds
from .or_tools import has_or_tools
from .peeling import greatest
from .pieces import Piece, cut, independent, with_limbo
from .safe_moves import SafeMoves

SAFE = "safe moves"
SWEEP = (SAFE, "a greedy sweep")
COUNT = "a count of deadlocks"
BACKWARDS = "a deadlock in the plan run backwards"

BRIEF = (0.5,)
COMPLETE = (1.0, 16.0, inf)
"""Levels of effort. One unit buys each of the next three; less than one buys no CP-SAT."""

CELLS = 50_000
SWEPT_ITEMS = 20_000
SOLVER_WORK = 0.25

NEARBY = 6
"""How many warehouses of a `via` set are offered to one tangle."""


def tighten(whole: Bounds, efforts: Sequence[float], job: Job) -> None:
    """Close the bounds if these efforts and the time allow."""
    with suppress(OutOfTimeError):
        whole.offer(greedy.with_parking(whole.problem, 0, job), SWEEP)
        if whole.closed:
            return
        pieces = independent(whole.problem)
        each = [Bounds(piece.problem, whole.allowed) for piece in pieces]
        for effort in efforts:
            _report(whole, job)
            try:
                _level(each, effort, job)
            finally:
                _add_up(whole, pieces, each)
            if whole.closed:
                return


def _level(each: Sequence[Bounds], effort: float, job: Job) -> None:
    for bounds in each:
        if bounds.plan is None:
            _glance(bounds, job)
        if not bounds.closed:
            _by_tangles(bounds, effort, job)
        if any(bounds.problem.via):
            _attack(bounds, effort, job, once_is_enough=False)
        if bounds.fewest > bounds.allowed:
            return


def _add_up(whole: Bounds, pieces: Sequence[Piece], each: Sequence[Bounds]) -> None:
    whole.at_least(sum(b.fewest for b in each), chain.from_iterable(b.bounded_by for b in each))
    if all(bounds.plan is not None for bounds in each):
        plans = (piece.lifted(b.plan or ()) for piece, b in zip(pieces, each, strict=True))
        whole.offer(list(chain(*plans)), chain.from_iterable(b.found_by for b in each))


def _by_tangles(bounds: Bounds, effort: float, job: Job) -> None:
    """Make the safe moves, then take each connected tangle that is left by itself.

    With parking in limbo, the tangles are independent and give a lower bound. With parking in
    what room there is around them, they give a plan. For direct moves the two are one.
    """
    problem, safe = bounds.problem, SafeMoves(bounds.problem)
    safe.settle()
    plan, found_by, fewest, bounded_by = list(safe.first), [SAFE], 0, list[str]()
    for edges in safe.tangles():
        piece = cut(problem, edges, safe.free)
        best = Bounds(with_limbo(piece.problem, pick(problem.via, edges)), bounds.ceiling)
        _glance(best, job)
        _attack(best, effort, job, once_is_enough=True)
        fewest += best.fewest
        bounded_by += best.bounded_by
        bounds.at_least(fewest, bounded_by)
        if bounds.closed:
            return
        if best.parkings > 0 and any(best.problem.via):
            piece = cut(problem, edges, safe.free, _roomiest(problem, edges, safe.free))
            best = _out_of_limbo(best, piece.problem, effort, job)
        plan += piece.lifted(best.plan or ())
        found_by += best.found_by
        for edge in edges if best.plan else ():
            safe.move(edge, problem.target[edge])
    if not safe.waiting:
        bounds.offer(plan + safe.last[::-1], found_by)


def _out_of_limbo(limbo: Bounds, problem: Problem, effort: float, job: Job) -> Bounds:
    """A plan for the same edges with real parking. Its failure shows nothing, so it is bounded.

    The first level parks only items that are deadlocked or went to limbo: a far smaller search.
    """
    if effort <= COMPLETE[0]:
        likely = {edge for edge, there in limbo.plan or () if there != limbo.problem.target[edge]}
        likely.update(*deadlocks.disjoint(problem, job))
        via = [problem.via[e] if e in likely else frozenset[int]() for e in problem.edges]
        problem = replace(problem, via=via)
    real = Bounds(problem, limbo.allowed)
    real.at_least(limbo.fewest, ())
    _glance(real, job)
    _attack(real, min(effort, COMPLETE[1]), job, once_is_enough=False)
    return real


def _roomiest(problem: Problem, edges: Sequence[int], free: Room) -> list[int]:
    """A few places in which these edges may park, as one sample of each `via` set sees them."""
    places: list[int] = []
    for via, needs in {problem.via[e]: problem.needs[e] for e in edges}.items():
        allowed = problem.vertices if ANYWHERE in via else sorted(via)
        room = {v: (fits(free, needs, v), times_over(free, needs, v)) for v in allowed}
        places += nlargest(NEARBY, room, room.__getitem__)
    return places


def _glance(bounds: Bounds, job: Job) -> None:
    """What can be had without a search. At equal sizes, that is everything."""
    job.tick("sweeping")
    problem = bounds.problem
    if (unit := unit_case(problem)) is None:
        bounds.at_least(len(deadlocks.disjoint(problem, job)), [COUNT])
        bounds.offer(greedy.with_parking(problem, 0, job), SWEEP)
        if not bounds.closed and problem.legal_start and greatest(problem.backwards()):
            bounds.at_least(1 if any(problem.via) else NEVER, [BACKWARDS])
        return
    outcome = equal_sizes.decide(problem, unit, job)
    if isinstance(outcome.result, Steps):
        bounds.offer(list(outcome.result), [outcome.method])
    bounds.at_least(bounds.parkings, [outcome.method])


def _attack(bounds: Bounds, effort: float, job: Job, *, once_is_enough: bool) -> None:
    """Without a limit on effort, only a model that misses no plan may run for ever."""
    if not bounds.closed and effort < inf:
        states.explore(bounds, CELLS * effort, job)
        for seed in seeds(bounds.problem, effort):
            if bounds.closed:
                return
            job.tick("sweeping")
            bounds.offer(greedy.with_parking(bounds.problem, seed, job), SWEEP)
    if not bounds.closed and effort >= 1 and (effort < inf or once_is_enough):
        _schedule(bounds, SOLVER_WORK * effort, job, once_is_enough)
    if not bounds.closed and effort == inf:
        states.explore(bounds, inf, job)


def seeds(problem: Problem, effort: float) -> range:
    """The further sweeps that an effort buys. Each costs about 200 items to set up."""
    items = (len(problem.needs) + sum(map(len, problem.needs))) / 2  # a further need is half of one
    return range(1, 2 + int(effort * SWEPT_ITEMS / (items + 200)))


def _schedule(bounds: Bounds, work: float, job: Job, once_is_enough: bool) -> None:
    if has_or_tools(job):
        from .cp_sat import schedule

        schedule(bounds, work, job, once_is_enough=once_is_enough)


def _report(whole: Bounds, job: Job) -> None:
    count = len(whole.problem.source)
    if whole.parkings < NEVER:
        job.status = f"a plan of {count + whole.parkings:,} moves is in hand"
