"""`reallocation_spec.evacuation` in linear time: who parks where, and when."""

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, compress

from reallocation_spec.network import ANYWHERE

from ....data.columns import free_space, pick
from ..job import Job
from .unit_case import UnitCase

Moves = Iterator[tuple[int, int]]


def full_components(unit: UnitCase, free: Sequence[int]) -> list[list[int]]:
    """List the edges of each component without a free place.

    Under the Vacancy Rule no edge enters a set of full vertices that no edge leaves. So it is
    enough to search forward: the search has found one unless it meets room or an earlier search.
    """
    first, following = [-1] * len(free), [-1] * len(unit.source)
    for edge, vertex in enumerate(unit.source):
        first[vertex], following[edge] = edge, first[vertex]
    components, found_from = [], [-1] * len(free)
    for root in unit.source:
        if free[root] or found_from[root] >= 0:
            continue
        found_from[root], stack, edges, full = root, [root], [], True
        while stack:
            edge = first[stack.pop()]
            while edge >= 0:
                there = unit.target[edge]
                if free[there] or found_from[there] not in (-1, root):
                    full = False
                elif found_from[there] < 0:
                    found_from[there] = root
                    stack.append(there)
                edges.append(edge)
                edge = following[edge]
        if full:
            components.append(edges)
    return components


class Evacuation:
    """Which full components become live, each by the `parking` of one edge, and which stay `dead`.

    `via` goes with the edges of `unit`. A set that many edges share is read only once.
    """

    def __init__(self, unit: UnitCase, via: Sequence[frozenset[int]]) -> None:
        self.unit = unit
        self.free = free_space(unit.places, unit.source, 1)
        self.components = full_components(unit, self.free)
        self.dead = set(range(len(self.components)))
        self.parking: dict[int, int] = {}
        self._component_of = [-1] * len(self.free)
        for number, edges in enumerate(self.components):
            for edge in edges:
                self._component_of[unit.source[edge]] = number
        self._askers = self._askers_by_vertex(via)
        # Places that are free from the start come first: they make the plainest plans.
        free_now = compress(range(len(self.free)), self.free)
        self._lend(chain(free_now, (v for v in unit.source if self._component_of[v] < 0)))

    def revive(self, component: int) -> None:
        """Suppose that this dead component had a place, and see which others follow."""
        self.dead.remove(component)
        self._lend(pick(self.unit.source, self.components[component]))

    def moves(self, job: Job) -> Moves:
        """Give the shortest plan, if none is dead. The kernel orders the edges that do not park."""
        source, target = self.unit.source, self.unit.target
        rest = [edge for edge in range(len(source)) if edge not in self.parking]
        without = self.unit._replace(source=pick(source, rest), target=pick(target, rest))
        orders: defaultdict[int, list[int]] = defaultdict(list)
        for edge in pick(rest, job.order(without).edges):
            orders[self._component_of[source[edge]]].append(edge)

        def around(edge: int, parking: int) -> Moves:
            yield edge, parking
            for other in (*orders[self._component_of[source[edge]]], edge):
                yield other, target[other]

        guests: defaultdict[int, list[Moves]] = defaultdict(list)
        for edge, parking in reversed(self.parking.items()):
            guests[parking].append(around(edge, parking))
        return self._spliced(((edge, target[edge]) for edge in orders[-1]), guests)

    def _spliced(self, host: Moves, guests: dict[int, list[Moves]]) -> Moves:
        """Run each guest, whole, at the moment its parking place is first free."""
        stack = [host]
        for vertex in [vertex for vertex in guests if self.free[vertex]]:
            stack += guests.pop(vertex)
        while stack:
            if (move := next(stack[-1], None)) is None:
                stack.pop()
            else:
                yield move
                stack += guests.pop(self.unit.source[move[0]], ())

    def _askers_by_vertex(self, via: Sequence[frozenset[int]]) -> dict[int, list[list[int]]]:
        """Give, for each vertex and for ANYWHERE, the lists of edges that may park there."""
        sharing: defaultdict[int, list[int]] = defaultdict(list)
        for edge in chain.from_iterable(self.components):
            if via[edge]:
                sharing[id(via[edge])].append(edge)  # comparing sets would cost their size
        askers: defaultdict[int, list[list[int]]] = defaultdict(list)
        for edges in sharing.values():
            for vertex in via[edges[0]]:
                askers[vertex].append(edges)
        return askers

    def _lend(self, live: Iterable[int]) -> None:
        queue = deque(live)
        while queue and self._askers:
            vertex = queue.popleft()
            for edges in (*self._askers.pop(vertex, ()), *self._askers.pop(ANYWHERE, ())):
                for edge in edges:
                    component = self._component_of[self.unit.source[edge]]
                    if component in self.dead:
                        self.dead.remove(component)
                        self.parking[edge] = vertex
                        queue += pick(self.unit.source, self.components[component])
                edges.clear()
