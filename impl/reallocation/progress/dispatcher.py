"""The rule of `reallocation_spec.pace`, kept up to date from one event to the next.

By clause 2, only the earliest waiting move into each warehouse can start. So an event looks again
at the warehouses that it touches, and never at the whole plan.
"""

from collections import Counter, defaultdict
from collections.abc import Container, Sequence
from heapq import heappop, heappush

from reallocation_spec.clusters import Cluster, Parallel, capacity_of, counters

from .waiting import Limit, Waiting


class Dispatcher:
    """Step s takes `edges[s]` from `sources[s]` to `places[s]`. The steps must be a plan.

    If some moves are in flight already, put them first in the plan, and `launch` each in turn.
    """

    def __init__(self, cluster: Cluster, edges: Sequence[int], places: Sequence[int]) -> None:
        self.cluster, self.edges, self.places = cluster, edges, places
        self.place = list(cluster.source)
        self.sources: list[int] = []
        self._next_of_item: dict[int, int] = {}
        self._lines: list[list[int]] = [[] for _ in cluster.vertices]  # heaps of waiting steps
        last: dict[int, int] = {}
        for step, edge in enumerate(edges):
            self.sources.append(places[last[edge]] if edge in last else self.place[edge])
            self._lines[places[step]].append(step)
            if edge in last:
                self._next_of_item[last[edge]] = step
            last[edge] = step
        self._behind_own_item = set(self._next_of_item.values())

        limits = vars(cluster.parallel or Parallel())
        self._most = {name: most for name, most in limits.items() if most is not None}
        self._traffic: Counter[Limit] = Counter()
        self._shared_by = Counter(each for s in range(len(edges)) for each in self._limits(s))
        self._room, self._waiting = _Room(cluster), Waiting(self._is_full)
        for vertex in cluster.vertices:
            self._look_at(vertex)

    def start(self, withheld: Container[int] = ()) -> list[int]:
        """Launch each step that the rule allows, earliest first, and return them.

        A `withheld` step does not start, and so neither do those behind it.
        """
        started = []
        while (step := self._waiting.pop()) is not None:
            if self._may_enter(step) and step not in withheld:  # or `_look_at` finds it again
                self.launch(step)
                started.append(step)
        return started

    def launch(self, step: int) -> None:
        """Put in flight the earliest waiting step into a warehouse, without asking the rule."""
        heappop(self._lines[self.places[step]])
        for limit in self._limits(step):
            self._traffic[limit] += 1
        self._look_at(self.places[step])

    def finish(self, step: int) -> None:
        self.place[self.edges[step]] = self.places[step]
        self._room.release(self.edges[step], self.sources[step])
        self._land(step)
        if (following := self._next_of_item.get(step)) is not None:
            self._behind_own_item.remove(following)
            self._look_at(self.places[following])

    def fail(self, step: int) -> None:
        heappush(self._lines[self.places[step]], step)
        self._land(step)

    def _land(self, step: int) -> None:
        for limit in self._limits(step):
            self._traffic[limit] -= 1
            self._waiting.reopen(limit)
        self._look_at(self.sources[step])
        self._look_at(self.places[step])

    def _look_at(self, vertex: int) -> None:
        """Queue the next move into a warehouse, if only limits elsewhere can hold it back."""
        if not self._lines[vertex]:
            return
        step = self._lines[vertex][0]
        self._room.reserve(step, self.edges[step], vertex)
        if step not in self._waiting.steps and self._may_enter(step):
            path = [each for each in self._limits(step) if each not in _on_entry(vertex)]
            self._waiting.add(step, sorted(path, key=self._shared_by.__getitem__, reverse=True))

    def _may_enter(self, step: int) -> bool:
        """Clauses 1 and 2, and as much of clause 3 as concerns the warehouse that is entered."""
        vertex = self.places[step]
        return (
            self._lines[vertex][:1] == [step]
            and step not in self._behind_own_item
            and self._room.fits(step, vertex)
            and not any(map(self._is_full, _on_entry(vertex)))
        )

    def _limits(self, step: int) -> list[Limit]:
        if not self._most:
            return []
        counted = counters(self.cluster, self.edges[step], self.sources[step], self.places[step])
        return [limit for limit in counted if limit[0] in self._most]

    def _is_full(self, limit: Limit) -> bool:
        return limit[0] in self._most and self._traffic[limit] >= self._most[limit[0]]


def _on_entry(vertex: int) -> tuple[Limit, Limit]:
    return ("per_target", vertex), ("per_warehouse", vertex)


class _Room:
    """The loads, with room reserved for each step from the time that it is next in line.

    A step that fails keeps its room. That holds back no other, as clause 2 makes the later ones
    wait for it. So only the last step to reserve in a warehouse can be short of anything there.
    """

    def __init__(self, cluster: Cluster) -> None:
        self._cluster = cluster
        self._loads: defaultdict[tuple[int, int], int] = defaultdict(int)
        self._last = [-1] * cluster.vertex_count
        self._short_of: defaultdict[int, set[int]] = defaultdict(set)
        for vertex, needs in zip(cluster.source, cluster.needs, strict=True):
            for resource, amount in needs:
                self._loads[resource, vertex] += amount

    def reserve(self, step: int, edge: int, vertex: int) -> None:
        """Reserve room, unless the step has it already."""
        if step > self._last[vertex]:
            self._last[vertex] = step
            for resource, amount in self._cluster.needs[edge]:
                self._loads[resource, vertex] += amount
                if self._is_exceeded(resource, vertex):
                    self._short_of[vertex].add(resource)

    def release(self, edge: int, vertex: int) -> None:
        short_of = self._short_of.get(vertex, set())
        for resource, amount in self._cluster.needs[edge]:
            self._loads[resource, vertex] -= amount
            if resource in short_of and not self._is_exceeded(resource, vertex):
                short_of.remove(resource)

    def fits(self, step: int, vertex: int) -> bool:
        return step < self._last[vertex] or not self._short_of.get(vertex)

    def _is_exceeded(self, resource: int, vertex: int) -> bool:
        return self._loads[resource, vertex] > capacity_of(self._cluster, resource, vertex)
