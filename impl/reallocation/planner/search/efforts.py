"""The shortest plan at unequal sizes: cheap methods first, then the same with more effort.

Effort is counted in work done, never in seconds, so that the same input gives the same plan. The
clock can only cut the search short.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from heapq import nlargest
from itertools import chain
from math import inf

from reallocation_spec.network import ANYWHERE, Network

from ...data.columns import pick
from ...errors import MissingExtraError
from ..job import Job, OutOfTimeError
from ..linear import equal_sizes
from ..outcome import Steps
from ..reduction import unit_case
from . import deadlocks, greedy, states
from .bounds import NEVER, Bounds
from .pieces import Piece, connected, cut, independent, with_limbo
from .safe_moves import SafeMoves

SAFE = "safe moves"
SWEEP = (SAFE, "a greedy sweep")
COUNT = "a count of deadlocks"

BRIEF = (0.5,)
COMPLETE = (1.0, 16.0, inf)
"""Rounds of effort. One unit buys each of the next three; less than one buys no CP-SAT."""

CELLS = 50_000
SWEPT_ITEMS = 20_000
SOLVER_WORK = 0.25

NEARBY = 6
"""How many warehouses of a `via` set are offered to one tangle."""


def tighten(whole: Bounds, efforts: Sequence[float], job: Job) -> None:
    """Close the bounds if these efforts and the time allow."""
    with suppress(OutOfTimeError):
        whole.offer(greedy.with_parking(whole.network, 0, job), SWEEP)
        if whole.closed:
            return
        pieces = independent(whole.network)
        each = [Bounds(piece.network, whole.allowed) for piece in pieces]
        for effort in efforts:
            _report(whole, job)
            try:
                _round(each, effort, job)
            finally:
                _add_up(whole, pieces, each)
            if whole.closed:
                return


def _round(each: Sequence[Bounds], effort: float, job: Job) -> None:
    for bounds in each:
        if bounds.plan is None:
            _glance(bounds, job)
        if not bounds.closed:
            _by_tangles(bounds, effort, job)
        if any(bounds.network.via):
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
    network, safe = bounds.network, SafeMoves(bounds.network)
    safe.settle()
    plan, found_by, fewest, bounded_by = list(safe.first), [SAFE], 0, list[str]()
    for edges in connected(network, sorted(safe.waiting)):
        piece = cut(network, edges, {})
        best = Bounds(with_limbo(piece.network, pick(network.via, edges)), bounds.ceiling)
        _glance(best, job)
        _attack(best, effort, job, once_is_enough=True)
        fewest += best.fewest
        bounded_by += best.bounded_by
        bounds.at_least(fewest, bounded_by)
        if bounds.closed:
            return
        if best.parkings > 0 and any(best.network.via):
            piece = cut(network, edges, _room_around(network, edges, safe.free))
            best = _out_of_limbo(best, piece.network, effort, job)
        plan += piece.lifted(best.plan or ())
        found_by += best.found_by
        for edge in edges if best.plan else ():
            safe.move(edge, network.target[edge])
    if not safe.waiting:
        bounds.offer(plan + safe.last[::-1], found_by)


def _out_of_limbo(limbo: Bounds, network: Network, effort: float, job: Job) -> Bounds:
    """A plan for the same edges with real parking. Its failure shows nothing, so it is bounded.

    The first round parks only items that are deadlocked or went to limbo: a far smaller search.
    """
    if effort <= COMPLETE[0]:
        likely = {edge for edge, there in limbo.plan or () if there != limbo.network.target[edge]}
        likely.update(*deadlocks.disjoint(network, job))
        via = [network.via[e] if e in likely else frozenset[int]() for e in network.edges]
        network = replace(network, via=via)
    real = Bounds(network, limbo.allowed)
    real.at_least(limbo.fewest, ())
    _glance(real, job)
    _attack(real, min(effort, COMPLETE[1]), job, once_is_enough=False)
    return real


def _room_around(network: Network, edges: Sequence[int], free: Sequence[int]) -> dict[int, int]:
    room: dict[int, int] = {}
    for via in dict.fromkeys(pick(network.via, edges)):
        allowed = network.vertices if ANYWHERE in via else sorted(via)
        room |= {vertex: free[vertex] for vertex in nlargest(NEARBY, allowed, free.__getitem__)}
    return room


def _glance(bounds: Bounds, job: Job) -> None:
    """What can be had without a search. At equal sizes, that is everything."""
    job.tick("sweeping")
    network = bounds.network
    if (unit := unit_case(network)) is None:
        bounds.at_least(len(deadlocks.disjoint(network, job)), [COUNT])
        bounds.offer(greedy.with_parking(network, 0, job), SWEEP)
        return
    outcome = equal_sizes.decide(network, unit, job)
    if isinstance(outcome.result, Steps):
        bounds.offer(list(outcome.result), [outcome.method])
    bounds.at_least(bounds.parkings, [outcome.method])


def _attack(bounds: Bounds, effort: float, job: Job, *, once_is_enough: bool) -> None:
    """Without a limit on effort, only a model that misses no plan may run for ever."""
    if not bounds.closed and effort < inf:
        states.explore(bounds, CELLS * effort, job)
        for seed in seeds(bounds.network, effort):
            if bounds.closed:
                return
            job.tick("sweeping")
            bounds.offer(greedy.with_parking(bounds.network, seed, job), SWEEP)
    if not bounds.closed and effort >= 1 and (effort < inf or once_is_enough):
        _schedule(bounds, SOLVER_WORK * effort, job, once_is_enough)
    if not bounds.closed and effort == inf:
        states.explore(bounds, inf, job)


def seeds(network: Network, effort: float) -> range:
    """The further sweeps that an effort buys. Each costs about 200 items to set up."""
    return range(1, 2 + int(effort * SWEPT_ITEMS / (len(network.source) + 200)))


def _schedule(bounds: Bounds, work: float, job: Job, once_is_enough: bool) -> None:
    try:
        from .cp_sat import schedule  # an extra, and slow to import
    except ImportError:
        job.obstacles.add(str(MissingExtraError("a larger search", "search")))
    else:
        schedule(bounds, work, job, once_is_enough=once_is_enough)


def _report(whole: Bounds, job: Job) -> None:
    count = len(whole.network.source)
    if whole.parkings < NEVER:
        job.status = f"a plan of {count + whole.parkings:,} moves is in hand"
