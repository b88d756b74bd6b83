"""Rows of cells, which is all that the rest needs to know of a file."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...data.amounts import Amount
from ...data.text.notes import Notes
from ...data.text.problems import Unreadable


class Typed(NamedTuple):
    """A cell that a workbook or JSON holds as a number. It may be an id, or an amount.

    Its format shows `unit` with it, after dividing it by 1000 `thousands` times. `label` is any
    other text that it shows, such as `$`. `is_sum` is true of a formula that adds up its column.
    """

    shown: str | Unreadable
    amount: Amount | Unreadable
    unit: str | None = None
    thousands: int = 0
    is_sum: bool = False
    label: str = ""


Cell = str | Typed | Unreadable
Row = tuple[int, Sequence[Cell]]
"""The number of a line or row, and its trimmed cells. Empty rows are left out."""


class Grid(NamedTuple):
    """The rows of a file, each called a `noun`. Text has a `delimiter`, and only `str` cells."""

    name: str
    notes: Notes
    rows: Iterator[Row]
    noun: str
    delimiter: str | None = None

    def place(self, number: int) -> str:
        return f"{self.name}, {self.noun} {number}" if number else self.name


def text_of(cell: Cell) -> str:
    shown = cell.shown if isinstance(cell, Typed) else cell
    return shown if isinstance(shown, str) else ""
