"""Which cells of a draft speak of which resource.

The work is linear in the cells that were given, however many resources they name.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain
from typing import Any, NamedTuple

from ..amounts import UNLIMITED, as_amount
from ..ids import are_ids, not_an_id
from ..resources import SOLE
from ..text.notes import Notes
from ..text.problems import MISSING, Remark, Unreadable
from ..text.quoting import listing, near_match, quoted
from .drafts import AmountColumns, InstanceDraft

FIELDS = {"warehouses": "capacity", "items": "size"}


class Cells(NamedTuple):
    """What one table gives for one resource, and in which rows."""

    rows: Sequence[int]
    values: Sequence[Any]


def resource_names(draft: InstanceDraft) -> list[Any]:
    """Give the resources of the warehouses or, if none of them names any, those of the items."""
    return _names_in(draft.capacities) or _names_in(draft.sizes or ()) or [SOLE]


def _names_in(amounts: AmountColumns) -> list[Any]:
    if isinstance(amounts, Mapping):
        return list(amounts)
    return list(dict.fromkeys(chain.from_iterable(c for c in amounts if type(c) is dict)))


def default_sizes(draft: InstanceDraft, notes: Notes) -> AmountColumns:
    """Give a size to each item that has none: 1, or nothing if the capacities name resources."""
    sizes = [1] * len(draft.item_ids) if draft.sizes is None else draft.sizes
    if isinstance(sizes, Mapping) or not any(size is MISSING for size in sizes):
        return sizes
    if are_named := dict in map(type, draft.capacities):
        place = draft.where("items", sizes.index(MISSING), "")
        notes.add(place, "this and any other item with no `size` needs none of any resource")
    return [(0 if are_named else 1) if size is MISSING else size for size in sizes]


def misnamed(draft: InstanceDraft, names: list[Any]) -> Iterator[Remark]:
    """Find unknown resources, and amounts of no resource. Only 0 and `unlimited` need none."""
    known = dict.fromkeys(name for name in names if are_ids([name]))
    for table, amounts in zip(FIELDS, (draft.capacities, draft.sizes or ()), strict=True):
        for row, cell in enumerate(() if isinstance(amounts, Mapping) else amounts):
            causes: Iterator[str]
            if type(cell) is dict:
                causes = (_unknown(name, known) for name in cell if name not in known)
            elif names != [SOLE]:
                causes = _unnamed(cell, table, known)
            else:
                continue
            yield from (Remark(draft.where(table, row, FIELDS[table]), each) for each in causes)


def _unknown(name: object, known: Mapping[str, None]) -> str:
    if not isinstance(name, str) or not are_ids([name]):
        return f"the name of a resource: {not_an_id(name)}"
    return f"no warehouse has the resource {quoted(name)}{near_match(name, known)}"


def _unnamed(cell: object, table: str, known: Mapping[str, None]) -> Iterator[str]:
    amount = as_amount(cell)
    if isinstance(amount, Unreadable):
        yield amount.cause
    elif amount is UNLIMITED and table == "items":
        yield "only a capacity can be unlimited"
    elif amount not in (0, UNLIMITED):
        names = listing(known)
        yield f"must give each amount under the name of its resource, as others do: {names}"


def capacity_cells(capacities: AmountColumns, names: list[str]) -> Iterator[Cells]:
    """Give each resource's cells in turn. A warehouse that names resources must name them all."""
    if isinstance(capacities, Mapping):
        return (Cells(range(len(cells)), cells) for cells in capacities.values())
    if names == [SOLE]:
        return iter([_sole(capacities, MISSING)])
    rows = [row for row, cell in enumerate(capacities) if type(cell) is dict]
    return (Cells(rows, [capacities[row].get(name, MISSING) for row in rows]) for name in names)


def need_cells(sizes: AmountColumns, names: list[str]) -> list[Cells]:
    """Give each resource's cells. An item needs none of a resource that it does not name."""
    if isinstance(sizes, Mapping):
        return [Cells(range(len(sizes[name])), sizes[name]) for name in names]
    if names == [SOLE]:
        return [_sole(sizes, 0)]
    by_name: dict[str, dict[int, object]] = {name: {} for name in names}
    for row, cell in enumerate(sizes):
        for name, amount in cell.items() if type(cell) is dict else ():
            by_name[name][row] = amount
    return [Cells(list(cells), list(cells.values())) for cells in by_name.values()]


def _sole(column: Sequence[Any], absent: object) -> Cells:
    cells = [cell.get(SOLE, absent) if type(cell) is dict else cell for cell in column]
    return Cells(range(len(cells)), cells)
