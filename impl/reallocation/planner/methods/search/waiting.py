"""Who waits for room where, so that nobody is asked again before it can help."""

from collections import defaultdict
from heapq import heappop, heappush
from math import inf

from reallocation_spec.clusters import Needs

from ..problem import Room, Slot, lacking


class WaitingList:
    """An edge that does not fit somewhere waits for one resource that it lacks there."""

    def __init__(self, room: Room) -> None:
        self._room = room
        self._queues: defaultdict[Slot, list[tuple[int, int]]] = defaultdict(list)  # heaps

    def must_wait(self, edge: int, needs: Needs, vertex: int) -> bool:
        """Return whether the edge does not fit there. If so, it is now on the list."""
        if (need := lacking(self._room, needs, vertex)) is None:
            return False
        resource, amount = need
        heappush(self._queues[resource, vertex], (amount, edge))
        return True

    def woken(self, freed: Needs, vertex: int, most: float = inf) -> list[int]:
        """Take off the list the smallest who now have what they waited for. They may lack more."""
        edges: list[int] = []
        for resource, _ in freed:
            queue, room = self._queues.get((resource, vertex)), self._room[resource][vertex]
            while queue and queue[0][0] <= room and len(edges) < most:
                edges.append(heappop(queue)[1])
        return edges


class GrowingRoom(WaitingList):
    """A waiting list for room that only grows, so that a need once met is not looked at again."""

    def __init__(self, room: Room) -> None:
        super().__init__(room)
        self._met: dict[tuple[int, int], int] = {}

    def must_wait(self, edge: int, needs: Needs, vertex: int) -> bool:
        for index in range(self._met.get((edge, vertex), 0), len(needs)):
            resource, amount = needs[index]
            if self._room[resource][vertex] < amount:
                self._met[edge, vertex] = index
                heappush(self._queues[resource, vertex], (amount, edge))
                return True
        return False
