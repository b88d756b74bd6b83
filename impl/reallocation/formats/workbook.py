"""The sheets of an .xlsx workbook as rows of cells."""

import io
import re
import warnings
import zipfile
from bisect import bisect
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from functools import cached_property
from operator import itemgetter
from typing import Any

from ..data.names import listing, quoted
from ..data.validation import Unreadable
from ..errors import InputError, MissingExtraError
from . import limits
from .table import Cell, Grid, Row

_UNSAVED = Unreadable("a formula with no saved value: open the workbook and save it again")
_MERGED = Unreadable("the cell is merged with one above. Unmerge them, and fill in each")
_MERGE = re.compile(rb"""mergeCell\s+ref=["']([A-Z]+\d+:[A-Z]+\d+)""")


class Workbook:
    def __init__(self, data: bytes, name: str) -> None:
        self._data, self._name = data, name
        with self._reading():
            _refuse_a_bomb(data, name)
            self._formulas = self._open(data_only=False)

    def grid(self, table: str, *, or_only_sheet: bool = False) -> Grid:
        titles: list[str] = [sheet.title for sheet in self._formulas.worksheets]
        named = [title for title in titles if title.strip().casefold() in (table, table[:-1])]
        chosen = named or (titles if or_only_sheet else [])
        if len(chosen) != 1:
            has = listing(map(quoted, titles))
            raise InputError(f"{self._name}: needs one sheet named '{table}', and has {has}")
        name = f"{self._name}, sheet {quoted(chosen[0])}"
        with self._reading():
            rows = list(_rows(self._formulas[chosen[0]], name))
            if any(cell is _UNSAVED for _, cells in rows for cell in cells):
                rows = list(_with_results(rows, _raw_rows(self._results[chosen[0]], name)))
            rows = [row for row in rows if any(row[1])]
            _mark_merged(rows, self._formulas[chosen[0]], name)
        return Grid(name, iter(rows), None)

    @cached_property
    def _results(self) -> Any:
        """openpyxl gives formulas or their results, and in the latter a missing one looks empty."""
        return self._open(data_only=True)

    def _open(self, data_only: bool) -> Any:
        try:
            import defusedxml  # type: ignore[import-untyped,unused-ignore]  # noqa: F401
            from openpyxl import load_workbook  # finds defusedxml, and then expands no entities
        except ImportError:
            raise MissingExtraError("Reading a workbook", "xlsx") from None
        file = io.BytesIO(self._data)
        return load_workbook(file, read_only=True, data_only=data_only, keep_links=False)

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # of styles and extensions, which hold no data
                yield
        except (InputError, MissingExtraError, MemoryError):
            raise
        except Exception as error:  # on a damaged file, openpyxl raises errors of every kind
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


def _raw_rows(sheet: Any, name: str) -> Iterator[tuple[int, Any]]:
    sheet.reset_dimensions()  # some writers declare too few rows, and openpyxl would stop there
    cells = 0
    for number, row in enumerate(sheet.iter_rows(), start=1):
        cells += len(row)
        limits.within(number, limits.MOST_SHEET_ROWS, "rows", name)
        limits.within(len(row), limits.MOST_SHEET_COLUMNS, "columns", name)
        limits.within(cells, limits.MOST_SHEET_CELLS, "cells", name)
        if row:
            yield number, row


def _rows(sheet: Any, name: str) -> Iterator[Row]:
    for number, row in _raw_rows(sheet, name):
        yield number, [_UNSAVED if cell.data_type == "f" else _text(cell) for cell in row]


def _with_results(rows: list[Row], results: Iterator[tuple[int, Any]]) -> Iterator[Row]:
    for (number, cells), (_, saved) in zip(rows, results, strict=True):
        pairs = zip(cells, saved, strict=True)
        yield number, [_text(s) if c is _UNSAVED and _is_saved(s) else c for c, s in pairs]


def _mark_merged(rows: list[Row], sheet: Any, name: str) -> None:
    """A value merged over several rows may be that of each or their total, and reads as empty."""
    from openpyxl.utils import range_boundaries

    with sheet._get_source() as xml:  # a read-only sheet has no other way to its merges
        merges = _MERGE.findall(xml.read())
    marked = 0
    for merge in merges:
        left, top, right, bottom = (edge or 0 for edge in range_boundaries(merge.decode()))
        for at in range(*(bisect(rows, number, key=itemgetter(0)) for number in (top, bottom))):
            number, old = rows[at]
            cells = [*old, *[""] * (right - len(old))]
            cells[left - 1 : right] = [_MERGED] * (right - left + 1)
            rows[at] = number, cells
            marked += len(cells)
            limits.within(marked, limits.MOST_SHEET_CELLS, "cells", name)


def _is_saved(cell: Any) -> bool:
    return cell.value is not None or cell.data_type == "str"  # the result "" has only a type


def _text(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        return ""
    if cell.data_type == "e":
        return Unreadable(f"the cell holds the error {quoted(str(value))}")
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, bool) or not isinstance(value, int | float):
        kind = "a truth value" if isinstance(value, bool) else "a date or time"
        return Unreadable(f"the cell holds {kind}, {value}. Format it as text and type it again")
    if isinstance(value, float) and not value.is_integer():
        return repr(value)
    if isinstance(value, float) and abs(value) >= 2**53:
        if float(digits := f"{value:.15g}") != value:
            return Unreadable("a cell keeps 15 digits. Format it as text and type it again")
        value = int(Decimal(digits))
    shown = cell.number_format  # under the format 000, the number 7 is the id 007
    return str(int(value)).zfill(len(shown) if set(shown) == {"0"} else 0)
