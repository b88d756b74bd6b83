"""Rows of cells, from a CSV file or a sheet, become named columns."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Any, NamedTuple

from ..data.names import counted, listing, quoted
from ..data.validation import MOST_PROBLEMS, Unreadable, refuse
from ..errors import InputError
from . import limits
from .guard import unguarded
from .notes import note
from .numbers import commas_group_thousands, whole_number
from .spelling import folded, meant, names_of, unit_of

Cell = str | Unreadable
Row = tuple[int, Sequence[Cell]]
"""The number of a line or row, and its trimmed cells. Empty rows are left out."""


class Grid(NamedTuple):
    """`delimiter` is None for a sheet."""

    name: str
    rows: Iterator[Row]
    delimiter: str | None

    def place(self, line: int) -> str:
        return f"{self.name}, {'line' if self.delimiter else 'row'} {line}"


class Layout(NamedTuple):
    table: str
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()

    def find(self, header: Sequence[Cell]) -> dict[str, int]:
        """The position of each field that this row names."""
        words, found = [folded(cell) if isinstance(cell, str) else "" for cell in header], {}
        for field in self.required + self.optional:
            if name := next((n for n in names_of(field, self.table) if n in words), None):
                found[field] = words.index(name)
        return found


class Table:
    """A column may hold `Unreadable` values, which validation reports with their place."""

    def __init__(self, grid: Grid, layout: Layout) -> None:
        self.grid = grid
        top = list(islice(grid.rows, limits.LAST_HEADER_ROW))
        at = _header_index(grid, top, layout)
        line, self._header = top[at]
        self._positions = layout.find(self._header)
        refuse(f"{grid.place(line)}: {cause}" for cause in self._header_problems(layout))
        self._skip(top[:at], line)
        self._lines = array("q")
        self._columns: dict[str, list[Cell]] = {field: [] for field in self._positions}
        self._unheaded: set[int] = set()  # positions with data and no header
        refuse(self._fill(chain(top[at + 1 :], grid.rows)))
        if self.unused():
            note(f"{grid.name}: columns not used: {listing(self.unused())}")
        limits.within(len(self), limits.MOST_ROWS[layout.table], layout.table, grid.name)

    def __len__(self) -> int:
        return len(self._lines)

    def __contains__(self, field: str) -> bool:
        return field in self._columns

    def place(self, row: int, field: str) -> str:
        return f"{self.grid.place(self._lines[row])}, column {field}"

    def unit(self, field: str) -> str | None:
        return unit_of(str(self._header[self._positions[field]])) if field in self else None

    def texts(self, field: str) -> list[Any]:
        cells = self._columns[field] if field in self else [""] * len(self)
        return [unguarded(c) if isinstance(c, str) and c[:1] == "'" else c for c in cells]

    def numbers(self, field: str, blank: int | None = None) -> list[Any]:
        texts = [cell for cell in set(self._columns[field]) if isinstance(cell, str)]
        commas = self.grid.delimiter == "," and commas_group_thousands(texts)
        if commas:
            note(f"{self.grid.name}: the commas in column {field} are read as marking thousands")
        values: dict[Cell, int | Unreadable]
        values = {text: whole_number(text, comma_groups=commas) for text in texts}
        if blank is not None and "" in values:
            values[""] = blank
            first = self.place(self._columns[field].index(""), field)
            note(f"{first}: this and any other empty {field} is read as {blank}")
        return [values.get(cell, cell) for cell in self._columns[field]]

    def unused(self) -> list[str]:
        """Each column that is not read, as a message names it."""
        unheaded = (f"column {i + 1} (no header)" for i in sorted(self._unheaded))
        return [*map(quoted, self._extras()), *unheaded]

    def _extras(self) -> list[str]:
        used = self._positions.values()
        return [c for i, c in enumerate(self._header) if c and isinstance(c, str) and i not in used]

    def _header_problems(self, layout: Layout) -> Iterator[str]:
        absent = [f for f in layout.required + layout.optional if f not in self._positions]
        used = {folded(str(self._header[position])) for position in self._positions.values()}
        for extra in self._extras():
            if folded(extra) in used:
                yield f"the column {quoted(extra)} appears twice"
            elif field := meant(extra, absent, layout.table):
                absent.remove(field)
                yield (
                    f"unknown column {quoted(extra)}; did you mean '{field}'? "
                    "If it is something else, give it a name less alike"
                )
        for field in filter(absent.__contains__, layout.required):
            has = listing(filter(None, map(str, self._header)))
            yield f"the {layout.table} need a column '{field}', and this header has {has}"

    def _skip(self, above: Sequence[Row], header_line: int) -> None:
        """Sorting a sheet can carry its header down, and what lies above is then no title."""
        if not above:
            return
        line, cells = above[-1]
        filled = {f: cells[i] for f, i in self._positions.items() if i < len(cells) and cells[i]}
        full = len(filled) >= max(2, len(self._positions.keys() - {"size", "via"}))
        numeric = isinstance(whole_number(str(filled.get("capacity", 0))), int)
        if line == header_line - 1 and full and numeric:
            raise InputError(
                f"{self.grid.place(line)}: this looks like data, but is above the header. "
                "Move the header to the top or, if this is a title, put an empty row under it"
            )
        note(f"{self.grid.name}: skipped {counted(len(above), 'row')} above the header")

    def _fill(self, rows: Iterable[Row]) -> list[str]:
        width = max(i for i, cell in enumerate(self._header) if cell) + 1
        takers = [(self._columns[f].append, i) for f, i in self._positions.items()]
        gaps = [i for i, c in enumerate(self._header[:width]) if not (c and isinstance(c, str))]
        problems: list[str] = []
        for line, cells in rows:
            if len(cells) < width:
                cells = [*cells, *[""] * (width - len(cells))]
            elif self.grid.delimiter and any(cells[width:]) and len(problems) <= MOST_PROBLEMS:
                problems.append(
                    f"{self.grid.place(line)}: more cells than the header has columns. "
                    f"Put quotes around a value that holds {quoted(self.grid.delimiter)}"
                )
            if gaps or len(cells) > width:
                counts = cells[0] in (str(len(self)), str(len(self) + 1))  # as pandas' index does
                others = (*gaps, *range(width, len(cells)))
                self._unheaded.update(i for i in others if cells[i] and (i or not counts))
            self._lines.append(line)
            for take, position in takers:
                take(cells[position])
        return problems


def _header_index(grid: Grid, top: Sequence[Row], layout: Layout) -> int:
    """The first row with all that is required or, to word the error, the nearest to it."""
    found = [layout.find(cells) for _, cells in top]
    if not any(found):
        columns = ", ".join(layout.required + layout.optional)
        raise InputError(f"{grid.name}: found no header row. The {layout.table} have: {columns}")
    # Two names at least, so that a title such as `Name: Q3 moves` is not taken for the header.
    scores = [(len(f.keys() & set(layout.required)), min(len(f), 2)) for f in found]
    return scores.index(max(scores))
