"""Passes over whole columns, which may be a million rows long."""

from collections.abc import Iterable, Mapping, Sequence
from operator import itemgetter
from typing import Any, TypeVar

Cell = TypeVar("Cell")


def pick(column: Sequence[Cell] | Mapping[Any, Cell], rows: Iterable[Any]) -> tuple[Cell, ...]:
    """`column[row]` for each row.

    `itemgetter` loops tightly enough for its cache misses to overlap, and `map` does not.
    """
    rows = tuple(rows)
    if len(rows) < 2:  # for these, `itemgetter` gives no tuple
        return tuple(column[row] for row in rows)
    cells: tuple[Cell, ...] = itemgetter(*rows)(column)
    return cells


def free_space(capacity: Sequence[int], place: Iterable[int], size: Iterable[int]) -> list[int]:
    """What is left of each capacity with items of these sizes in these places."""
    free = list(capacity)
    for vertex, amount in zip(place, size, strict=False):  # `size` may be an endless `repeat`
        free[vertex] -= amount
    return free
