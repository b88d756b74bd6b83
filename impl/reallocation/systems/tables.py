"""A file that a system printed, as JSON documents or as a table with known headers."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from itertools import islice
from typing import TypeVar

import msgspec

from ..data.text.problems import Unreadable, refuse
from ..data.text.quoting import counted, listing, printable, quoted
from ..data.validation.spelling import all_words_of
from ..errors import InputError
from ..files.file import File
from ..files.tables.grid import Cell, Grid, Typed
from ..files.tables.headers import Layout, blanked, usual_names
from ..files.tables.sheet_cells import FALSE, TRUE
from ..files.tables.text import text_grid
from .aligned import aligned

FROM, TO = (tuple(usual_names(end, "moves")) for end in ("from", "to"))

_Document = TypeVar("_Document")
_LAST_HEADER = 30
_DOCUMENT = re.compile(r'(?:^|(?<=\r))[ \t]*(?=\{\s*"[^"]|\[\s*[]{])', re.MULTILINE)
_DELIMITER = re.compile(r"[,;\t|│]")
_WHOLE = re.compile(r"([0-9]{1,18})(?:[.,]00?)?")
_FRACTION = re.compile(r"[0-9]{1,9}\.[0-9]{1,2}")
_GROUPED = re.compile(r"([1-9][0-9]{0,2}([.,'’\s])[0-9]{3}(?:\2[0-9]{3}){0,4})(?:[.,]00?)?")
_TRUTHS = {"true": True, "1": True, "false": False, "0": False, "": False}


class CellError(InputError):
    """A cell is empty, absent or unreadable, which may not matter."""


@dataclass(frozen=True, eq=False)
class Form:
    """The columns of a table. A workbook has it in the sheet called `name`, or in its only one.

    `advice` says how to get the table with its header.
    """

    name: str
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()
    other_names: Mapping[str, Sequence[str]] = field(default_factory=dict)
    advice: str = "Keep the row of headers"

    def column_of(self, header: str) -> str | None:
        return self._columns.get(spelt(header))

    def find(self, header: Sequence[str]) -> dict[str, int]:
        """Give the position of each column, or nothing if a required one is absent."""
        found = {name: i for i, name in enumerate(map(self.column_of, header)) if name}
        return found if found.keys() >= set(self.required) else {}

    def __str__(self) -> str:
        return f"{self.name} ({', '.join(self.required)})"

    @cached_property
    def _columns(self) -> dict[str, str]:
        return {
            spelt(name): column
            for column in (*self.optional, *self.required)
            for name in (column, *self.other_names.get(column, ()))
        }


@dataclass(frozen=True, kw_only=True)
class _OwnLayout(Layout):
    """Finds a system's own headers, and none of those that we know tables by."""

    form: Form

    def find(self, header: Sequence[str]) -> dict[str, int]:
        return self.form.find(header)


@dataclass(slots=True)
class Row:
    """Cells by the column names of a `Form`. `row[column]` is "" if the cell is absent or empty."""

    place: str
    cells: Mapping[str, Cell]

    def __getitem__(self, column: str) -> str:
        text = _shown(self.cells.get(column, ""))
        if isinstance(text, Unreadable):
            raise self._bad(column, text.cause)
        return text

    def text(self, column: str) -> str:
        if not (text := self[column]):
            raise self._bad(column, "is empty" if column in self.cells else "is missing")
        return text

    def whole(self, column: str) -> int:
        """A number that the system gives whole, so that the mark in `8.192` is for thousands."""
        text, cell = self.text(column), self.cells[column]
        if isinstance(cell, Typed) and isinstance(cell.amount, int) and not cell.unit:
            text = str(cell.amount)
        if number := _WHOLE.fullmatch(text) or _GROUPED.fullmatch(text):
            return int(re.sub(r"\D", "", number[1]))
        raise self._bad(column, f"must be a whole number, not {quoted(text)}")

    def number(self, column: str) -> int | Decimal:
        """Read a whole number, or a fraction with a point, as the CPUs of a container may be."""
        return Decimal(self[column]) if _FRACTION.fullmatch(self[column]) else self.whole(column)

    def choice(self, column: str, words: Sequence[str]) -> str:
        text = self.text(column)
        for word in words:
            if word.casefold() == text.casefold():
                return word
        raise self._bad(column, f"must be one of {listing(words)}, not {quoted(text)}")

    def flag(self, column: str) -> bool:
        if (truth := _TRUTHS.get(self[column].casefold())) is None:
            raise self._bad(column, f"must be True or False, not {quoted(self[column])}")
        return truth

    def _bad(self, column: str, cause: str) -> CellError:
        return CellError(f"{self.place}, column {column}: {cause}")


class Export:
    """One file that a system printed, or that its user wrote. `ignored` headers are left out."""

    def __init__(self, file: File, ignored: Sequence[str] = ()) -> None:
        self.ignored = ignored
        self.file, self.name, self._notes = file, file.name, file.notes
        self._text = "" if file.is_workbook else file.data.decode()
        self.lines = self._text.splitlines()

    @cached_property
    def documents(self) -> list[tuple[str, object]]:
        """Each JSON document that starts a line, with the text that stands above it."""
        if self.lines and len(_DELIMITER.findall(self.lines[0])) > 2 and not self.file.is_json:
            return []  # a table, in which a cell of several lines may hold anything
        text, found, end = self._text, [], 0
        decoder = json.JSONDecoder(object_pairs_hook=_without_repeats)
        while start := _DOCUMENT.search(text, end):
            title = text[end : start.end()]
            try:
                document, end = decoder.raw_decode(text, start.end())
                msgspec.json.decode(text[start.end() : end])  # refuses NaN, and half a character
            except (ValueError, RecursionError, msgspec.DecodeError) as error:
                cause = printable(str(error))
                raise InputError(f"{self.name}: not valid JSON, or cut off: {cause}") from None
            found.append((title, document))
        if found and re.search(r'[{}"]', text[end:]):
            raise InputError(f"{self.name}: not valid JSON: more follows the end of the document")
        return found

    @cached_property
    def document(self) -> object:
        """The file's only JSON document, or None."""
        if len(self.documents) > 1:
            raise InputError(f"{self.name}: this holds several JSON documents. Give a file to each")
        return self.documents[0][1] if self.documents else None

    def object_with(self, *keys: str) -> dict[str, object] | None:
        """The document, if it is an object with one of these keys."""
        document = self.document
        return document if isinstance(document, dict) and document.keys() & keys else None

    def typed(self, document: object, kind: type[_Document], place: str = "") -> _Document:
        try:
            return msgspec.convert(document, kind, strict=False)
        except msgspec.ValidationError as error:
            raise InputError(f"{place or self.name}: {printable(str(error))}") from None

    def table(self, form: Form) -> list[Row]:
        """Read a table that the user made. A column that is not used gets a note."""
        rows = self.rows(form, is_by_hand=True)
        if rows is None:
            raise self.lacks(form)
        return rows

    def lacks(self, *forms: Form) -> InputError:
        """Make the error for a file that is none of these tables, by the one that it is nearest."""
        top = [] if self.documents else [line[:5000] for line in self.lines[:_LAST_HEADER]]
        splits = [*map(_DELIMITER.split, top), *map(str.split, top)]
        present = {}
        for form in forms:
            rows = islice(self._grid(form, is_by_hand=True).rows, _LAST_HEADER)
            headers = map(self._header, [*(cells for _, cells in rows), *splits])
            columns = ({*map(form.column_of, header)} - {None} for header in headers)
            present[form] = max(columns, key=len, default=set())
        form = max(forms, key=lambda each: len(present[each]))
        missing = [quoted(column) for column in form.required if column not in present[form]]
        if missing and len(present[form]) >= min(2, len(forms)):
            return InputError(f"{self.name}: {form.name} needs a column {listing(missing)}. Add it")
        wanted = f" with the columns of {form}" if len(forms) == 1 else ""
        return InputError(f"{self.name}: found no header{wanted}. {form.advice}")

    def rows(self, form: Form, *, is_by_hand: bool = False) -> list[Row] | None:
        """Read the rows below the first line that has the required headers, if there is one."""
        table = self._grid(form, is_by_hand)
        for skipped, (_, cells) in enumerate(islice(table.rows, _LAST_HEADER)):
            if form.find(header := self._header(cells)):
                if skipped:
                    self._notes.add(
                        self.name, f"skipped {counted(skipped, 'row')} above the header"
                    )
                unused = [quoted(each) for each in header if each and not form.column_of(each)]
                if unused and is_by_hand:
                    self._notes.add(self.name, f"columns not used: {listing(unused)}")
                return list(_rows_below(header, form, table))
        return None

    def _header(self, cells: Sequence[Cell]) -> Sequence[str]:
        texts = [text if isinstance(text := _shown(cell), str) else "" for cell in cells]
        return blanked(texts, self.ignored)

    def _grid(self, form: Form, is_by_hand: bool) -> Grid:
        if self.documents:
            wrapper = self.object_with("data")  # as Proxmox's API has it
            records = _records(wrapper["data"] if wrapper else self.document)
            return Grid(self.name, self._notes, records, "record")
        for number, line in enumerate(() if is_by_hand else self.lines[:_LAST_HEADER]):
            if not _DELIMITER.search(line) and form.find(line.split()):
                return Grid(self.name, self._notes, aligned(self.lines, number, self.name), "line")
        if not self.file.is_workbook:
            return text_grid(self.file, _OwnLayout("items", (), form=form))
        titles = self.file.workbook.titles
        for title in titles:
            name = title.strip().casefold().removeprefix("tab")  # older RVTools has `tabvInfo`
            if name == form.name.casefold() or len(titles) == 1:
                return self.file.workbook.grid(title)
        return Grid(self.name, self._notes, iter(()), "row")


def sorted_out(
    files: Sequence[Export], required: Sequence[Form], optional: Sequence[Form] = ()
) -> dict[Form, list[Row]]:
    """The rows of each form, from whichever file has them."""
    forms = (*required, *optional)
    tables: dict[Form, list[Row]] = {}
    for file in files:
        own = {form: rows for form in forms if (rows := file.rows(form)) is not None}
        if not own:
            raise file.lacks(*forms)
        refuse(f"{file.name}: this is a second {form.name}" for form in own if form in tables)
        tables |= own
    refuse(f"none of the files is {form}" for form in required if form not in tables)
    return tables


def spelt(header: str) -> str:
    """Give a header's letters, whatever their case and spacing. `# Memory` is not `Memory`."""
    return all_words_of(header.replace("#", "number ")).replace(" ", "")


def _shown(cell: Cell) -> str | Unreadable:
    if isinstance(cell, Typed):
        return cell.shown
    return str(cell is TRUE) if cell in (TRUE, FALSE) else cell


def _rows_below(header: Sequence[str], form: Form, table: Grid) -> Iterator[Row]:
    positions = form.find(header)
    for position, column in enumerate(map(form.column_of, header)):
        if column and positions[column] != position:
            both = f"{quoted(header[position])} and {quoted(header[positions[column]])}"
            raise InputError(f"{table.name}: {both} may each be '{column}'. Rename one")
    for number, cells in table.rows:
        if table.delimiter and any(cells[len(header) :]):
            raise InputError(f"{table.place(number)}: more cells than the header has columns")
        held = {column: cells[i] if i < len(cells) else "" for column, i in positions.items()}
        yield Row(table.place(number), held)


def _records(document: object) -> Iterator[tuple[int, list[str]]]:
    """A list of objects as a table, whose header has the keys of them all."""
    if isinstance(document, list) and all(isinstance(record, dict) for record in document):
        keys = list({key: None for record in document for key in record})
        yield 0, keys
        for number, record in enumerate(document, start=1):
            yield number, ["" if (cell := record.get(key)) is None else str(cell) for key in keys]


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    if len(fields := dict(pairs)) < len(pairs):
        raise ValueError("an object has one key twice")
    return fields
