"""Few items that need parkings, or have no plan, even with all other moving items gone.

The parkings of groups that share no item add up. So begin with disjoint deadlocks, and while the
sum is too low, merge the fewest groups and loose items that need more together than apart.
"""

from collections.abc import Callable, Iterable, Sequence
from copy import copy
from dataclasses import replace
from itertools import chain
from typing import NamedTuple, TypeVar

from reallocation_spec.network import ANYWHERE

from ....data.columns import pick
from ..decision import decide
from ..job import Job
from ..outcome import Steps, Undecided
from ..problem import Problem
from ..search import deadlocks
from ..search.efforts import BRIEF, COMPLETE
from ..search.pieces import Piece, cut
from ..search.safe_moves import SafeMoves
from ..search.task import NEVER

MOST_WORK = 1_000_000
FRUITLESS_WORK = 3_000
"""Work is the items and warehouses of each question to the planner, and more if it cannot say."""

Part = TypeVar("Part")


class TooMuchError(Exception):
    """A limit on work or on size was reached. It never leaves this package."""


class Culprits(NamedTuple):
    """By themselves, these edges have no plan with fewer `parkings`."""

    parkings: int
    edges: tuple[int, ...]


def alone(problem: Problem, edges: Sequence[int], *, parks: bool) -> Piece:
    """Cut out these edges, with their places to park if anything `parks`."""
    if not parks:
        piece = cut(problem, edges)
        return piece._replace(problem=piece.problem.without_via())
    via = frozenset[int]().union(*set(pick(problem.via, edges)))
    return cut(problem, edges, parking=problem.vertices if ANYWHERE in via else sorted(via))


class Inquiry:
    """Asks the planner about parts of one problem. A part that it cannot decide is no trouble."""

    def __init__(self, problem: Problem, job: Job) -> None:
        self._problem, self._work = problem, 0
        self._job = copy(job)  # the same clock, but no contracts and no record of these runs
        self._job.checked, self._job.obstacles = False, set()

    def culprits(self, parkings: int) -> list[Culprits]:
        """Find disjoint groups that need so many parkings in all, as the whole is known to."""
        safe = SafeMoves(self._problem.without_via(), self._job)
        safe.settle()
        tangles = sorted(safe.tangles(), key=len)
        if parkings < NEVER:
            return self._adding_up_to(parkings, tangles)
        hopeless = (t for t in tangles if self._need(t, parkings, thorough=True) == parkings)
        return [self._shrunk(next(hopeless, self._problem.edges), parkings)]

    def _adding_up_to(self, parkings: int, tangles: Iterable[Sequence[int]]) -> list[Culprits]:
        """Merge groups, in each tangle first: only room to park ties it to the others."""
        everything = self._problem.edges
        found = deadlocks.disjoint(self._problem, self._job)[:parkings]
        groups = {edges[0]: Culprits(1, edges) for edges in found}  # each under its first edge
        taken, missing = set(chain(*found)), parkings - len(found)
        for region in (*tangles, everything):
            while missing > 0:
                parts = [groups[edge] for edge in region if edge in groups]
                parts += [Culprits(0, (edge,)) for edge in region if edge not in taken]
                if region is not everything and not self._need_more(parts, thorough=True):
                    break
                edges, had = _merged(_fewest(sorted(parts, reverse=True), self._need_more))
                group = self._shrunk(edges, max(had + 1, self._need(edges, parkings)))
                if group.parkings == parkings:
                    return [group]
                for edge in edges:
                    groups.pop(edge, None)
                    taken.discard(edge)
                groups[group.edges[0]] = group
                taken.update(group.edges)
                missing -= group.parkings - had
        return sorted(groups.values())

    def _shrunk(self, edges: Sequence[int], parkings: int) -> Culprits:
        kept = _fewest(sorted(edges), lambda rest: self._need(rest, parkings) == parkings)
        return Culprits(parkings, tuple(kept))

    def _need_more(self, parts: Sequence[Culprits], *, thorough: bool = False) -> bool:
        edges, apart = _merged(parts)
        return bool(edges) and self._need(edges, apart + 1, thorough=thorough) > apart

    def _need(self, edges: Sequence[int], most: int, *, thorough: bool = False) -> int:
        """Count the parkings that these edges can be shown to need, up to `most`."""
        self._job.tick("looking for the items that are the trouble")
        problem = alone(self._problem, edges, parks=most > 1).problem
        self._work += len(edges) + problem.vertex_count
        if self._work > MOST_WORK:
            raise TooMuchError
        problem = replace(problem, max_moves=None if most == NEVER else len(edges) + most - 1)
        outcome = decide(problem, self._job, COMPLETE[:3] if thorough else BRIEF)
        if isinstance(outcome.result, Undecided):
            self._work += FRUITLESS_WORK
        return outcome.fewest if isinstance(outcome.result, Steps | Undecided) else most


def _merged(parts: Sequence[Culprits]) -> tuple[list[int], int]:
    """Give their edges, and the sum of their parkings."""
    return [edge for part in parts for edge in part.edges], sum(part.parkings for part in parts)


def _fewest(parts: list[Part], are_enough: Callable[[list[Part]], bool]) -> list[Part]:
    """Drop halves, then quarters, and so on down to single parts, while the rest are enough."""
    step = len(parts)
    while step > 1:
        step, at = (min(step, len(parts)) + 1) // 2, 0
        while at < len(parts):
            rest = parts[:at] + parts[at + step :]
            if rest and are_enough(rest):
                parts = rest
            else:
                at += step
    return parts
