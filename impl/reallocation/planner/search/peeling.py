"""The greatest deadlock: take away any item that fits somewhere it may go, until none does.

A union of deadlocks is a deadlock, so each set of edges holds a greatest one.
"""

from collections import defaultdict
from collections.abc import Sequence

from reallocation_spec.network import ANYWHERE

from ...data.columns import pick
from ..problem import Problem, Room, fits, give, resources_in, room_left
from .waiting import WaitingList


def greatest(problem: Problem, edges: Sequence[int] | None = None) -> tuple[int, ...]:
    """Among these edges, or all. Empty if they hold no deadlock."""
    # The direct moves go first, since they are cheap and seldom leave much.
    stuck = _peeled(problem, problem.edges if edges is None else edges, direct=True)
    if any(problem.via[edge] for edge in stuck):
        return _peeled(problem, stuck, direct=False)
    return stuck


def _peeled(problem: Problem, edges: Sequence[int], *, direct: bool) -> tuple[int, ...]:
    source, needs = problem.source, problem.needs
    room = _room_beside(problem, edges)
    wishes = [(edge, problem.target[edge]) for edge in edges]
    anywhere = []
    for edge in () if direct else edges:
        if ANYWHERE in problem.via[edge]:
            anywhere.append(edge)
        else:
            wishes += [(edge, there) for there in problem.via[edge] if there != source[edge]]
    waiting, blocked, roamers = set(edges), WaitingList(room), _Roamers(problem, room, anywhere)
    changed = list(problem.vertices if anywhere else ())
    while wishes or changed:
        if not wishes:
            vertex = changed.pop()
            wishes = [(edge, vertex) for edge in roamers.who_fit(vertex)]
            continue
        edge, there = wishes.pop()
        if edge in waiting and not blocked.must_wait(edge, needs[edge], there):
            waiting.remove(edge)
            give(room, needs[edge], home := source[edge])
            wishes += [(other, home) for other in blocked.woken(needs[edge], home)]
            if anywhere:
                changed.append(home)
    return tuple(sorted(waiting))


def _room_beside(problem: Problem, edges: Sequence[int]) -> Room:
    """The free space with only these edges at home, in the resources that they need."""
    needs = pick(problem.needs, edges)
    capacity = {resource: problem.capacity[resource] for resource in resources_in(needs)}
    return room_left(capacity, pick(problem.source, edges), needs)


class _Roamers:
    """Edges that may go anywhere, queued by the resource of which they are likeliest to be short.

    With one resource, each is looked at about once. With more, it may be once for each warehouse.
    """

    def __init__(self, problem: Problem, room: Room, edges: Sequence[int]) -> None:
        self._problem, self._room = problem, room
        self._queues: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)  # smallest last
        plenty = _plenty(room) if edges else {}
        for edge in edges:  # it needs something, or it would fit at its target
            resource, amount = max(
                problem.needs[edge], key=lambda need: need[1] / plenty.get(need[0], float("inf"))
            )
            self._queues[resource].append((amount, edge))
        for queue in self._queues.values():
            queue.sort(reverse=True)

    def who_fit(self, vertex: int) -> list[int]:
        """They leave the queues."""
        problem, room, found = self._problem, self._room, []
        for resource, queue in list(self._queues.items()):
            refused = []
            while queue and queue[-1][0] <= room[resource][vertex]:
                _, edge = entry = queue.pop()
                if problem.source[edge] != vertex and fits(room, problem.needs[edge], vertex):
                    found.append(edge)
                else:
                    refused.append(entry)
            queue += reversed(refused)
            if not queue:
                del self._queues[resource]
        return found


def _plenty(room: Room) -> dict[int, int]:
    """The free space in a middling warehouse, at least 1, for each resource that is no group."""
    columns = ((r, column) for r, column in room.items() if isinstance(column, list))
    return {resource: max(1, sorted(column)[len(column) // 2]) for resource, column in columns}
