"""The draft of an instance, from a table of items and a table of warehouses."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ...data.ids import are_ids
from ...data.resources import SOLE
from ...data.text.problems import Remark, Unreadable
from ...data.text.quoting import listing, quoted
from ...data.validation.drafts import InstanceDraft
from ...data.validation.spelling import words_of
from ...errors import InputError
from .frame import Table
from .groups import groups_of
from .headers import usual_names
from .ids import in_either_format, look_alikes, unrounded, without_floats
from .measures import (
    amount_column,
    note_free_size,
    note_partial_capacity,
    note_unlike_spellings,
    require_counts,
    require_no_size,
)

_COMMENTS = ("#", "//")


def _names(items: Table, warehouses: Table) -> InstanceDraft:
    """Extract all but the amounts. Without a column `to`, the items are a snapshot."""
    places, ids = unrounded(warehouses.texts("id")), unrounded(items.texts("id"))

    def named(field: str) -> list[Any]:
        names = without_floats(items.texts(field), places)
        return in_either_format(names, items.cells(field), warehouses.cells("id"))

    def where(table: str, row: int, field: str) -> str:
        if table == "apart":
            return f"{items.name}, group {quoted(list(groups)[row])}"
        if not table:
            return field
        return (items if table == "items" else warehouses).place(row, field.split(".", 1)[-1])

    memberships = _lists(items.texts("apart")) if "apart" in items else []
    groups = groups_of(items.name, items.notes, ids, memberships, places)
    unreadable = (each for each in enumerate(memberships) if isinstance(each[1], Unreadable))
    return InstanceDraft(
        places,
        (),
        ids,
        named("from"),
        named("to") if "to" in items else None,
        via=_lists(named("via")) if "via" in items else None,
        apart=list(groups.values()),
        group_names=list(groups),
        name=items.name,
        where=where,
        problems=[Remark(items.place(row, "apart"), cell.cause) for row, cell in unreadable],
    )


def instance_draft(
    items: Table, warehouses: Table, resources: Sequence[str], count_items: bool
) -> InstanceDraft:
    """Extract the names and the amounts."""
    if "to" not in items:
        _require_a_snapshot(items)
    draft = replace(_names(items, warehouses), aliases=items.rivals("id"))
    _note_comments(items, draft.item_ids)
    _note_twins(warehouses, draft.warehouse_ids)
    if not resources and "size" not in items:
        if not count_items:
            require_no_size(items, warehouses)
        require_counts(items, warehouses, is_asked_for=count_items)
        note_partial_capacity(warehouses, "capacity")
        return replace(draft, capacities=amount_column(warehouses, "capacity", with_formats=False))
    capacities, sizes, headers = {}, {}, {}
    for name in resources or [SOLE]:
        field = name if resources else "capacity"
        capacities[name] = amount_column(warehouses, field)
        sizes[name] = amount_column(items, name, blank=0 if resources else 1)
        note_unlike_spellings(items, name, warehouses, field)
        note_partial_capacity(warehouses, field)
        note_free_size(items, name)
        headers["warehouses", name] = warehouses.header(field)
        headers["items", name] = items.header(name)
    return replace(draft, capacities=capacities, sizes=sizes, headers=headers)


def _require_a_snapshot(items: Table) -> None:
    for header, _ in items.extras():
        if words_of(header) in usual_names("to", "items"):
            raise InputError(
                f"{items.name}: the column {quoted(header)} says where the items go, and so "
                "does --targets. Drop one of the two"
            )


def _note_comments(items: Table, ids: Sequence[Any]) -> None:
    marked = [name for name in ids if isinstance(name, str) and name.startswith(_COMMENTS)]
    if 0 < len(marked) < len(ids):
        shown = listing(map(quoted, marked))
        items.notes.add(items.name, f"these look like comments, but are read as items: {shown}")


def _note_twins(warehouses: Table, ids: Sequence[Any]) -> None:
    """Note `Host1` beside `host1`: one host that is listed twice would offer its room twice."""
    if twins := are_ids(ids) and look_alikes(ids):
        shown = listing(map(quoted, twins))
        warehouses.notes.add(warehouses.name, f"these are read as different warehouses: {shown}")


def _lists(cells: Sequence[Any]) -> list[Any]:
    """Split each cell at its bars: `A|B` is two names."""
    lists = {
        cell: tuple(filter(None, map(str.strip, cell.split("|"))))
        for cell in set(cells)
        if isinstance(cell, str)
    }
    return [lists.get(cell, cell) for cell in cells]
