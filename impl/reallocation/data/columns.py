"""Passes over whole columns, which may be a million rows long.

Each has a plain form, and may have a shortcut through the compiled `passes`.
"""

from array import array
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, repeat
from operator import eq, itemgetter, mul, sub
from typing import TYPE_CHECKING, Any, TypeVar, overload

from librt.vecs import vec
from mypy_extensions import i64

from . import passes
from .read_only import ReadOnly

Cell = TypeVar("Cell")

COMPILED = not passes.__file__.endswith(".py")
_ROWS_AT_ONCE = 400

if TYPE_CHECKING:
    _Array = array[int]
else:
    _Array = array


class Numbers(_Array):
    """Row numbers as machine integers, which compiled code takes without a pass over them.

    It compares and hashes as the tuple of its numbers. No array can be made read-only, since its
    buffer can always be written to. So no public name may lead to one.
    """

    @staticmethod
    def of(numbers: Iterable[int] | vec[i64]) -> "Numbers":
        if isinstance(numbers, Numbers):
            return numbers
        return Numbers("q", bytes(numbers) if isinstance(numbers, vec) else numbers)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, tuple | list):
            return tuple(self) == tuple(other)
        return super().__eq__(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(tuple(self))

    def __deepcopy__(self, memo: object) -> "Numbers":
        return self  # that of `array` would give a plain array


def _vec(numbers: Sequence[int]) -> vec[i64]:
    return vec[i64](numbers if isinstance(numbers, array) else array("q", numbers))


def _list(cells: Sequence[Cell]) -> list[Cell]:
    return cells if isinstance(cells, list) else list(cells)


def pick(column: Sequence[Cell] | Mapping[Any, Cell], rows: Iterable[Any]) -> tuple[Cell, ...]:
    """Give `column[row]` for each row.

    `itemgetter` loops tightly enough for its cache misses to overlap, and `map` does not.
    """
    rows = tuple(rows)
    if len(rows) < 2:  # for these, `itemgetter` gives no tuple
        return tuple(column[row] for row in rows)
    cells: tuple[Cell, ...] = itemgetter(*rows)(column)
    return cells


def pick_numbers(column: Sequence[int], rows: Sequence[int]) -> Numbers:
    """Pick from a column of row numbers."""
    return Numbers.of(
        passes.pick_numbers(_vec(column), _vec(rows)) if COMPILED else pick(column, rows)
    )


class Picked(ReadOnly, Sequence[Cell]):
    """Cells that are picked only when a part is read, which is then used while in the cache."""

    column: tuple[Cell, ...]
    _rows: Sequence[int]

    def __init__(self, column: tuple[Cell, ...], rows: Sequence[int]) -> None:
        vars(self).update(column=column, _rows=rows)

    def __len__(self) -> int:
        return len(self._rows)

    @overload
    def __getitem__(self, index: int) -> Cell: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Cell]: ...
    def __getitem__(self, index: int | slice) -> Cell | Sequence[Cell]:
        if not isinstance(index, slice):
            return self.column[self._rows[index]]
        if not COMPILED:
            return pick(self.column, self._rows[index])
        cells: Sequence[Any] = passes.pick_cells(self.column, _vec(self._rows[index]))
        return cells

    def __iter__(self) -> Iterator[Cell]:
        starts = range(0, len(self), _ROWS_AT_ONCE)
        return chain.from_iterable(self[start : start + _ROWS_AT_ONCE] for start in starts)


def are_distinct(names: Sequence[str]) -> bool:
    if COMPILED and len(names) < passes.MOST_ROWS and passes.surely_distinct(_list(names)):
        return True
    return len(set(names)) == len(names)


def rows_of(names: Sequence[str], known: Sequence[str]) -> Numbers:
    """Find each name's row in `known`. Raises `KeyError` or `TypeError` for one that has none."""
    if isinstance(names, Picked) and names.column is known:
        return Numbers.of(names._rows)
    rows = passes.rows_of(_list(names), _list(known)) if COMPILED else None
    if rows is None:
        return Numbers.of(pick(dict(zip(known, range(len(known)), strict=True)), names))
    return Numbers.of(rows)


def any_equal(left: Sequence[int], right: Sequence[int]) -> bool:
    """Return whether some row has the same number in both columns."""
    return passes.any_equal(_vec(left), _vec(right)) if COMPILED else any(map(eq, left, right))


def free_space(
    capacity: Sequence[int], place: Sequence[int], size: Iterable[int] | int
) -> list[int]:
    """Give what is left of each capacity with items in these places. One `size` may serve all."""
    if isinstance(size, int) and COMPILED:
        counts = passes.counts(_vec(place), len(capacity))
        return list(map(sub, capacity, counts if size == 1 else map(mul, counts, repeat(size))))
    free = list(capacity)
    for vertex, amount in zip(place, repeat(size) if isinstance(size, int) else size, strict=False):
        free[vertex] -= amount
    return free
