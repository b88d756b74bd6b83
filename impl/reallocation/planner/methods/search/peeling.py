"""The greatest deadlock: take away any item that fits somewhere it may go, until none does.

A union of deadlocks is a deadlock, so each set of edges holds a greatest one.
"""

from collections import Counter
from collections.abc import Sequence

from reallocation_spec.clusters import Needs
from reallocation_spec.network import ANYWHERE

from ....data.columns import pick
from ..job import Job
from ..problem import Problem, Room, fits, give, resources_in, room_left
from .waiting import GrowingRoom

METHOD = "removal of every item that fits"

MANY = 32
"""Items that share a resource or a group with so many others are kept side by side."""


def greatest(problem: Problem, job: Job, edges: Sequence[int] | None = None) -> tuple[int, ...]:
    """Find the greatest deadlock among these edges, or all. It is empty if there is none."""
    # The direct moves go first, since they are cheap and seldom leave much.
    stuck = _peeled(problem, problem.edges if edges is None else edges, job, direct=True)
    if any(problem.via[edge] for edge in stuck):
        return _peeled(problem, stuck, job, direct=False)
    return stuck


def _peeled(problem: Problem, edges: Sequence[int], job: Job, *, direct: bool) -> tuple[int, ...]:
    source, needs = problem.source, problem.needs
    room = _room_beside(problem, edges)
    roamers = _Roamers(problem, room, () if direct else edges)
    waiting, blocked = set(edges), GrowingRoom(room)
    untried = list(edges)
    wishes: list[tuple[int, int]] = []
    changed = dict.fromkeys(problem.vertices if roamers else ())
    while waiting and (wishes or untried or changed):
        job.step(METHOD)
        if wishes:
            edge, there = wishes.pop()
            if edge in waiting and not blocked.must_wait(edge, needs[edge], there):
                waiting.remove(edge)
                give(room, needs[edge], home := source[edge])
                wishes += [(other, home) for other in blocked.woken(needs[edge], home)]
                if roamers:
                    changed[home] = None
        elif untried:
            edge = untried.pop()
            via = () if direct or ANYWHERE in problem.via[edge] else problem.via[edge]
            wishes = [(edge, v) for v in (*via, problem.target[edge]) if v != source[edge]]
        else:
            vertex, _ = changed.popitem()
            wishes = [(edge, vertex) for edge in roamers.who_fit(vertex)]
    return tuple(sorted(waiting))


def _room_beside(problem: Problem, edges: Sequence[int]) -> Room:
    """Give the free space with only these edges at home, in the resources that they need."""
    needs = pick(problem.needs, edges)
    capacity = {resource: problem.capacity[resource] for resource in resources_in(needs)}
    return room_left(capacity, pick(problem.source, edges), needs)


class _Roamers:
    """Those of the edges that may go anywhere, as the leaves of a binary tree, in order of needs.

    Each node holds what all edges below it need at least, so a warehouse without room for that
    skips them together. With up to two resources, finding an edge takes logarithmic time.
    """

    def __init__(self, problem: Problem, room: Room, edges: Sequence[int]) -> None:
        self._source, self._room, needs = problem.source, room, problem.needs
        roaming = [edge for edge in edges if ANYWHERE in problem.via[edge]]
        users = Counter(resource for edge in roaming for resource, _ in needs[edge])
        self._edges = sorted(
            roaming, key=lambda e: ([r for r, _ in needs[e] if users[r] > MANY], needs[e])
        )
        self._least: list[Needs | None] = [None] * len(roaming)  # node n is above 2n and 2n + 1
        self._least += pick(needs, self._edges)
        for node in reversed(range(1, len(roaming))):
            self._sum_up(node)

    def __bool__(self) -> bool:
        return bool(self._edges)

    def who_fit(self, vertex: int, node: int = 1) -> list[int]:
        """Find the edges that fit in this warehouse, and take them out of the tree."""
        least = self._least[node]
        if least is None or not fits(self._room, least, vertex):
            return []
        if node < len(self._edges):
            if found := self.who_fit(vertex, 2 * node) + self.who_fit(vertex, 2 * node + 1):
                self._sum_up(node)
            return found
        if self._source[edge := self._edges[node - len(self._edges)]] == vertex:
            return []
        self._least[node] = None
        return [edge]

    def _sum_up(self, node: int) -> None:
        left, right = self._least[2 * node : 2 * node + 2]
        if left is None or right is None:
            self._least[node] = right if left is None else left
        else:
            other = dict(right)
            self._least[node] = tuple((r, min(n, other[r])) for r, n in left if r in other)
