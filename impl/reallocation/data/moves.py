"""A move, and a list of moves that is held as columns."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic

from .columns import Cell, Picked
from .rows import Rows

# Anyone's move may lack its ends, so they are `str | None`. Those of `plan` have them, and are
# `str | Any`: mypy lets a program use them as text, and still mix these moves with all others.
if TYPE_CHECKING:
    from typing_extensions import TypeVar

    Absent = TypeVar("Absent", default=None, covariant=True)
else:
    from typing import TypeVar

    Absent = TypeVar("Absent", covariant=True)


@dataclass(frozen=True, init=False, repr=False)
class Move(Generic[Absent]):
    """One move of an item. Moves with the same `round` run together.

    Without `target`, the item goes to its own target. Without `source`, from where it is.
    """

    item: str
    source: str | Absent = None  # type: ignore[assignment]
    target: str | Absent = None  # type: ignore[assignment]
    round: int | None = None

    def __init__(
        self,
        item: str,
        source: str | None = None,
        target: str | None = None,
        round: int | None = None,
    ) -> None:
        vars(self).update(item=item, source=source, target=target, round=round)

    def __repr__(self) -> str:
        ends = f"item={self.item!r}, source={self.source!r}, target={self.target!r}"
        return f"Move({ends})" if self.round is None else f"Move({ends}, round={self.round})"


class Moves(Rows[Move[Any]]):
    """Moves held as three `columns`, and their `rounds` if they have any."""

    columns: tuple[Sequence[str], Sequence[str | None], Sequence[str | None]]
    rounds: tuple[int, ...] | None

    def __init__(
        self,
        items: Iterable[str],
        sources: Iterable[str | None],
        targets: Iterable[str | None],
        rounds: Iterable[int] | None = None,
    ) -> None:
        ids, here, there = _column(items), _column(sources), _column(targets)
        when = tuple(rounds or ()) or None
        vars(self).update(columns=(ids, here, there), rounds=when)
        super().__init__(
            len(ids), lambda i: Move(ids[i], here[i], there[i], when[i] if when else None)
        )

    @staticmethod
    def of(moves: Sequence[Move[Any]]) -> "Moves":
        """Give the moves of an answer, which are always held in this way, their type."""
        assert isinstance(moves, Moves)
        return moves

    @property
    def round_count(self) -> int:
        return len(set(self.rounds or ()))

    def __reduce__(self) -> tuple[object, ...]:
        return Moves, (*map(tuple, self.columns), self.rounds)


def _column(cells: Iterable[Cell]) -> Sequence[Cell]:
    return cells if isinstance(cells, Picked) else tuple(cells)


@dataclass(frozen=True)
class Partial:
    """Moves that are a plan once the items `left` stay put."""

    left: tuple[str, ...]
    moves: Sequence[Move[Any]]
