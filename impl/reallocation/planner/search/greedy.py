"""Plans by guessing: safe moves where there are any, and otherwise any move that fits.

Quick, and often enough. Its failure shows nothing.
"""

from bisect import bisect_right
from collections import Counter
from collections.abc import Callable
from heapq import heappop, heappush
from random import Random

from reallocation_spec.network import Network, Plan, may_go

from ..job import Job
from .pieces import parking_places
from .safe_moves import SafeMoves


def with_parking(network: Network, seed: int, job: Job) -> Plan | None:
    """When nothing fits, park an item that has not parked before."""
    sweep = _Sweep(network, seed)
    may_park = any(network.via)
    return sweep.run(lambda vertex: may_park and sweep.park_from(vertex, job))


def with_more_capacity(network: Network, seed: int) -> tuple[Plan, Counter[int]]:
    """When nothing fits, add the capacity that lets one item in. Returns also what was added."""
    sweep, added = _Sweep(network, seed), Counter[int]()

    def enlarge(vertex: int) -> bool:
        added[vertex] += (amount := sweep.shortfall(vertex))
        sweep.widen(vertex, amount)
        return True

    return sweep.run(enlarge) or [], added


class _Sweep(SafeMoves):
    def __init__(self, network: Network, seed: int) -> None:
        super().__init__(network)
        self._random = Random(seed).random  # the one method that every Python version keeps alike
        self._varies = seed % 2 == 1  # the largest is the best guess, but not the only one
        self._untried: list[tuple[float, int]] = []  # heaps of vertices
        self._blocked: list[tuple[float, int]] = []
        self._last_parking = -1

    def run(self, unblock: Callable[[int], bool]) -> Plan | None:
        while True:
            for vertex in self.settle():
                heappush(self._untried, (-self.free[vertex] * self._noise(), vertex))
            if not self.waiting:
                return self.first + self.last[::-1]
            if self._untried:
                self._fill(heappop(self._untried)[1])
            elif not self._unblock_one(unblock):
                return None

    def shortfall(self, vertex: int) -> int:
        """How much room the smallest waiting arrival lacks; 0 if there is none."""
        edge = next(filter(self.waiting.__contains__, self.arriving[vertex]), None)
        return 0 if edge is None else self.network.size[edge] - self.free[vertex]

    def park_from(self, vertex: int, job: Job) -> bool:
        """Prefer the smallest item whose leaving lets another in."""
        size, shortfall = self.network.size, self.shortfall(vertex)
        for edge in sorted(self.at_home(vertex), key=lambda e: size[e] < shortfall):
            job.tick("sweeping")
            if (there := self._parking_for(edge)) is not None:
                self._last_parking = there
                self.move(edge, there)
                return True
        return False

    def _noise(self) -> float:
        return 1 + self._random()

    def _fill(self, vertex: int) -> None:
        """Bring in the largest item that fits, so that free space stays in one piece."""
        arriving, size = self.arriving[vertex], self.network.size
        while fitting := bisect_right(arriving, self.free[vertex], key=size.__getitem__):
            passed_over = int(fitting * self._random() ** 4) if self._varies else 0
            edge = arriving.pop(fitting - 1 - passed_over)
            if edge in self.waiting:
                self.move(edge, vertex)
                self.changed.append(vertex)
                return
        if shortfall := self.shortfall(vertex):
            heappush(self._blocked, (shortfall * self._noise(), vertex))

    def _unblock_one(self, unblock: Callable[[int], bool]) -> bool:
        refused: dict[int, float] = {}
        while self._blocked:
            rank, vertex = heappop(self._blocked)
            if vertex not in refused and self.shortfall(vertex):
                if unblock(vertex):
                    for vertex, rank in refused.items():
                        heappush(self._blocked, (rank, vertex))
                    return True
                refused[vertex] = rank
        return False

    def _parking_for(self, edge: int) -> int | None:
        network, size, last = self.network, self.network.size[edge], self._last_parking
        if may_go(network, edge, self.place[edge], last) and self.slack[last] >= size:
            return last  # spares a look at every warehouse
        fitting = (v for v in parking_places(network, edge) if self.free[v] >= size)
        return max(fitting, key=self.slack.__getitem__, default=None)
