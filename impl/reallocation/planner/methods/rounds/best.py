"""What is known so far about the fewest rounds."""

from collections.abc import Iterable, Sequence

from ..problem import Problem
from .gates import Gates

Timed = tuple[int, int, int]
"""A move: its round, its edge, and where that goes."""


class Best:
    """The best `moves` found, and the `fewest` rounds of any plan that has no more moves.

    Searches only ever tighten these, so they hold whenever a search is cut short.
    """

    def __init__(self, problem: Problem, gates: Gates, moves: Iterable[Timed]) -> None:
        self.problem, self.gates = problem, gates
        self.moves = _numbered(moves)
        self.fewest = 0

    @property
    def rounds(self) -> int:
        return self.moves[-1][0] if self.moves else 0

    @property
    def parkings(self) -> int:
        return len(self.moves) - len(self.problem.source)

    @property
    def closed(self) -> bool:
        return self.fewest >= self.rounds

    def offer(self, moves: Iterable[Timed]) -> None:
        offered = _numbered(moves)
        if (len(offered), offered[-1][0]) <= (len(self.moves), self.rounds):
            self.moves = offered

    def at_least(self, rounds: int) -> None:
        self.fewest = max(self.fewest, rounds)


def _numbered(moves: Iterable[Timed]) -> Sequence[Timed]:
    """Sort the moves, and number their rounds from 1 with none left out."""
    number: dict[int, int] = {}
    return [(number.setdefault(t, len(number) + 1), e, there) for t, e, there in sorted(moves)]
