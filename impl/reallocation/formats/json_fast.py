"""Large, tidy JSON at C speed. Anything else gives None, and goes to the careful readers.

msgspec keeps the last of two equal keys without a word. So the quotes in the text are counted:
there are two for each key and string that was kept, unless one was dropped or holds a quote.
"""

from collections.abc import Sequence
from itertools import chain
from operator import attrgetter, countOf
from typing import Any, Literal

import msgspec
from msgspec import UNSET, Struct, UnsetType, field

from ..answer import Answer, Moves
from ..validation import Columns, are_ids

_Id = str | int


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
    warehouses: list[_Warehouse]
    items: list[_Item]
    max_moves: int | UnsetType | None = UNSET
    version: Literal[1] | UnsetType = UNSET


class _Move(Struct, gc=False, forbid_unknown_fields=True):
    item: _Id
    source: _Id | UnsetType = field(name="from", default=UNSET)
    target: _Id | UnsetType = field(name="to", default=UNSET)


class _Plan(Struct, forbid_unknown_fields=True):
    verdict: Literal["feasible"]
    moves: list[_Move]
    version: Literal[1] | UnsetType = UNSET
    method: str | UnsetType = UNSET
    guarantee: str | UnsetType = UNSET


class _Tally:
    """Takes columns out of rows, and counts the keys and strings that they came from."""

    def __init__(self, document: Struct) -> None:
        given = [value for value in msgspec.structs.astuple(document) if value is not UNSET]
        self.strings = len(given) + countOf(map(type, given), str)

    def column(self, rows: Sequence[Struct], key: str, default: object = None) -> tuple[Any, ...]:
        values = tuple(map(attrgetter(key), rows))
        absent = countOf(values, UNSET)
        self.strings += len(values) - absent
        if absent == len(values):
            return (default,) * absent
        return tuple(default if value is UNSET else value for value in values) if absent else values

    def ids(self, rows: Sequence[Struct], key: str) -> tuple[Any, ...]:
        values = tuple(map(attrgetter(key), rows))
        texts = countOf(map(type, values), str)
        if texts == len(values):
            self.strings += 2 * texts
            return values
        self.strings += texts
        return tuple(str(v) if type(v) is int else v for v in self.column(rows, key))

    def matches(self, data: bytes) -> bool:
        return data.count(b'"') == 2 * self.strings


def instance_columns(data: bytes) -> Columns | None:
    try:
        document = msgspec.json.decode(data, type=_Instance)
    except msgspec.DecodeError:
        return None
    tally, warehouses, items = _Tally(document), document.warehouses, document.items
    via = tally.column(items, "via", ())
    tally.strings += sum(map(len, via))
    columns = Columns(
        tally.ids(warehouses, "id"),
        tally.column(warehouses, "capacity"),
        tally.ids(items, "id"),
        tally.ids(items, "source"),
        tally.ids(items, "target"),
        tally.column(items, "size", 1),
        via if any(via) else None,
        None if document.max_moves is UNSET else document.max_moves,
    )
    return columns if tally.matches(data) else None


def feasible_answer(data: bytes) -> Answer | None:
    try:
        document = msgspec.json.decode(data, type=_Plan)
    except msgspec.DecodeError:
        return None
    tally = _Tally(document)
    columns = [tally.ids(document.moves, key) for key in ("item", "source", "target")]
    if not tally.matches(data) or not are_ids([n for n in chain(*columns) if n is not None]):
        return None
    method, guarantee = (None if w is UNSET else w for w in (document.method, document.guarantee))
    return Answer("feasible", Moves(*columns), method=method, guarantee=guarantee)
