"""A plan of any length, also where a sweep fills every parking place and stops.

The largest items go first. If one does not fit at its target, others leave that target for the
tightest gaps that hold them, and may have to leave those again. The smallest items are delivered
last, since only they can fill small gaps. Its failure shows nothing.
"""

from collections import defaultdict, deque
from heapq import heappop, heappush
from itertools import islice
from random import Random

from reallocation_spec.network import Plan

from ..job import Job
from ..problem import Problem, fits, give, lacking, take
from .places import MOST_OFFERED, Places, Sizes
from .waiting import WaitingList

METHOD = "clearing the way for the largest items"

HELD_BACK = (0.5, 1.0, 0.25, 0.75, 0.0)
"""The share of the waiting items that is kept for filling gaps, by seed. More makes more moves."""

PATIENCE = 50
"""It gives up after so many failures in a row, beyond one for each item that waits."""


def cleared(problem: Problem, seed: int, job: Job) -> Plan | None:
    """Find a plan, or give None. The problem has no overfull target."""
    return _Clearing(problem, seed, job).run(HELD_BACK[seed % len(HELD_BACK)])


class _Clearing:
    def __init__(self, problem: Problem, seed: int, job: Job) -> None:
        self._problem, self._job, self._random = problem, job, Random(seed).random
        self._place, self._free = list(problem.source), problem.room_with(problem.source)
        self._plan: list[tuple[int, int]] = []
        self._waiting = set(problem.edges)
        sizes = Sizes(problem)
        self._places = Places(problem, self._free, sizes)
        self._weight = list(map(sizes.weight, problem.needs))
        self._movable: defaultdict[int, dict[int, None]] = defaultdict(dict)  # ordered sets
        for edge in filter(problem.via.__getitem__, problem.edges):
            self._movable[problem.source[edge]][edge] = None
        self._blocked = WaitingList(self._free)
        self._untried: list[tuple[float, int]] = []  # a heap of edges that may fit, largest first

    def run(self, held_back: float) -> Plan | None:
        problem, waiting = self._problem, self._waiting
        turns = deque(sorted(problem.edges, key=self._weight.__getitem__, reverse=True))
        held, failures = turns.copy(), 0
        while waiting and failures < PATIENCE + len(waiting):
            self._job.step(METHOD)
            while len(held) > held_back * len(waiting):
                self._try(held.popleft())
            if self._untried:
                _, edge = heappop(self._untried)
                target = problem.target[edge]
                if edge in waiting and not self._blocked.must_wait(
                    edge, problem.needs[edge], target
                ):
                    self._move(edge, target)
            elif (edge := turns.popleft()) in waiting:
                if self._clear_for(edge):
                    self._move(edge, problem.target[edge])
                    failures = 0
                else:
                    turns.append(edge)
                    failures += 1
        return None if waiting else self._plan

    def _try(self, edge: int) -> None:
        heappush(self._untried, (-self._weight[edge], edge))

    def _clear_for(self, edge: int) -> bool:
        """Move others out of its target until it fits there, or none can leave."""
        needs, vertex = self._problem.needs[edge], self._problem.target[edge]
        while (need := lacking(self._free, needs, vertex)) is not None:
            resource, amount = need
            if not self._evict_one(vertex, resource, amount - self._free[resource][vertex]):
                return False
        return True

    def _evict_one(self, vertex: int, resource: int, short: int) -> bool:
        """Move one item out, if any can go. Prefer one that frees just enough."""
        problem, ranked = self._problem, []
        for edge in islice(self._movable[vertex], MOST_OFFERED):
            if amount := dict(problem.needs[edge]).get(resource, 0):
                ranked.append((amount < short, abs(amount - short) * (1 + self._random()), edge))
        for *_, edge in sorted(ranked):
            self._job.step(METHOD)
            for there in (problem.target[edge], *self._places.for_edge(edge)):
                if there != vertex and fits(self._free, problem.needs[edge], there):
                    self._move(edge, there)
                    return True
        return False

    def _move(self, edge: int, there: int) -> None:
        here, needs = self._place[edge], self._problem.needs[edge]
        self._plan.append((edge, there))
        self._place[edge] = there
        give(self._free, needs, here)
        take(self._free, needs, there)
        self._places.changed.update((here, there))
        self._movable[here].pop(edge, None)
        if there == self._problem.target[edge]:
            self._waiting.remove(edge)
        else:
            self._movable[there][edge] = None
        for other in self._blocked.woken(needs, here, MOST_OFFERED):
            self._try(other)
