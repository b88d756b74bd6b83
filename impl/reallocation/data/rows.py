"""Columns seen as a read-only sequence of rows, so that a million rows cost no objects."""

from collections.abc import Callable, Sequence
from typing import TypeVar, overload

from .read_only import ReadOnly

Row = TypeVar("Row")


class Rows(ReadOnly, Sequence[Row]):
    _length: int
    _row: Callable[[int], Row]

    def __init__(self, length: int, row: Callable[[int], Row]) -> None:
        vars(self).update(_length=length, _row=row)

    def __len__(self) -> int:
        return self._length

    @overload
    def __getitem__(self, index: int) -> Row: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Row, ...]: ...
    def __getitem__(self, index: int | slice) -> Row | tuple[Row, ...]:
        chosen = range(self._length)[index]
        return self._row(chosen) if isinstance(chosen, int) else tuple(map(self._row, chosen))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Rows | tuple | list):
            return NotImplemented
        return len(self) == len(other) and all(a == b for a, b in zip(self, other, strict=True))

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __repr__(self) -> str:
        more = [f"... {self._length - 10:,} more"] if self._length > 10 else []
        return f"[{', '.join([*map(repr, self[:10]), *more])}]"
