"""Rounds that no plan can do without, found in about linear time."""

from collections import Counter
from collections.abc import Iterator
from itertools import chain
from operator import add

from ....data.columns import pick
from ..problem import Problem, give, totals
from ..search.pieces import connected
from ..search.waiting import GrowingRoom
from .gates import Gates


def lower_bound(problem: Problem, gates: Gates, parkings: int) -> int:
    """Bound the rounds of any plan with so many parkings or more; without `via`, a direct one."""
    bounds = [*_by_limits(problem, gates, parkings), *_by_free_space(problem)]
    earliest = _earliest(problem)
    if problem.legal_start and not any(problem.via):  # the same argument, from the other end
        bounds.append(max(map(add, earliest, _earliest(problem.backwards()))) - 1)
    return max(*bounds, *earliest, 2 if parkings else 1)


def _by_limits(problem: Problem, gates: Gates, parkings: int) -> Iterator[int]:
    """Bound by the limits. An item that parks still passes each gate of its direct move."""
    passing = Counter(chain(*map(gates.of_move, problem.edges, problem.source, problem.target)))
    yield from (_shares(count, gate.width) for gate, count in passing.items())
    moves, parallel = len(problem.source) + parkings, gates.parallel
    if parallel.total is not None:
        yield _shares(moves, parallel.total)
    if parallel.per_warehouse is not None:
        used = problem.vertices if any(problem.via) else {*problem.source, *problem.target}
        yield _shares(moves, len(used) * parallel.per_warehouse // 2)  # a move has two ends


def _by_free_space(problem: Problem) -> Iterator[int]:
    """Bound by the free space: all moves of a round go into it, and none adds to its total."""
    free, parks = problem.room_with(problem.source), any(problem.via)
    for edges in [problem.edges] if parks else connected(problem, problem.edges):
        ends = {*pick(problem.source, edges), *pick(problem.target, edges)}
        for resource, needed in totals(pick(problem.needs, edges)).items():
            if isinstance(column := free[resource], list):  # a sparse one is too costly to sum
                space = sum(max(0, column[v]) for v in (problem.vertices if parks else ends))
                yield _shares(needed, space)


def _earliest(problem: Problem) -> list[int]:
    """Give the round in which each edge could arrive if no other arrival took any room."""
    room, needs, target = problem.room_with(problem.source), problem.needs, problem.target
    blocked, earliest = GrowingRoom(room), [0] * len(needs)
    asking, number = list(problem.edges), 1
    leaving = [edge for edge in problem.edges if problem.via[edge]]  # these may leave at once
    while asking or leaving:
        for edge in asking:
            if not blocked.must_wait(edge, needs[edge], target[edge]):
                earliest[edge] = number
                if not problem.via[edge]:
                    leaving.append(edge)
        asking = []
        for edge in leaving:
            give(room, needs[edge], problem.source[edge])
            asking += blocked.woken(needs[edge], problem.source[edge])
        leaving, number = [], number + 1
    return earliest


def _shares(amount: int, share: int) -> int:
    return -(-amount // share)
