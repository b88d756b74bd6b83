"""The reachable placements, in order of their number of parkings: complete for any `via` sets."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from reallocation_spec.network import Plan

from ..job import Job
from ..problem import Problem, Room
from .legal_moves import LegalMoves
from .task import NEVER, Task

METHOD = "exhaustive search of placements"

MOST_STATES = 2**21
MOST_CELLS = 2**25
"""Limits on memory: placements, and placements times items."""

TOO_MANY = "there are too many placements to try them all"


def explore(task: Task, work: float, job: Job) -> bool:
    """Tighten the bounds within `work`, which is placements times items. May more work help?"""
    count = len(task.problem.source)
    most_kept = min(MOST_STATES, MOST_CELLS / count)
    if most_kept > count:
        if work / count <= count:  # too little to walk from the start to the goal
            return True
        space = _Space(task.problem, job)
        space.explore(task, work / count, most_kept, job)
        if len(space.parent) <= most_kept:
            return True
    if not task.closed:
        job.obstacles.add(TOO_MANY)
    return False


class _Space:
    """A placement is one integer, with a field of bits for each edge."""

    def __init__(self, problem: Problem, job: Job) -> None:
        self.problem, self.moves = problem, LegalMoves(problem, job, METHOD)
        width = problem.vertex_count.bit_length()
        self.mask = (1 << width) - 1
        self.shifts = range(0, width * len(problem.source), width)
        self.start, self.goal = self._encoded(problem.source), self._encoded(problem.target)
        self.parent = {self.start: self.start}

    def explore(self, task: Task, most_tried: float, most_kept: float, job: Job) -> None:
        seeds: Iterable[int] = [self.start]
        parkings = tried = 0
        while not task.closed:
            level = []
            for state in self._with_deliveries(seeds):
                if state == self.goal:
                    task.offer(self._plan(), [METHOD])
                    return
                if (tried := tried + 1) > most_tried or len(self.parent) > most_kept:
                    return
                job.tick(METHOD)
                level.append(state)
            parkings += 1
            task.at_least(parkings if level else NEVER, [METHOD])
            movable = level if any(self.problem.via) else ()
            seeds = (after for state in movable for after in self._new_after(state, park=True))

    def _with_deliveries(self, seeds: Iterable[int]) -> Iterator[int]:
        """Give the seeds and all that deliveries reach, depth first to meet the goal early."""
        for seed in seeds:
            stack = [seed]
            while stack:
                yield (state := stack.pop())
                stack += self._new_after(state, park=False)

    def _new_after(self, state: int, *, park: bool) -> Iterator[int]:
        """Record and give each new placement that is one parking, or else one delivery, away."""
        for edge, here, there in self.moves.of(*self._decoded(state), deliver=not park, park=park):
            if (after := state + ((there - here) << self.shifts[edge])) not in self.parent:
                self.parent[after] = state
                yield after

    def _encoded(self, place: Iterable[int]) -> int:
        return sum(vertex << shift for vertex, shift in zip(place, self.shifts, strict=True))

    def _decoded(self, state: int) -> tuple[list[int], Room]:
        place = [state >> shift & self.mask for shift in self.shifts]
        return place, self.problem.room_with(place)

    def _plan(self) -> Plan:
        trail = [self.goal]
        while trail[-1] != self.start:
            trail.append(self.parent[trail[-1]])
        plan = []
        for before, after in pairwise(reversed(trail)):
            edge = ((before ^ after).bit_length() - 1) // self.shifts.step
            plan.append((edge, after >> self.shifts[edge] & self.mask))
        return plan
