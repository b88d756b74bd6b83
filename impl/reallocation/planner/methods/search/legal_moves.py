"""The legal moves from a placement, for the searches that try them all."""

from collections.abc import Iterator, Sequence

from ..job import Job
from ..problem import Problem, Room, fits
from .pieces import parking_places


class LegalMoves:
    def __init__(self, problem: Problem, job: Job, doing: str) -> None:
        self._problem, self._job, self._doing = problem, job, doing
        self._parking: dict[int, list[int]] = {}

    def of(
        self, place: Sequence[int], free: Room, *, deliver: bool = True, park: bool, first: int = 0
    ) -> Iterator[tuple[int, int, int]]:
        """Give each edge from the `first` on, where it is, and each place where it may go now."""
        targets, needs, via = self._problem.target, self._problem.needs, self._problem.via
        for edge in range(first, len(place)):
            here, target = place[edge], targets[edge]
            if here == target:
                continue
            if deliver and fits(free, needs[edge], target):
                yield edge, here, target
            if park and via[edge]:
                for there in self._places_to_park(edge):
                    if there != here and fits(free, needs[edge], there):
                        yield edge, here, there

    def _places_to_park(self, edge: int) -> list[int]:
        """List where an edge may park. Going back to its source counts too."""
        self._job.tick(self._doing)
        if edge not in self._parking:
            others = parking_places(self._problem, edge, self._job)
            self._parking[edge] = [*others, self._problem.source[edge]]
        return self._parking[edge]
