"""Where an item might park, found without a look at every warehouse."""

from bisect import bisect_left, insort
from collections import defaultdict

from reallocation_spec.clusters import Needs
from reallocation_spec.network import ANYWHERE

from ..problem import Problem, Room

MOST_OFFERED = 64
"""An item that may park anywhere is offered so many of the tightest places, and of the roomiest."""


class Sizes:
    """Makes resources comparable, by the average need among those who need each."""

    def __init__(self, problem: Problem) -> None:
        amounts: defaultdict[int, list[int]] = defaultdict(list)
        for needs in problem.needs:
            for resource, amount in needs:
                amounts[resource].append(amount)
        self.average = {resource: sum(each) / len(each) for resource, each in amounts.items()}

    def weight(self, amounts: Needs) -> float:
        return sum(amount / self.average[resource] for resource, amount in amounts)


class Places:
    """The warehouses by their free space. Whoever changes `free` adds the vertex to `changed`."""

    def __init__(self, problem: Problem, free: Room, sizes: Sizes) -> None:
        self.changed: set[int] = set()
        self._problem, self._free = problem, free
        self._average = {r: n for r, n in sizes.average.items() if isinstance(free[r], list)}
        self._room = list(map(self._room_of, problem.vertices if any(problem.via) else ()))
        self._by_room = sorted((room, vertex) for vertex, room in enumerate(self._room))

    def for_edge(self, edge: int) -> list[int]:
        """List some places that its `via` allows, the tightest first. It may not fit there."""
        self._refresh()
        if ANYWHERE not in (via := self._problem.via[edge]):
            return sorted(via, key=lambda vertex: (self._room[vertex], vertex))
        needs = dict(self._problem.needs[edge])
        least = min((needs.get(r, 0) / n for r, n in self._average.items()), default=0)
        first = bisect_left(self._by_room, (least, 0))
        tightest = self._by_room[first : first + MOST_OFFERED]
        roomiest = self._by_room[max(first + MOST_OFFERED, len(self._room) - MOST_OFFERED) :]
        return [vertex for _, vertex in tightest + roomiest]

    def _refresh(self) -> None:
        while self.changed:
            vertex = self.changed.pop()
            del self._by_room[bisect_left(self._by_room, (self._room[vertex], vertex))]
            self._room[vertex] = self._room_of(vertex)
            insort(self._by_room, (self._room[vertex], vertex))

    def _room_of(self, vertex: int) -> float:
        """Return how many average items it has room for."""
        shares = (max(0, self._free[r][vertex]) / n for r, n in self._average.items())
        return min(shares, default=0)
