"""Split a problem into smaller ones for the search, and combine what it finds in them.

The problem is split twice:

1. into *pieces*, which share no warehouse, not even to park in. So their plans run one after
   another, and their lower bounds are summed.
2. each piece into *tangles*: once the safe moves are made, the groups of items that still compete
   for room. Two swaps, of A with B and of C with D, that may both park in E are one piece, and two
   tangles.

A tangle is searched in two forms. In the *relaxed* form, items park in an imaginary warehouse that
holds anything (`with_limbo`). That gives a lower bound, and a real plan if nothing parks. In the
*real* form, they park in a few warehouses that exist. That gives a plan.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from heapq import nlargest
from itertools import chain

from reallocation_spec.network import ANYWHERE, Plan

from ....data.columns import pick
from ..job import Job
from ..problem import Problem, Room, fits, times_over
from . import safe_moves
from .pieces import Piece, cut, independent, with_limbo
from .task import Task

NEARBY = 6
"""How many warehouses of a `via` set are offered to one tangle."""

FirstLook = Callable[[Task, Job], None]
"""Tries the cheap methods on a new task."""


class SplitProblem:
    """The whole problem, as its pieces."""

    def __init__(self, whole: Task, first_look: FirstLook, job: Job) -> None:
        self._whole, self._first_look, self._job = whole, first_look, job
        self._pieces: dict[Task, Piece] = {}
        for piece in independent(whole.problem, job):
            is_whole = piece.problem is whole.problem
            self._pieces[whole if is_whole else Task(piece.problem, whole.allowed)] = piece
        self._split: dict[Task, _SplitPiece] = {}
        self._unseen = [task for task in reversed(self._pieces) if task is not whole]

    def tasks(self) -> Iterator[Task]:
        """Give the tasks of one turn, lazily: the result of each may spare those that follow."""
        while self._unseen:
            self._job.tick("sweeping")
            self._first_look(self._unseen.pop(), self._job)
        for task in self._pieces:
            if not task.closed:
                if task not in self._split:
                    self._split[task] = _SplitPiece(task, self._first_look, self._job)
                yield from self._split[task].tasks()
            if any(task.problem.via):  # its tangles may miss a plan, so search it unsplit too
                yield task
            if task.fewest > task.allowed:
                return

    def combine(self) -> None:
        """Give the whole problem the bound of its pieces, and their plan if each has one."""
        for piece in self._split.values():
            piece.combine()
        tasks = list(self._pieces)
        _sum_bounds(tasks, into=self._whole)
        if all(task.plan is not None for task in tasks):
            plans = (self._pieces[task].lifted(task.plan or ()) for task in tasks)
            self._whole.offer(list(chain(*plans)), chain(*(task.found_by for task in tasks)))


class _SplitPiece:
    """One piece, as its safe moves and its tangles. These are in the order in which they run."""

    def __init__(self, piece: Task, first_look: FirstLook, job: Job) -> None:
        self._piece, safe = piece, safe_moves.SafeMoves(piece.problem, job)
        safe.settle()
        self._first_moves, self._last_moves = list(safe.first), safe.last[::-1]
        self._tangles: list[_Tangle] = []
        for edges in safe.tangles():
            job.tick("sweeping")
            self._tangles.append(_Tangle(piece, edges, safe.free, first_look, job))
            for edge in edges:  # the next tangle has the room that this one leaves
                safe.move(edge, piece.problem.target[edge])

    def tasks(self) -> Iterator[Task]:
        """Give each tangle's tasks, allowing it the parkings that the others do not need."""
        self.combine()
        fewest = sum(tangle.relaxed.fewest for tangle in self._tangles)
        for tangle in self._tangles:
            if fewest > self._piece.ceiling:
                break
            of_others = fewest - tangle.relaxed.fewest
            yield from tangle.tasks(allowed=self._piece.ceiling - of_others)
            fewest = of_others + tangle.relaxed.fewest
        self.combine()

    def combine(self) -> None:
        """Give the piece the bound of its tangles, and their plan if each has one."""
        _sum_bounds([tangle.relaxed for tangle in self._tangles], into=self._piece)
        plan, found_by = list(self._first_moves), [safe_moves.METHOD]
        for tangle in self._tangles:
            if (found := tangle.real_plan()) is None:
                return
            moves, methods = found
            plan += moves
            found_by += methods
        self._piece.offer(plan + self._last_moves, found_by)


class _Tangle:
    """One tangle, in its relaxed form and, if that has to park, in its real form."""

    def __init__(
        self, piece: Task, edges: Sequence[int], free: Room, first_look: FirstLook, job: Job
    ) -> None:
        problem, self._first_look, self._job = piece.problem, first_look, job
        self._alone = self._with_parking = cut(problem, edges, free)
        relaxed = with_limbo(self._alone.problem, pick(problem.via, edges))
        self.relaxed = Task(relaxed, piece.ceiling, once_is_enough=True)
        first_look(self.relaxed, job)
        if self._may_have_to_park():
            self._with_parking = cut(problem, edges, free, _roomiest(problem, edges, free, job))
        self._real: Task | None = None

    def tasks(self, allowed: int) -> Iterator[Task]:
        self.relaxed.allowed = allowed
        yield self.relaxed
        if self._may_have_to_park() and self.relaxed.fewest <= allowed:
            yield self._next_real_form()

    def real_plan(self) -> tuple[Plan, Sequence[str]] | None:
        """Give the best plan that parks only in real warehouses, and the methods that found it."""
        if self.relaxed.parkings == 0:
            return self._alone.lifted(self.relaxed.plan or ()), self.relaxed.found_by
        if self._real is None or self._real.plan is None:
            return None
        return self._with_parking.lifted(self._real.plan), self._real.found_by

    def _next_real_form(self) -> Task:
        """In the first turn only the likeliest items may park, a smaller search. Later, all may."""
        problem, earlier = self._with_parking.problem, self._real
        if earlier is not None and earlier.problem is problem:
            earlier.at_least(self.relaxed.fewest, ())
            return earlier
        self._real = real = Task(self._likeliest_may_park() if earlier is None else problem)
        if earlier is not None:
            real.offer(earlier.plan, earlier.found_by)
        real.at_least(self.relaxed.fewest, ())
        self._first_look(real, self._job)
        return real

    def _may_have_to_park(self) -> bool:
        return self.relaxed.parkings > 0 and any(self.relaxed.problem.via)

    def _likeliest_may_park(self) -> Problem:
        """Let only those items park that are deadlocked, or that park in the relaxed plan."""
        relaxed, problem = self.relaxed, self._with_parking.problem
        likely = {e for e, there in relaxed.plan or () if there != relaxed.problem.target[e]}
        likely.update(*relaxed.deadlocks)
        via = [problem.via[e] if e in likely else frozenset[int]() for e in problem.edges]
        return replace(problem, via=via)


def _sum_bounds(tasks: Sequence[Task], *, into: Task) -> None:
    into.at_least(sum(task.fewest for task in tasks), chain(*(task.bounded_by for task in tasks)))


def _roomiest(problem: Problem, edges: Sequence[int], free: Room, job: Job) -> list[int]:
    """Find the warehouses with most room in each `via` set, judged by one item that has it."""
    places: list[int] = []
    for via, needs in {problem.via[e]: problem.needs[e] for e in edges}.items():
        room = {}
        for vertex in problem.vertices if ANYWHERE in via else sorted(via):
            job.step("looking for places to park")
            room[vertex] = fits(free, needs, vertex), times_over(free, needs, vertex)
        places += nlargest(NEARBY, room, room.__getitem__)
    return places
