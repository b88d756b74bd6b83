"""Large, tidy JSON at C speed. Anything else gives None, and goes to the careful parser.

msgspec keeps the last of two equal keys without a word. So the quotes in the text are counted:
there are two for each key and string that was kept, unless one was dropped or holds a quote.
"""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import chain
from operator import attrgetter, countOf
from types import GenericAlias
from typing import Any

import msgspec
from msgspec import Raw, Struct, field

from ..data import limits
from ..data.text.problems import MISSING
from ..data.validation.documents import Columns
from ..errors import InputError
from .json_text import parse_value

_Id = str | int
_ABSENT: Any = MISSING
_ID_KEYS = ("id", "item", "from", "to")
_BATCH_BYTES = 2**18
_END_OF_ROW = re.compile(rb"(?<=\})\s*,")
_UNTIDY = (msgspec.DecodeError, UnicodeDecodeError, RecursionError, ArithmeticError, InputError)


class _Row(Struct, gc=False, forbid_unknown_fields=True):
    pass


class _Warehouse(_Row):
    id: _Id
    capacity: Any


class _Item(_Row):
    id: _Id
    source: _Id = field(name="from")
    target: _Id = field(name="to")
    size: Any = _ABSENT
    via: tuple[str, ...] = _ABSENT


class _Move(_Row):
    item: _Id
    source: _Id = field(name="from", default=_ABSENT)
    target: _Id = field(name="to", default=_ABSENT)
    round: int = _ABSENT


class _PlainItem(_Row):
    id: str
    source: str = field(name="from")
    target: str = field(name="to")


class _PlainMove(_PlainItem):
    id: str = field(name="item")


_ROWS: dict[str, type[Struct]] = {"warehouses": _Warehouse, "items": _Item, "moves": _Move}
_PLAIN_ROWS: dict[str, type[Struct]] = {"items": _PlainItem, "moves": _PlainMove}


def document(data: bytes, tables: Sequence[str]) -> dict[str, Any] | None:
    """Parse an object, with each of its `tables` as `Columns`."""
    values: dict[str, Any] = {}
    quotes = 0
    try:
        for key, raw in msgspec.json.decode(data, type=dict[str, Raw]).items():
            if key in tables:
                values[key], strings = _plain_columns(raw, key) or _columns(raw, key)
                quotes += 2 + 2 * strings
            else:
                [values[key]] = parse_value(b"[%b]" % bytes(raw), key)
                quotes += 2 + bytes(raw).count(b'"')
    except _UNTIDY:
        return None
    is_all_kept = quotes == data.count(b'"')
    return values if is_all_kept else None


def _plain_columns(rows: Raw, table: str) -> tuple[Columns, int] | None:
    """Take apart rows of three strings and no more, where there is nothing to count or convert."""
    if table not in _PLAIN_ROWS:
        return None
    ids: list[str] = []
    sources: list[str] = []
    targets: list[str] = []
    try:
        for batch in _batches(rows, _PLAIN_ROWS[table]):
            ids += [each.id for each in batch]
            sources += [each.source for each in batch]
            targets += [each.target for each in batch]
    except msgspec.ValidationError:
        return None
    cells = {"id" if table == "items" else "item": ids, "from": sources, "to": targets}
    return Columns(len(ids), cells, may_have_gaps=False), 6 * len(ids)


def _columns(rows: Raw, table: str) -> tuple[Columns, int]:
    """Take rows apart, and count the keys and strings that they had."""
    fields = msgspec.structs.fields(_ROWS[table])
    cells: dict[str, list[Any]] = {each.encode_name: [] for each in fields}
    strings = length = 0
    for batch in _batches(rows, _ROWS[table]):
        length += len(batch)
        for each in fields:
            values = list(map(attrgetter(each.name), batch))
            kinds = set(map(type, values))
            absent = values.count(MISSING) if type(MISSING) in kinds else 0
            strings += len(values) - absent + _strings_in(values, kinds)
            if int in kinds and each.encode_name in _ID_KEYS:
                values = [value if value is MISSING else str(value) for value in values]
            cells[each.encode_name] += values
    given = {key: column for key, column in cells.items() if any(c is not MISSING for c in column)}
    return Columns(length, given), strings


def _strings_in(values: list[Any], kinds: set[type]) -> int:
    """Count the strings in these values, and in their keys and parts."""
    count = countOf(map(type, values), str) if str in kinds else 0
    if kinds & {dict, tuple}:
        parts = (
            chain(v, v.values()) if type(v) is dict else v
            for v in values
            if type(v) in (dict, tuple)
        )
        inner = list(chain.from_iterable(parts))
        count += _strings_in(inner, set(map(type, inner)))
    return count


def _batches(rows: Raw, row: type) -> Iterator[list[Any]]:
    """Decode a long list as short ones, to save memory. A cut inside a string is invalid JSON."""
    decode = msgspec.json.Decoder(GenericAlias(list, row), float_hook=Decimal).decode
    text, start, opening = memoryview(rows), 0, b""
    while cut := _END_OF_ROW.search(text, start + _BATCH_BYTES):
        yield decode(b"".join((opening, text[start : cut.start()], b"]")))
        start, opening = cut.end(), b"["
    yield decode(opening + text[start:])


def within_limits(data: bytes, name: str, tables: Sequence[str]) -> None:
    """Refuse too much JSON, before any of it becomes objects."""
    if len(data) <= min(limits.MOST_ROWS.values()):
        return
    containers = data.count(b"{") + data.count(b"[")
    limits.within(containers, limits.MOST_JSON_CONTAINERS, "objects and lists", name)
    if len(data) > limits.MOST_JSON_VALUES:
        limits.within(data.count(b","), limits.MOST_JSON_VALUES, "values", name)
    for table in tables:
        if containers > limits.MOST_ROWS[table]:
            limits.within(_row_count(data, name, table), limits.MOST_ROWS[table], table, name)


def _row_count(data: bytes, name: str, table: str) -> int:
    """Count rows however they are spelt, each as an object with no fields, to save memory."""
    rows = GenericAlias(list, msgspec.defstruct("Row", [], gc=False))
    outline = msgspec.defstruct("Outline", [(table, rows, [])])
    try:
        return len(getattr(msgspec.json.decode(data, type=outline), table))
    except msgspec.ValidationError as error:
        raise InputError(f"{name}: {table} must be a list of objects: {error}") from None
    except _UNTIDY:
        return data.count({"items": b'"from"', "warehouses": b'"capacity"'}.get(table, b'"item"'))
