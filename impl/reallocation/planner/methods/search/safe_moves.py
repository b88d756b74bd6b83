"""Direct moves that can never be a mistake, at any sizes.

Call a resource of a warehouse *tight* if it cannot hold both what is there and what is still to
arrive. Only tight ones constrain the order. An item that needs none at its target may as well go
first, which frees its source early. One that needs none at its source may as well go last, which
fills its target late. Either may loosen another.

With `via` this is only a good guess: an item that goes first may take the last parking place.
"""

from collections import defaultdict

from reallocation_spec.clusters import Needs

from ..job import Job
from ..problem import Problem, Slot, give, room_left, take
from .pieces import joined

METHOD = "safe moves"


class SafeMoves:
    """After `settle`, a direct plan exists exactly if one exists for the edges still `waiting`.

    It is `first`, that plan, then `last` backwards. The problem has no overfull target.
    """

    def __init__(self, problem: Problem, job: Job) -> None:
        self.problem, self.job = problem, job
        self.place = list(problem.source)
        self.free = problem.room_with(problem.source)
        self.slack = room_left(self.free, problem.target, problem.needs)  # after all arrivals
        self.waiting = set(problem.edges)
        self.first: list[tuple[int, int]] = []
        self.last: list[tuple[int, int]] = []
        self._unsettled = list(reversed(problem.edges))
        self._held_up: defaultdict[Slot, dict[int, None]] = defaultdict(dict)  # ordered sets

    def settle(self) -> None:
        """Make every safe move."""
        source, target = self.problem.source, self.problem.target
        while self._unsettled:
            if (edge := self._unsettled.pop()) not in self.waiting:
                continue
            self.job.step(METHOD)
            if (ahead := self._first_tight(edge, target[edge])) is None:
                self.move(edge, target[edge])
            elif self.place[edge] != source[edge]:
                self._held_up[ahead][edge] = None
            elif (behind := self._first_tight(edge, source[edge])) is None:
                self._postpone(edge)
            else:
                self._held_up[ahead][edge] = self._held_up[behind][edge] = None

    def tangles(self) -> list[list[int]]:
        """Split the waiting edges into groups that share no tight resource."""
        problem = self.problem

        def ties(edge: int) -> list[Slot]:
            ends = problem.source[edge], problem.target[edge]
            return [(r, v) for r, _ in problem.needs[edge] for v in ends if self._is_tight(r, v)]

        return joined(sorted(self.waiting), ties)

    def move(self, edge: int, there: int) -> None:
        here, needs = self.place[edge], self.problem.needs[edge]
        self.first.append((edge, there))
        self.place[edge] = there
        take(self.free, needs, there)
        if there == self.problem.target[edge]:
            self.waiting.remove(edge)
        else:
            take(self.slack, needs, there)
        self.widen(here, needs)

    def widen(self, vertex: int, amounts: Needs) -> None:
        give(self.free, amounts, vertex)
        self._loosen(vertex, amounts)

    def _postpone(self, edge: int) -> None:
        target = self.problem.target[edge]
        self.last.append((edge, target))
        self.waiting.remove(edge)
        self._loosen(target, self.problem.needs[edge])

    def _loosen(self, vertex: int, amounts: Needs) -> None:
        for resource, amount in amounts:
            self.slack[resource][vertex] += amount
            if not self._is_tight(resource, vertex):
                self._unsettled += self._held_up.pop((resource, vertex), ())

    def _is_tight(self, resource: int, vertex: int) -> bool:
        """Return whether the arrivals would not all fit. With none to come, overfull is no harm."""
        slack = self.slack[resource][vertex]
        return slack < 0 and slack < self.free[resource][vertex]

    def _first_tight(self, edge: int, vertex: int) -> Slot | None:
        for resource, _ in self.problem.needs[edge]:
            if self._is_tight(resource, vertex):
                return resource, vertex
        return None
