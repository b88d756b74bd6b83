"""Plans by guessing: safe moves where there are any, and otherwise any move that fits.

Quick, and often enough. Its failure shows nothing.
"""

from bisect import bisect_right, insort
from collections import Counter, defaultdict
from collections.abc import Callable
from heapq import heappop, heappush
from itertools import islice
from random import Random

from reallocation_spec.clusters import Needs
from reallocation_spec.network import ANYWHERE, Plan

from ..job import Job
from ..problem import Group, Problem, Slot, fits, times_over
from . import safe_moves
from .places import MOST_OFFERED, Places, Sizes
from .safe_moves import SafeMoves
from .swaps import Swaps
from .waiting import WaitingList

METHODS = (safe_moves.METHOD, "a greedy sweep")

REFUSALS = 1_000
"""A sweep gives up when parking has failed so often, and once more for every other item."""

_NEEDS_COMPARED = 20_000  # in choosing one place to park, which does not look at the clock


def with_parking(problem: Problem, seed: int, job: Job) -> Plan | None:
    """Guess a plan. When nothing fits, park an item that has not parked before."""
    sweep = _Sweep(problem, seed, job)
    return sweep.run(sweep.park_for if any(problem.via) else None)


def undelivered(problem: Problem, seed: int, job: Job) -> set[int]:
    """Give the edges that still wait, at home or parked, when that sweep stops."""
    sweep = _Sweep(problem, seed, job)
    sweep.run(sweep.park_for if any(problem.via) else None)
    return sweep.waiting


def with_more_capacity(problem: Problem, seed: int, job: Job) -> tuple[float, Plan, Counter[Slot]]:
    """Guess a plan. When nothing fits, add the capacity that lets one item in.

    Returns how much was added, in items of average size; the plan; and what was added where.
    """
    sweep, added = _Sweep(problem, seed, job), Counter[Slot]()

    def enlarge(edge: int) -> bool:
        vertex, amounts = problem.target[edge], sweep.shortfall(edge)
        added.update({(resource, vertex): amount for resource, amount in amounts})
        sweep.widen(vertex, amounts)
        return True

    plan = sweep.run(enlarge) or []
    return sweep.weight(tuple((r, amount) for (r, _), amount in added.items())), plan, added


class _Sweep(SafeMoves):
    def __init__(self, problem: Problem, seed: int, job: Job) -> None:
        super().__init__(problem, job)
        self._random = Random(seed).random  # the one method that every Python version keeps alike
        self._varies = seed % 2 == 1  # the largest is the best guess, but not the only one
        sizes = Sizes(problem)
        self._average, self.weight = sizes.average, sizes.weight
        self._places = Places(problem, self.free, sizes)
        self._leaving: defaultdict[int, dict[int, None]] = defaultdict(dict)  # those who may park
        self._changed: dict[int, None] = {}
        self._aside = WaitingList(self.free)  # those that lack a resource other than the scarcest
        self._untried: list[tuple[float, int]] = []  # a heap of vertices
        self._blocked: list[tuple[float, float, int]] = []  # a heap: rank, shortfall, edge
        self._refused: dict[int, None] = {}
        self._patience = REFUSALS + len(problem.source) // 2
        self._last_parking = -1
        self._swaps = Swaps(problem, self.waiting)
        self._held_back: dict[int, None] = {}  # since they would shut a swap
        self._held_for: defaultdict[int, list[int]] = defaultdict(list)
        self._forced: set[int] = set()
        self.settle()
        # What the safe moves leave is often little, so only that is sorted.
        self._arriving: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)  # by size
        self._scarcest = self._scarcest_resources()
        for edge in sorted(self.waiting):
            self._arriving[problem.target[edge]].append(self._entry(edge))
            if problem.via[edge]:
                self._leaving[problem.source[edge]][edge] = None
        for entries in self._arriving.values():
            entries.sort()
        self._changed = dict.fromkeys(self._arriving)

    def run(self, unblock: Callable[[int], bool] | None) -> Plan | None:
        """Deliver all, or give None. `unblock` helps an edge that does not fit, or gives False."""
        while self.waiting:
            self.job.step("sweeping")
            for vertex in filter(self._arriving.get, self._changed):
                resource = self._scarcest[vertex]
                room = self.free[resource][vertex] / self._average[resource]
                heappush(self._untried, (-room * self._noise(), vertex))
            self._changed.clear()
            if self._untried:
                self._fill(heappop(self._untried)[1])
            elif self._held_back:
                self._forced.update(self._held_back)
                self._release(list(self._held_back))
            elif unblock is None or not self._unblock_one(unblock):
                return None
            self.settle()
        return self.first + self.last[::-1]

    def move(self, edge: int, there: int) -> None:
        self._leaving[self.place[edge]].pop(edge, None)
        self._places.changed.update((self.place[edge], there))
        super().move(edge, there)
        if there == self.problem.target[edge]:
            self._swaps.deliver(edge)
        if edge in self._held_for:
            self._release(self._held_for.pop(edge))

    def widen(self, vertex: int, amounts: Needs) -> None:
        super().widen(vertex, amounts)
        self._changed[vertex] = None
        for edge in self._aside.woken(amounts, vertex):
            insort(self._arriving[vertex], self._entry(edge))

    def shortfall(self, edge: int) -> Needs:
        """Give what its target lacks to take it in."""
        vertex = self.problem.target[edge]
        short = ((r, amount - self.free[r][vertex]) for r, amount in self.problem.needs[edge])
        return tuple((resource, amount) for resource, amount in short if amount > 0)

    def park_for(self, edge: int) -> bool:
        """Park an item from this one's target: if possible, the smallest that lets it in."""
        problem, vertex, shortfall = self.problem, self.problem.target[edge], self.shortfall(edge)
        helpers = []
        for other in islice(filter(self.waiting.__contains__, self._leaving[vertex]), MOST_OFFERED):
            frees = dict(problem.needs[other])
            if any(resource in frees for resource, _ in shortfall):
                too_small = any(frees.get(r, 0) < amount for r, amount in shortfall)
                helpers.append((too_small, self.weight(problem.needs[other]), other))
        for *_, other in sorted(helpers):
            self.job.step("sweeping")
            if (there := self._parking_for(other)) is not None:
                self._last_parking = there
                self.move(other, there)
                return True
        return False

    def _noise(self) -> float:
        return 1 + self._random()

    def _scarcest_resources(self) -> dict[int, int]:
        """Choose the resource by which each target's arrivals are ranked: no group if possible."""
        best: dict[int, tuple[bool, float, int]] = {}
        for edge in self.waiting:
            vertex = self.problem.target[edge]
            for resource, _ in self.problem.needs[edge]:
                column = self.slack[resource]
                rank = isinstance(column, Group), column[vertex] / self._average[resource], resource
                best[vertex] = min(rank, best.get(vertex, rank))
        return {vertex: rank[-1] for vertex, rank in best.items()}

    def _entry(self, edge: int) -> tuple[int, int]:
        resource = self._scarcest[self.problem.target[edge]]
        return dict(self.problem.needs[edge]).get(resource, 0), edge

    def _fill(self, vertex: int) -> None:
        """Bring in the largest item that fits, so that free space stays in one piece."""
        arriving = self._arriving[vertex]
        room = max(0, self.free[self._scarcest[vertex]][vertex])
        while fitting := bisect_right(arriving, (room, len(self.place))):
            passed_over = int(fitting * self._random() ** 4) if self._varies else 0
            _, edge = arriving.pop(fitting - 1 - passed_over)
            if edge not in self.waiting:
                continue
            if self._aside.must_wait(edge, self.problem.needs[edge], vertex):
                self._block(edge)
            elif edge not in self._forced and (swap := self._swaps.shut_by(edge)):
                self._held_back[edge] = None
                for other in swap:
                    self._held_for[other].append(edge)
            else:
                self.move(edge, vertex)
                self._changed[vertex] = None
                return
        while arriving and arriving[0][1] not in self.waiting:
            del arriving[0]
        if arriving:
            self._block(arriving[0][1])

    def _release(self, edges: list[int]) -> None:
        for edge in filter(self._held_back.__contains__, edges):
            del self._held_back[edge]
            insort(self._arriving[vertex := self.problem.target[edge]], self._entry(edge))
            self._changed[vertex] = None

    def _block(self, edge: int) -> None:
        short = self.weight(self.shortfall(edge))
        heappush(self._blocked, (short * self._noise(), short, edge))

    def _unblock_one(self, unblock: Callable[[int], bool]) -> bool:
        """Help the edge that lacks least. One that was refused is asked again after all others."""
        if self._ask_in_turn(unblock):
            return True
        while self._refused:
            self._block(self._refused.popitem()[0])
        return self._ask_in_turn(unblock)

    def _ask_in_turn(self, unblock: Callable[[int], bool]) -> bool:
        asked = set()
        while self._blocked and self._patience:
            self.job.step("sweeping")
            _, short, edge = heappop(self._blocked)
            if edge in asked or edge not in self.waiting:
                continue
            if self.weight(self.shortfall(edge)) > short:  # others have arrived since
                self._block(edge)
            elif unblock(edge):
                self._block(edge)
                return True
            else:
                asked.add(edge)
                self._refused[edge] = None
                self._patience -= 1
        return False

    def _parking_for(self, edge: int) -> int | None:
        problem, needs, last = self.problem, self.problem.needs[edge], self._last_parking
        allowed = last in problem.via[edge] or ANYWHERE in problem.via[edge]
        ends = problem.source[edge], problem.target[edge]
        if last >= 0 and allowed and last not in ends and fits(self.slack, needs, last):
            return last
        offered = sorted(self._places.for_edge(edge))
        fitting = (v for v in offered if v not in ends and fits(self.free, needs, v))
        compared = islice(fitting, 1 + _NEEDS_COMPARED // (1 + len(needs)))
        return max(compared, key=lambda v: times_over(self.slack, needs, v), default=None)
