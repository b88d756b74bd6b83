"""A JSON list of records as rows of cells. Their keys are the header."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import chain
from typing import Any

from ...data import limits
from ...data.amounts import as_amount
from ...data.text.problems import Unreadable
from ...data.text.quoting import quoted
from ...data.validation.values import as_id, shown
from ...errors import InputError
from .. import json_text
from ..file import File
from .grid import Cell, Grid, Row, Typed, text_of
from .headers import Layout


def records_grid(file: File, layout: Layout) -> Grid:
    data, name = file.data, file.name
    limits.within(data.count(b"{"), limits.MOST_ROWS[layout.table], layout.table, name)
    values = json_text.parse_value(data, name)
    if layout.table == "moves" and not any(isinstance(value, dict | list) for value in values):
        values = [{"item": value} for value in values]
    return Grid(name, file.notes, _rows(values, name, layout), "record")


def _rows(records: list[Any], name: str, layout: Layout) -> Iterator[Row]:
    for number, record in enumerate(records, start=1):
        if not isinstance(record, dict):
            raise InputError(f"{name}, record {number}: must be an object, not {shown(record)}")
        for key in getattr(record, "repeated", ()):
            raise InputError(f"{name}, record {number}: duplicate key {quoted(key)}")
    keys = list(dict.fromkeys(chain.from_iterable(records))) or list(layout.required)
    limits.within(len(keys), limits.MOST_SHEET_COLUMNS, "different keys", name)
    yield 0, [key.strip() for key in keys]
    for number, record in enumerate(records, start=1):
        if any(cells := [_cell(record.get(key)) for key in keys]):
            yield number, cells


def _cell(value: object) -> Cell:
    """Make a cell of a value. pandas writes a missing one as null, and Python as NaN."""
    if isinstance(value, str):
        return value.strip()
    if value is None or (isinstance(value, float) and value != value):
        return ""
    if isinstance(value, int | Decimal) and not isinstance(value, bool):
        return Typed(as_id(value), as_amount(value))
    if isinstance(value, list):
        names = [text_of(_cell(each)) for each in value if not isinstance(each, list)]
        if len(names) == len(value) and all(name and "|" not in name for name in names):
            return "|".join(names)
    return Unreadable(f"must be text or a number, not {shown(value)}")
