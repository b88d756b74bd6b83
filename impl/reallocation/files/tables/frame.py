"""A file becomes a grid of cells, and that becomes named columns."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Any

from ...data import limits
from ...data.amounts import Amount
from ...data.text.problems import MOST_PROBLEMS, MOST_UNUSED, Remark, Unreadable, refuse
from ...data.text.quoting import counted, listing, printable, quoted
from ...data.validation.spelling import folded, meant
from ...errors import InputError
from ..cells import unguarded
from ..file import File
from .grid import Cell, Grid, Row, Typed, text_of
from .headers import FIELDS, Layout
from .numbers import amounts_of
from .records import records_grid
from .text import text_grid

_WRAPPED = Unreadable(
    "is empty. If a long cell above was wrapped onto this line, export the table as CSV"
)
_NEVER_MISSPELT = ("apart", "round")  # `part` and `found` are ordinary headers
_HINTS = {
    "to": ", or say with --targets FILE where they go: we order moves, and do not choose targets",
    "capacity": ", or with --resource NAME",
}


def grid_of(file: File, layout: Layout, *, is_one_table: bool = True) -> Grid:
    if file.is_workbook:
        return file.workbook.table(layout, or_only_sheet=is_one_table)
    if file.is_records or (layout.table == "moves" and file.is_list):
        return records_grid(file, layout)
    if file.is_object:
        raise InputError(
            f"{file.name}: this is JSON, but no list of records, and --warehouses goes with "
            'two tables. Give only the list: [{"id": ...}, ...]'
        )
    return text_grid(file, layout)


class Table:
    """The columns of a grid, by field. A cell may be `Unreadable`, which the validator reports."""

    def __init__(self, grid: Grid, layout: Layout) -> None:
        self.grid, self.layout, self.name, self.notes = grid, layout, grid.name, grid.notes
        top = list(islice(grid.rows, limits.LAST_HEADER_ROW))
        at = _header_index(grid, top, layout)
        line, self._sample = top[at][0], top[at + 1 :]
        written = list(map(text_of, top[at][1]))
        self.headers = header = layout.without_ignored(written)
        self._positions = layout.find(written)
        self._columns: dict[int, list[Cell]] = {}
        refuse(Remark(grid.place(line), cause) for cause in self._header_problems())
        self._skip(top[:at], line)
        self._candidates = {field: self._candidates_for(field) for field in self._positions}
        # Any column of a plan may give its order or its destination. Of others a sample will do.
        kept = range(len(header)) if layout.table == "moves" else chain(*self._candidates.values())
        self._columns = {position: [] for position in kept if header[position]}
        self._lines = array("q")
        self._unheaded: set[int] = set()  # positions with data and no header
        self._first_index = 0  # pandas counts rows from 0, and R from 1
        refuse(self._fill(written, chain(self._sample, grid.rows)))
        limits.within(len(self), limits.MOST_ROWS[layout.table], layout.table, grid.name)

    def __len__(self) -> int:
        return len(self._lines)

    def __contains__(self, field: str) -> bool:
        return field in self._positions

    @property
    def fields(self) -> list[str]:
        return [field for field in self.layout.fields if field in self]

    def candidates(self, field: str) -> list[int]:
        """Give each column that could be a field and is not empty, the likeliest first."""
        best, *rest = self._candidates[field]
        return [best, *(position for position in rest if any(self._columns[position]))]

    def choose(self, field: str, position: int) -> None:
        if position != self._positions[field]:
            taken = f"the column {quoted(self.headers[position])} is read as {quoted(field)}"
            since = f"since the names in {quoted(self.header(field))} do not add up"
            self.notes.add(self.name, f"{taken}, {since}")
            self._positions[field] = position

    def rivals(self, field: str) -> dict[str, list[str]]:
        """Give the header and the cells of each other column that could have been this field."""
        others = (i for i in self.candidates(field) if i != self._positions[field])
        return {self.headers[i]: list(map(text_of, self._columns[i])) for i in others}

    def header(self, field: str) -> str:
        return self.headers[self._positions[field]] if field in self else field

    def is_chosen(self, field: str) -> bool:
        """Return whether the user named this field's column."""
        return folded(self.header(field)) in map(folded, self.layout.chosen(field))

    def place(self, row: int, field: str) -> str:
        return f"{self.grid.place(self._lines[row])}, column {printable(self.header(field))}"

    def cells(self, field: str, position: int | None = None) -> list[Cell]:
        """Give the cells of a field, or of its candidate at `position`."""
        position = self._positions.get(field) if position is None else position
        return [""] * len(self) if position is None else self._columns[position]

    def texts(self, field: str, position: int | None = None) -> list[Any]:
        """Give those cells as they are shown."""
        cells: list[Any] = self.cells(field, position)
        if self.grid.delimiter is None:
            cells = [cell.shown if isinstance(cell, Typed) else cell for cell in cells]
        elif self.grid.delimiter == "|" and field in self.layout.required[:2]:
            cells = cells[:1] + [cell or _WRAPPED for cell in cells[1:]]
        elif "'" not in "".join(cells):
            return cells
        return [unguarded(c) if isinstance(c, str) and c[:1] == "'" else c for c in cells]

    def amounts(self, field: str, position: int | None = None) -> dict[Cell, Amount | Unreadable]:
        """Give what each different one of those cells amounts to."""
        cells = set(self.cells(field, position))
        texts = sorted(cell for cell in cells if isinstance(cell, str))
        header = self.header(field) if position is None else self.headers[position]
        place = f"{self.name}, column {printable(header)}"
        amounts: dict[Cell, Amount | Unreadable] = {
            cell: cell.amount if isinstance(cell, Typed) else cell
            for cell in cells
            if not isinstance(cell, str)
        }
        is_csv = self.grid.delimiter == ","
        return amounts | amounts_of(
            texts, place, self.notes, comma_separated=is_csv, decimal=self.layout.decimal
        )

    def unused(self) -> list[str]:
        """Name each column that is not read."""
        unheaded = (f"column {i + 1} (no header)" for i in sorted(self._unheaded))
        return [*(quoted(header) for header, _ in self.extras()), *unheaded]

    def note_unused(self) -> None:
        if self.unused():
            self.notes.add(self.name, f"columns not used: {listing(self.unused(), MOST_UNUSED)}")

    def extras(self) -> Iterator[tuple[str, list[Cell]]]:
        """Give each column that is not read: its header, and its cells or a sample of them."""
        for i, header in enumerate(self.headers):
            if header and i not in self._positions.values():
                sample = [row[i] for _, row in self._sample if i < len(row) and row[i]]
                yield header, self._columns.get(i, sample)

    def _candidates_for(self, field: str) -> list[int]:
        rivals = self.layout.rivals(field, self.header(field), self.headers)
        return [self._positions[field], *(i for i in rivals if i not in self._positions.values())]

    def _header_problems(self) -> Iterator[str]:
        layout = self.layout
        absent = [field for field in layout.fields if field not in self]
        for extra, _ in self.extras():
            guessable = (f for f in absent if f in FIELDS and f not in _NEVER_MISSPELT)
            if twin := next((self.header(f) for f in self.fields if self._repeats(extra, f)), ""):
                again = (
                    f", once as {quoted(extra)}. Name each with --column" if extra != twin else ""
                )
                yield f"the column {quoted(twin)} appears twice{again}"
            elif field := meant(extra, guessable, layout.table):
                absent.remove(field)
                yield (
                    f"unknown column {quoted(extra)}; did you mean '{field}'? If so, give "
                    f"--column {quoted(f'{field}={extra}')}. If not, give it a name less alike"
                )
        for field in filter(absent.__contains__, layout.required):
            has = listing(filter(None, self.headers), most=20)
            option = printable(layout.option_for(field))
            hint = f"Name it with --column {option}=HEADER{_HINTS.get(field, '')}"
            need = f"the {layout.table} need a column {quoted(field)}"
            yield f"{need}, and this header has {has}. {hint}"

    def _repeats(self, extra: str, field: str) -> bool:
        """Return True for `memory (%)` beside `memory (GB)`, unless the user chose exactly that."""
        header = self.header(field)
        if header in self.layout.chosen(field):
            return extra == header
        return folded(extra) == folded(header)

    def _skip(self, above: Sequence[Row], header_line: int) -> None:
        """Skip a title, but not data: sorting a sheet can carry its header down."""
        if not above:
            return
        line, cells = above[-1]
        filled = {f: cells[i] for f, i in self._positions.items() if i < len(cells) and cells[i]}
        full = len(filled) >= max(2, len(self._positions.keys() - {"size", "via", "apart"}))
        numeric = text_of(filled.get("capacity", "0"))[:1].isdigit()
        if line == header_line - 1 and full and numeric:
            raise InputError(
                f"{self.grid.place(line)}: this looks like data, but is above the header. "
                "Move the header to the top or, if this is a title, put an empty row under it"
            )
        self.notes.add(self.name, f"skipped {counted(len(above), 'row')} above the header")

    def _fill(self, header: Sequence[str], rows: Iterable[Row]) -> list[str]:
        width = max(i for i, cell in enumerate(header) if cell) + 1
        takers = [(cells.append, position) for position, cells in self._columns.items()]
        gaps = [i for i in range(width) if not header[i]]
        problems: list[str] = []
        longer: list[int] = []  # lines that fill every column, and go on with blanks
        for line, cells in rows:
            if gaps or len(cells) != width:
                if len(cells) > len(header) and cells[width - 1]:
                    longer.append(line)
                cells = [*cells, *[""] * (width - len(cells))]
                held = [i for i in (*gaps, *range(width, len(cells))) if cells[i]]
                self._unheaded.update(i for i in held if not self._is_index(cells, i))
                if self.grid.delimiter and any(cells[width:]) and len(problems) <= MOST_PROBLEMS:
                    problems.append(
                        f"{self.grid.place(line)}: more cells than the header has columns. "
                        f"Put quotes around a value that holds {quoted(self.grid.delimiter)}"
                    )
            self._lines.append(line)
            for take, position in takers:
                take(cells[position])
        if self.grid.delimiter == "," and 0 < len(longer) < len(self) and not problems:
            doubt = "more commas than the header has. If a number holds one, put quotes around it"
            self.notes.add(self.grid.place(longer[0]), doubt)
        return problems

    def _is_index(self, cells: Sequence[Cell], position: int) -> bool:
        """Return whether a cell is the row number that pandas writes under an empty header."""
        text = text_of(cells[position])
        if not self._lines:
            self._first_index = int(text == "1")
        return not any(cells[:position]) and text == str(self._first_index + len(self))


def _header_index(grid: Grid, top: Sequence[Row], layout: Layout) -> int:
    """Find the first row with all that is required or, to word the error, the nearest to it."""
    if grid.noun == "record":
        return 0
    found = [layout.find(list(map(text_of, cells))) for _, cells in top]
    if not any(found):
        raise InputError(
            f"{grid.name}: found no header row. The {layout.table} have: "
            f"{listing(layout.fields)}. Name other headers with --column FIELD=HEADER"
        )
    # Two names at least, so that a title such as `Name: Q3 moves` is not taken for the header.
    scores = [(len(f.keys() & set(layout.required)), min(len(f), 2)) for f in found]
    return scores.index(max(scores))
