"""All that the systems take from our readers: decoded files, their cells, and a table of hosts."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from ..data.amounts import Amount, Quantity
from ..data.text.problems import Unreadable
from ..data.validation.spelling import all_words_of
from ..data.validation.unit_words import header_unit
from ..files.file import File
from ..files.tables.frame import Table, grid_of
from ..files.tables.grid import Cell, Grid, Typed
from ..files.tables.headers import Layout, usual_names
from ..files.tables.sheet_cells import FALSE, TRUE
from ..files.tables.text import text_grid
from ..files.tables.totals import is_total

__all__ = [
    "FROM",
    "TO",
    "Cell",
    "File",
    "Grid",
    "grid",
    "host_rows",
    "is_total",
    "spelt",
    "text_of",
]

FROM, TO = (tuple(usual_names(end, "moves")) for end in ("from", "to"))
Finder = Callable[[Sequence[str]], dict[str, int]]


@dataclass(frozen=True, kw_only=True)
class _OwnLayout(Layout):
    """Finds a system's own headers, and none of those that we know tables by."""

    finder: Finder

    def find(self, header: Sequence[str]) -> dict[str, int]:
        return self.finder(header)


class HostRow(NamedTuple):
    place: str
    cells: dict[str, Cell]
    capacity: Amount | Unreadable


def grid(file: File, sheet: str, finder: Finder) -> Grid:
    """Give the rows of text, split where `finder` sees a header, or those of a workbook's sheet."""
    if not file.is_workbook:
        return text_grid(file, _OwnLayout("items", (), finder=finder))
    titles = file.workbook.titles
    for title in titles:
        if title.strip().casefold() == sheet.casefold() or len(titles) == 1:
            return file.workbook.grid(title)
    return Grid(file.name, file.notes, iter(()), "row")


def spelt(header: str) -> str:
    """Give a header's words, whatever their case. RVTools' `# Memory` is not `Memory`."""
    return all_words_of(header.replace("#", "number "))


def text_of(cell: Cell, *, as_number: bool = False) -> str | Unreadable:
    """Give what a cell shows or, `as_number`, the number that it holds if it shows no unit."""
    if isinstance(cell, Typed):
        is_bare = as_number and isinstance(cell.amount, int) and not cell.unit
        return str(cell.amount) if is_bare else cell.shown
    return str(cell is TRUE) if cell in (TRUE, FALSE) else cell


def host_rows(file: File, zone: str, decimal: str | None) -> Iterator[HostRow]:
    """Read a table of `id`, `capacity` and perhaps the column `zone`, as `--warehouses` is read."""
    choices = {zone: [zone, f"broker.{zone}", "zone", "az"]}
    layout = Layout("warehouses", ("id", "capacity"), (zone,), choices, decimal)
    table = Table(grid_of(file, layout), layout)
    table.note_unused()
    amounts, unit_above = table.amounts("capacity"), header_unit(table.header("capacity"))
    columns = {field: table.cells(field) for field in layout.fields}
    for row, cell in enumerate(columns["capacity"]):
        amount, unit = amounts[cell], unit_above
        if isinstance(cell, Typed) and cell.unit:
            unit = cell.unit
            amount = Unreadable("has a format that scales it") if cell.thousands else amount
        if unit and isinstance(amount, int | Decimal):
            amount = Quantity(amount, unit)
        cells = {field: column[row] for field, column in columns.items()}
        yield HostRow(table.place(row, "id").rpartition(", column")[0], cells, amount)
