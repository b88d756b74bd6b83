"""Every placement that some items can reach by themselves, with the fewest parkings on the way."""

from collections import deque
from collections.abc import Iterator, Sequence

from reallocation_spec.certificates import Placement

from ..job import Job
from ..problem import Problem, give, take
from ..search.legal_moves import LegalMoves
from ..search.task import NEVER
from .culprits import TooMuchError, alone

_At = tuple[tuple[int, int], ...]
"""Each edge that is away from its source, in order, with its place."""


class Lister:
    """Makes the lists of one certificate."""

    def __init__(self, problem: Problem, job: Job, most_size: int) -> None:
        self._problem, self._job, self._size_left = problem, job, most_size

    def reachable(self, edges: Sequence[int], parkings: int) -> tuple[Placement[int], ...]:
        """List the placements that take fewer `parkings`. With no limit, none are counted."""
        piece = alone(self._problem, edges, parks=parkings > 1)
        moves, price = _Moves(piece.problem, self._job), int(parkings < NEVER)
        parked: dict[_At, int] = {(): 0}
        queue = deque(parked.items())
        while queue:
            at, count = queue.popleft()
            if parked[at] < count:
                continue
            for after, parks in moves.after(at, may_park=count + price < parkings):
                total = count + price * parks
                if after not in parked:
                    self._size_left -= 1 + len(after)
                    if self._size_left < 0:
                        raise TooMuchError
                elif parked[after] <= total:
                    continue
                parked[after] = total
                queue.insert(len(queue) if total > count else 0, (after, total))
        return tuple(Placement(tuple(piece.lifted(at)), count) for at, count in parked.items())


class _Moves:
    def __init__(self, problem: Problem, job: Job) -> None:
        self._problem, self._job = problem, job
        self._free = problem.room_with(problem.source)
        self._legal = LegalMoves(problem, job, "listing placements")

    def after(self, at: _At, *, may_park: bool) -> Iterator[tuple[_At, bool]]:
        """Give where each legal move from this placement leads, and whether it is a parking."""
        problem, free, place = self._problem, self._free, list(self._problem.source)
        for edge, here in at:
            give(free, problem.needs[edge], place[edge])
            take(free, problem.needs[edge], here)
            place[edge] = here
        for edge, _, there in self._legal.of(place, free, park=may_park):
            self._job.tick("listing placements")
            others = [pair for pair in at if pair[0] != edge]
            after = others if there == problem.source[edge] else sorted([*others, (edge, there)])
            yield tuple(after), there != problem.target[edge]
        for edge, here in at:
            take(free, problem.needs[edge], problem.source[edge])
            give(free, problem.needs[edge], here)
