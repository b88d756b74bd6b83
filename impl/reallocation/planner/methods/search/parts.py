"""The smaller problems on which a search works, and what they show of the whole.

A *piece* shares no warehouse with any other, so the plans and the bounds of pieces add up. What
the safe moves leave of a piece falls into *tangles*. With parking in limbo, these are independent
too, and give a lower bound. With parking in the room around them, they give a plan. For direct
moves the two are one.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from heapq import nlargest
from itertools import chain, count

from reallocation_spec.network import ANYWHERE, Plan

from ....data.columns import pick
from ..job import Job
from ..problem import Problem, Room, fits, times_over
from . import safe_moves
from .bounds import NEVER, Bounds
from .pieces import cut, independent, with_limbo

NEARBY = 6
"""How many warehouses of a `via` set are offered to one tangle."""


class Part(Bounds):
    """Bounds, with what the search remembers from turn to turn."""

    def __init__(
        self, problem: Problem, allowed: int = NEVER - 1, *, once_is_enough: bool = False
    ) -> None:
        super().__init__(problem, allowed)
        self.once_is_enough = once_is_enough  # no shortest plan needs an item to park twice
        self.deadlocks: Sequence[tuple[int, ...]] = ()  # disjoint ones, for direct moves
        self.spent: set[object] = set()  # the methods that more effort would not help
        self.seeds = count()


Look = Callable[[Part, Job], None]
"""What is done with each part when it is made."""


class Parts:
    def __init__(self, whole: Part, look: Look, job: Job) -> None:
        self._whole, self._look, self._job = whole, look, job
        self._pieces = independent(whole.problem, job)
        self._parts = [
            whole if piece.problem is whole.problem else Part(piece.problem, whole.allowed)
            for piece in self._pieces
        ]
        self._tangles: dict[Part, _Tangles] = {}
        self._unseen = [part for part in reversed(self._parts) if part is not whole]

    def unsettled(self) -> Iterator[Part]:
        """The parts for one turn. What is learnt of each may spare those that follow."""
        while self._unseen:
            self._job.tick("sweeping")
            self._look(self._unseen.pop(), self._job)
        for part in self._parts:
            if not part.closed:
                if part not in self._tangles:
                    self._tangles[part] = _Tangles(part, self._look, self._job)
                yield from self._tangles[part].unsettled()
            if any(part.problem.via):
                yield part
            if part.fewest > part.allowed:
                return

    def add_up(self) -> None:
        for tangles in self._tangles.values():
            tangles.add_up()
        parts = self._parts
        self._whole.at_least(sum(p.fewest for p in parts), chain(*(p.bounded_by for p in parts)))
        if all(part.plan is not None for part in parts):
            plans = (
                piece.lifted(p.plan or ()) for piece, p in zip(self._pieces, parts, strict=True)
            )
            self._whole.offer(list(chain(*plans)), chain(*(part.found_by for part in parts)))


class _Tangles:
    """Those of one piece, in the order in which their plans run."""

    def __init__(self, piece: Part, look: Look, job: Job) -> None:
        self._piece, self._safe = piece, safe_moves.SafeMoves(piece.problem, job)
        self._safe.settle()
        self._first = list(self._safe.first)
        self._each: list[_Tangle] = []
        for edges in self._safe.tangles():
            job.tick("sweeping")
            self._each.append(_Tangle(piece, edges, self._safe.free, look, job))
            for edge in edges:
                self._safe.move(edge, piece.problem.target[edge])

    def unsettled(self) -> Iterator[Part]:
        self.add_up()
        fewest = sum(tangle.limbo.fewest for tangle in self._each)
        for tangle in self._each:
            if fewest > self._piece.ceiling:
                break
            before = tangle.limbo.fewest
            yield from tangle.unsettled(self._piece.ceiling - (fewest - before))
            fewest += tangle.limbo.fewest - before
        self.add_up()

    def add_up(self) -> None:
        limbos = [tangle.limbo for tangle in self._each]
        self._piece.at_least(sum(p.fewest for p in limbos), chain(*(p.bounded_by for p in limbos)))
        plan, found_by = list(self._first), [safe_moves.METHOD]
        for tangle in self._each:
            if (best := tangle.best()) is None:
                return
            plan += best[0]
            found_by += best[1]
        self._piece.offer(plan + self._safe.last[::-1], found_by)


class _Tangle:
    def __init__(self, piece: Part, edges: Sequence[int], free: Room, look: Look, job: Job) -> None:
        problem, self._look, self._job = piece.problem, look, job
        self._alone = self._around = cut(problem, edges, free)
        in_limbo = with_limbo(self._alone.problem, pick(problem.via, edges))
        self.limbo = Part(in_limbo, piece.ceiling, once_is_enough=True)
        look(self.limbo, job)
        if self._may_have_to_park():
            self._around = cut(problem, edges, free, _roomiest(problem, edges, free, job))
        self._real: Part | None = None

    def unsettled(self, allowed: int) -> Iterator[Part]:
        """At first, only items that are deadlocked or went to limbo may park: a smaller search."""
        self.limbo.allowed = allowed
        yield self.limbo
        if not self._may_have_to_park() or self.limbo.fewest > allowed:
            return
        problem, earlier = self._around.problem, self._real
        if earlier is None or earlier.problem is not problem:
            self._real = Part(self._likely_to_park() if earlier is None else problem)
            if earlier is not None:
                self._real.offer(earlier.plan, earlier.found_by)
            self._real.at_least(self.limbo.fewest, ())
            self._look(self._real, self._job)
        assert self._real is not None
        self._real.at_least(self.limbo.fewest, ())
        yield self._real

    def best(self) -> tuple[Plan, Sequence[str]] | None:
        """A plan that needs no limbo, and what found it."""
        if self.limbo.parkings == 0:
            return self._alone.lifted(self.limbo.plan or ()), self.limbo.found_by
        if self._real is None or self._real.plan is None:
            return None
        return self._around.lifted(self._real.plan), self._real.found_by

    def _may_have_to_park(self) -> bool:
        return self.limbo.parkings > 0 and any(self.limbo.problem.via)

    def _likely_to_park(self) -> Problem:
        limbo, problem = self.limbo, self._around.problem
        likely = {edge for edge, there in limbo.plan or () if there != limbo.problem.target[edge]}
        likely.update(*limbo.deadlocks)
        via = [problem.via[e] if e in likely else frozenset[int]() for e in problem.edges]
        return replace(problem, via=via)


def _roomiest(problem: Problem, edges: Sequence[int], free: Room, job: Job) -> list[int]:
    """A few places in which these edges may park, as one sample of each `via` set sees them."""
    places: list[int] = []
    for via, needs in {problem.via[e]: problem.needs[e] for e in edges}.items():
        room = {}
        for vertex in problem.vertices if ANYWHERE in via else sorted(via):
            job.step("looking for places to park")
            room[vertex] = fits(free, needs, vertex), times_over(free, needs, vertex)
        places += nlargest(NEARBY, room, room.__getitem__)
    return places
