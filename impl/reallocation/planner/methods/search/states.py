"""The reachable placements, in order of their number of parkings: complete for any `via` sets."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from reallocation_spec.network import Plan

from ..job import Job
from ..problem import Problem, Room, fits
from .bounds import NEVER, Bounds
from .pieces import parking_places

METHOD = "exhaustive search of placements"

MOST_STATES = 2**21
MOST_CELLS = 2**25
"""Limits on memory: placements, and placements times items."""

TOO_MANY = "there are too many placements to try them all"


def explore(bounds: Bounds, work: float, job: Job) -> bool:
    """Tighten the bounds within `work`, which is placements times items. May more work help?"""
    count = len(bounds.problem.source)
    most_kept = min(MOST_STATES, MOST_CELLS / count)
    if most_kept > count:
        if work / count <= count:  # too little to walk from the start to the goal
            return True
        space = _Space(bounds.problem)
        space.explore(bounds, work / count, most_kept, job)
        if len(space.parent) <= most_kept:
            return True
    if not bounds.closed:
        job.obstacles.add(TOO_MANY)
    return False


class _Space:
    """A placement is one integer, with a field of bits for each edge."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        width = problem.vertex_count.bit_length()
        self.mask = (1 << width) - 1
        self.shifts = range(0, width * len(problem.source), width)
        self.start, self.goal = self._encoded(problem.source), self._encoded(problem.target)
        self.parent = {self.start: self.start}

    def explore(self, bounds: Bounds, most_tried: float, most_kept: float, job: Job) -> None:
        seeds: Iterable[int] = [self.start]
        parkings = tried = 0
        while not bounds.closed:
            level = []
            for state in self._with_deliveries(seeds):
                if state == self.goal:
                    bounds.offer(self._plan(), [METHOD])
                    return
                if (tried := tried + 1) > most_tried or len(self.parent) > most_kept:
                    return
                job.tick(METHOD)
                level.append(state)
            parkings += 1
            bounds.at_least(parkings if level else NEVER, [METHOD])
            seeds = self._parked(level, job)

    def _with_deliveries(self, seeds: Iterable[int]) -> Iterator[int]:
        """The seeds and all that deliveries reach from them, depth first to meet the goal early."""
        target, needs = self.problem.target, self.problem.needs
        for seed in seeds:
            stack = [seed]
            while stack:
                yield (state := stack.pop())
                place, free = self._decoded(state)
                for here, there, own, shift in zip(place, target, needs, self.shifts, strict=True):
                    if here != there and fits(free, own, there):
                        stack += self._new(state, state + ((there - here) << shift))

    def _parked(self, level: list[int], job: Job) -> Iterator[int]:
        problem = self.problem
        options = {}
        for edge in filter(problem.via.__getitem__, problem.edges):
            job.tick(METHOD)
            options[edge] = (*parking_places(problem, edge, job), problem.source[edge])
        for state in level if options else ():
            place, free = self._decoded(state)
            for edge, places in options.items():
                job.tick(METHOD)
                here = place[edge]
                for there in places if here != problem.target[edge] else ():
                    if there != here and fits(free, problem.needs[edge], there):
                        yield from self._new(state, state + ((there - here) << self.shifts[edge]))

    def _new(self, state: int, after: int) -> tuple[int, ...]:
        if after in self.parent:
            return ()
        self.parent[after] = state
        return (after,)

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
