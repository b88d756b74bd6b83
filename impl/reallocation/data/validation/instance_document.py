"""The draft of an instance, from a document."""

from collections.abc import Mapping, Sequence
from dataclasses import fields
from decimal import Decimal
from math import inf
from typing import Any

from reallocation_spec.clusters import Parallel

from ...errors import InputError
from ..amounts import is_count, not_a_count
from ..text.notes import Notes
from ..text.problems import MISSING, Unreadable, refuse, within
from ..text.quoting import listing, near_match, quoted
from .documents import Columns, Document
from .drafts import InstanceDraft
from .values import as_id, as_number, shown

UNIT_SIZES = "nothing is called 'size', so every item has size 1"
KEYS_OF_VERSION_2 = ("apart", "allow_overfull", "parallel")
LIMITS_OF_VERSION_2 = ("total", "per_warehouse")
_KEYS = ("warehouses", "items", "max_moves", "version", "$schema", "origin")
_LIMITS = tuple(each.name for each in fields(Parallel))
_NOT_OURS = (
    "this may be another tool's JSON: it has no key 'warehouses'. We take an object with "
    "'warehouses' and 'items', or a table of items with --warehouses FILE"
)


def instance_draft(values: Mapping[str, Any], name: str, notes: Notes) -> InstanceDraft:
    if "verdict" in values and "warehouses" not in values:
        raise InputError(within(name, "this is an answer, where an instance is needed"))
    return _Instance(values, name, notes).draft()


class _Instance(Document):
    def draft(self) -> InstanceDraft:
        self.require_one_of(["warehouses"], _NOT_OURS)
        known = _KEYS + (KEYS_OF_VERSION_2 if self.version > 1 else ())
        self.keys(self.values, "", known)
        given = {key: self.values[key] for key in known if self.values.get(key) is not None}
        outer_extras, self.extras = self.extras, {}
        warehouses = self.rows("warehouses", {"id": as_id, "capacity": _as_given})
        outer_extras, self.extras = outer_extras | self.extras, {}
        items = self.rows(
            "items", {"id": as_id, "from": as_id, "to": as_id, "size": _as_given, "via": _via}
        )
        may_hide_sizes, self.extras = bool(self.extras), outer_extras | self.extras
        apart = self.elements(given.get("apart", []), "apart")
        self.note_extras(KEYS_OF_VERSION_2)
        capacities = self.amounts(warehouses, "warehouses", "capacity")
        are_named = dict in set(map(type, capacities))
        if may_hide_sizes and "size" not in items.cells and not are_named:
            self.notes.add(self.name, UNIT_SIZES)
        parallel = self.parallel(given["parallel"]) if "parallel" in given else None
        refuse(() if self.intact else self.problems)
        return InstanceDraft(
            warehouses.of("id"),
            capacities,
            items.of("id"),
            items.of("from"),
            items.of("to"),
            self.amounts(items, "items", "size") if are_named or "size" in items.cells else None,
            items.optional("via", ()),
            _limit(given.get("max_moves")),
            [tuple(map(as_id, group)) if isinstance(group, list) else group for group in apart],
            allow_overfull=given.get("allow_overfull", False),
            parallel=parallel,
            origin=given.get("origin"),
            name=self.name,
            where=self.where,
            problems=self.problems,
        )

    def rows(self, table: str, readers: Mapping[str, Any]) -> Columns:
        return self.table(self.values.get(table, MISSING), table, readers)

    def amounts(self, rows: Columns, table: str, key: str) -> Sequence[Any]:
        cells, least = rows.of(key), int(key == "size")
        are_whole = set(map(type, cells)) <= {int}
        if are_whole and (self.version > 1 or min(cells, default=least) >= least):
            return cells
        if self.version == 1:
            return [_of_version_1(cell, least) for cell in cells]
        for row, cell in enumerate(cells):
            self.duplicates(cell, f"{table}[{row}].{key}")
        return [
            {name: _amount(each) for name, each in cell.items()}
            if isinstance(cell, dict)
            else _amount(cell)
            for cell in cells
        ]

    def parallel(self, value: object) -> Parallel | None:
        if not isinstance(value, dict):
            self.misfit(value, "parallel", 'an object, such as {"total": 4}, or {} for no limit')
            return None
        self.duplicates(value, "parallel")
        for key in value:  # to pass over a limit would let too much run at once
            if key not in _LIMITS:
                hint = near_match(key, _LIMITS) or f"; the limits are {listing(_LIMITS)}"
                self.report("parallel", f"unknown key {quoted(key)}{hint}")
            elif self.version < 3 and key not in LIMITS_OF_VERSION_2:
                self.report("parallel", f'{quoted(key)} needs "version": 3')
        return Parallel(*(_limit(value.get(key)) for key in _LIMITS))


def _as_given(value: object) -> object:
    return value


def _amount(value: object) -> object:
    if isinstance(value, float) and value == inf:
        return Unreadable("must be a number, not Infinity; for no limit, write 'unlimited'")
    if isinstance(value, bool | list | dict | None):
        return Unreadable(f'must be a number, or text such as "4 GB", not {shown(value)}')
    return value


def _of_version_1(value: object, least: int) -> object:
    number = as_number(value)
    if value is MISSING or is_count(number, least):
        return number
    is_newer = number == 0 or isinstance(value, str | dict | Decimal)
    hint = '. Other amounts need "version": 2' if is_newer else ""
    return Unreadable(not_a_count(number, least) + hint)


def _limit(value: object) -> Any:
    return None if value is None else as_number(value)


def _via(value: object) -> Any:
    if isinstance(value, list):
        return tuple(map(as_id, value))
    return () if value is None else Unreadable(f"must be a list of ids, not {shown(value)}")
