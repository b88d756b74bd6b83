"""Large, tidy JSON at C speed. Anything else gives None, and goes to the careful readers.

msgspec keeps the last of two equal keys without a word. So the quotes in the text are counted:
there are two for each key and string that was kept, unless one was dropped or holds a quote.
"""

import re
from collections.abc import Iterator
from operator import attrgetter, countOf
from typing import Any, Literal

import msgspec
from msgspec import UNSET, Raw, Struct, UnsetType, field

from ..answer import Answer, Moves
from ..data.validation import Columns, are_ids

_Id = str | int
_ID_KEYS = ("id", "item", "source", "target")
_DEFAULTS = {"size": 1, "via": ()}
_BATCH_BYTES = 2**18
_END_OF_ROW = re.compile(rb"(?<=\})\s*,")
_UNTIDY = (msgspec.DecodeError, UnicodeDecodeError, RecursionError)


class _Warehouse(Struct, gc=False, forbid_unknown_fields=True):
    id: _Id
    capacity: int


class _Item(Struct, gc=False, forbid_unknown_fields=True):
    id: _Id
    source: _Id = field(name="from")
    target: _Id = field(name="to")
    size: int | UnsetType = UNSET
    via: tuple[str, ...] | UnsetType = UNSET


class _Instance(Struct, forbid_unknown_fields=True):
    warehouses: Raw
    items: Raw
    max_moves: int | UnsetType | None = UNSET
    version: Literal[1] | UnsetType = UNSET


class _Move(Struct, gc=False, forbid_unknown_fields=True):
    item: _Id
    source: _Id | UnsetType = field(name="from", default=UNSET)
    target: _Id | UnsetType = field(name="to", default=UNSET)


class _Plan(Struct, forbid_unknown_fields=True):
    verdict: Literal["feasible"]
    moves: Raw
    version: Literal[1] | UnsetType = UNSET
    method: str | UnsetType = UNSET
    guarantee: str | UnsetType = UNSET


def instance_columns(data: bytes) -> Columns | None:
    try:
        document = msgspec.json.decode(data, type=_Instance)
        tally = _Tally(document)
        names, capacities = tally.columns(document.warehouses, _Warehouse)
        ids, sources, targets, sizes, via = tally.columns(document.items, _Item)
    except _UNTIDY:
        return None
    if data.count(b'"') != 2 * (tally.strings + sum(map(len, via))):
        return None
    limit = None if document.max_moves is UNSET else document.max_moves
    return Columns(
        names, capacities, ids, sources, targets, sizes, via if any(via) else None, limit
    )


def feasible_answer(data: bytes) -> Answer | None:
    try:
        document = msgspec.json.decode(data, type=_Plan)
        tally = _Tally(document)
        columns = tally.columns(document.moves, _Move)
    except _UNTIDY:
        return None
    named = all(are_ids([name for name in column if name is not None]) for column in columns)
    if data.count(b'"') != 2 * tally.strings or not named:
        return None
    method, guarantee = (None if w is UNSET else w for w in (document.method, document.guarantee))
    return Answer("feasible", Moves(*columns), method=method, guarantee=guarantee)


class _Tally:
    """Takes columns out of rows, and counts the keys and strings that they came from."""

    def __init__(self, document: Struct) -> None:
        given = [value for value in msgspec.structs.astuple(document) if value is not UNSET]
        self.strings = len(given) + countOf(map(type, given), str)

    def columns(self, table: Raw, row: Any) -> list[list[Any]]:
        decoder = msgspec.json.Decoder(list[row])
        columns: dict[str, list[Any]] = {key: [] for key in row.__struct_fields__}
        for rows in map(decoder.decode, _batches(table)):
            for key, column in columns.items():
                column += self._values(list(map(attrgetter(key), rows)), key)
        return list(columns.values())

    def _values(self, values: list[Any], key: str) -> list[Any]:
        default = _DEFAULTS.get(key)
        if values[:1] == [UNSET] and values.count(UNSET) == len(values):
            return [default] * len(values)
        texts = countOf(map(type, values), str)
        absent = 0 if texts == len(values) else values.count(UNSET)
        self.strings += len(values) - absent + texts
        if key in _ID_KEYS and texts + absent < len(values):
            values = [value if value is UNSET else str(value) for value in values]
        return [default if value is UNSET else value for value in values] if absent else values


def _batches(table: Raw) -> Iterator[bytes]:
    """A long list as short ones, to save memory. A cut inside a string leaves invalid JSON."""
    text, start, opening = memoryview(table), 0, b""
    while cut := _END_OF_ROW.search(text, start + _BATCH_BYTES):
        yield b"".join((opening, text[start : cut.start()], b"]"))
        start, opening = cut.end(), b"["
    yield opening + text[start:]
