"""The sheets of an .xlsx workbook as rows of cells."""

import io
import zipfile
from bisect import bisect
from collections.abc import Iterator
from contextlib import contextmanager
from operator import itemgetter
from xml.etree.ElementTree import Element

from ...data import limits
from ...data.text.notes import Notes
from ...data.text.problems import Unreadable
from ...data.text.quoting import listing, quoted
from ...data.validation.spelling import ITEM_NOUNS, PLACE_NOUNS
from ...errors import InputError, MissingExtraError
from .grid import Cell, Grid, Row
from .headers import Layout
from .sheet_cells import XML, CellReader

_OTHER_TITLES = {"items": ITEM_NOUNS, "warehouses": PLACE_NOUNS, "moves": ("target", "plan")}
_MERGED = Unreadable("the cell is merged with one above. Unmerge them, and fill in each")


class Workbook:
    def __init__(self, data: bytes, name: str, notes: Notes) -> None:
        self._name, self._notes = name, notes
        if b"application/vnd.oasis.opendocument" in data[:200]:
            raise InputError(f"{name}: this is an OpenDocument file: save it as .xlsx or CSV")
        with self._reading():
            _refuse_a_bomb(data, name)
            self._open(data)

    @property
    def titles(self) -> list[str]:
        return list(self._sheets)

    def grid(self, title: str) -> Grid:
        with self._reading():
            name = f"{self._name}, sheet {quoted(title)}"
            merges: list[str] = []
            rows = list(self._rows(title, name, merges))
            _mark_merged(rows, merges, name)
        return Grid(name, self._notes, iter(rows), "row")

    def _open(self, data: bytes) -> None:
        try:
            import defusedxml  # type: ignore[import-untyped,unused-ignore]  # noqa: F401
            import openpyxl  # noqa: F401  # finds defusedxml, and then expands no entities
        except ImportError:
            raise MissingExtraError("Reading a workbook", "xlsx") from None
        from openpyxl.reader.excel import ExcelReader
        from openpyxl.xml.constants import SHARED_STRINGS

        reader = ExcelReader(io.BytesIO(data), read_only=True, keep_links=False)
        reader.read_manifest()
        reader.read_workbook()
        self._archive, parts = reader.archive, reader.valid_files
        self._sheets: dict[str, str] = {
            sheet.name: link.target
            for sheet, link in reader.parser.find_sheets()
            if link.target in parts and "chartsheet" not in link.Type
        }
        shared = reader.package.find(SHARED_STRINGS)  # type: ignore[no-untyped-call,unused-ignore]
        strings = self._elements(shared.PartName[1:], "si") if shared else ()
        settings = self._archive.read(reader.parser.workbook_part_name)
        self._cells = CellReader(self._archive, strings, settings)

    def table(self, layout: Layout, *, or_only_sheet: bool) -> Grid:
        """Give the sheet of the items, the warehouses or the moves. Note those of no table."""
        table = layout.table
        chosen = self._titled(table)
        if or_only_sheet and not self._called(table[:-1]):
            filled = list(filter(self._is_filled, self._sheets))
            chosen = filled if len(filled) == 1 else chosen
        for title in filter(self._is_filled, self._called("target")):
            self._doubt_the_targets(title, layout, chosen)
        if len(chosen) != 1:
            has = listing(map(quoted, self._sheets))
            is_half = len(self._sheets) == 1 and not or_only_sheet
            hint = ". Or give --warehouses FILE" if is_half else ""
            raise InputError(f"{self._name}: needs one sheet named '{table}', and has {has}{hint}")
        tables = (chosen, *map(self._titled, _OTHER_TITLES))
        others = (title for title in self._sheets if [title] not in tables)
        if unused := listing(map(quoted, filter(self._is_filled, others))):
            self._notes.add(self._name, f"sheets not used: {unused}")
        return self.grid(chosen[0])

    def _doubt_the_targets(self, title: str, layout: Layout, chosen: list[str]) -> None:
        """Speak up if the targets would come from elsewhere than the sheet of that name."""
        if "to" in layout.required and [title] != chosen:
            doubt = f"the sheet {quoted(title)} does not give the targets: the items do"
            self._notes.add(self._name, doubt)
        elif layout.is_targets and (rival := next((t for t in chosen if t != title), None)):
            raise InputError(
                f"{self._name}: the targets may be the sheet {quoted(title)} or {quoted(rival)}. "
                "Save them as a file of their own"
            )

    def _titled(self, table: str) -> list[str]:
        return self._called(table[:-1]) or self._called(*_OTHER_TITLES[table])

    def _called(self, *nouns: str) -> list[str]:
        return [t for t in self._sheets if t.strip().casefold().removesuffix("s") in nouns]

    def _is_filled(self, title: str) -> bool:
        with self._reading():
            cells = self._elements(self._sheets[title], "c")
            return any(self._cells.read(cell, 1) for cell in cells)

    def _elements(self, part: str, *tags: str) -> Iterator[Element]:
        from defusedxml.ElementTree import iterparse  # type: ignore[import-untyped,unused-ignore]

        wanted = {XML + tag for tag in tags}
        with self._archive.open(part) as stream:
            for _, element in iterparse(stream):
                if element.tag in wanted:
                    yield element
                    element.clear()

    def _rows(self, title: str, name: str, merges: list[str]) -> Iterator[Row]:
        """Give a sheet's rows. Only cells that hold something count, not their formatting."""
        from openpyxl.utils import column_index_from_string

        number = total = 0
        for element in self._elements(self._sheets[title], "row", "mergeCell"):
            if element.tag == XML + "mergeCell":
                merges.append(element.attrib["ref"])
                continue
            number = int(float(element.get("r", number + 1)))
            doubt = "is hidden, but counts" if element.get("hidden") in ("1", "true") else None
            cells: list[Cell] = []
            column = 0
            for each in element.iterfind(XML + "c"):
                letters = each.get("r", "").rstrip("0123456789")
                column = column_index_from_string(letters) if letters else column + 1
                doubt = doubt or self._cells.doubt(each)
                if cell := self._cells.read(each, column):
                    limits.within(column, limits.MOST_SHEET_COLUMNS, "columns", name)
                    cells += [""] * (column - len(cells))
                    cells[column - 1] = cell
            if cells:
                total += len(cells)
                limits.within(number, limits.MOST_SHEET_ROWS, "rows", name)
                limits.within(total, limits.MOST_SHEET_CELLS, "cells", name)
                if doubt:
                    cause = f"this row, and perhaps others, {doubt}"
                    self._notes.add(f"{name}, row {number}", cause, once_in=name)
                yield number, cells

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except (InputError, MissingExtraError, MemoryError):
            raise
        except Exception as error:  # a damaged file raises errors of every kind
            cause = "not an .xlsx workbook, or damaged or cut off"
            raise InputError(f"{self._name}: {cause}: {quoted(str(error))}") from error


def _refuse_a_bomb(data: bytes, name: str) -> None:
    """Unpack and count, keeping nothing: the sizes that an archive declares may be false."""
    most = max(limits.ALWAYS_UNPACKED, limits.MOST_UNPACKED_PER_BYTE * len(data))
    most, unpacked = min(most, limits.LARGEST_UNPACKED), 0
    unit = "bytes unpacked, for a workbook of this size"
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        limits.within(sum(part.file_size for part in archive.infolist()), most, unit, name)
        for part in archive.infolist():
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile("unusual compression")
            part.file_size = 2 * most
            with archive.open(part) as stream:
                while chunk := stream.read(2**20):
                    unpacked += len(chunk)
                    limits.within(unpacked, most, unit, name)


def _mark_merged(rows: list[Row], merges: list[str], name: str) -> None:
    """Mark cells merged with one above. Their value may be that of each row, or the total."""
    from openpyxl.utils import range_boundaries

    marked = 0
    for merge in merges:
        left, top, right, bottom = (edge or 0 for edge in range_boundaries(merge))
        for at in range(*(bisect(rows, number, key=itemgetter(0)) for number in (top, bottom))):
            number, old = rows[at]
            cells = [*old, *[""] * (right - len(old))]
            cells[left - 1 : right] = [_MERGED] * (right - left + 1)
            rows[at] = number, cells
            marked += len(cells)
            limits.within(marked, limits.MOST_SHEET_CELLS, "cells", name)
