"""Capacities and sizes, as the user gave them, become whole numbers for each resource."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial
from itertools import chain, islice
from typing import NamedTuple

from reallocation_spec.clusters import Needs

from ...errors import InputError
from ..amounts import (
    LARGEST_NUMBER,
    UNLIMITED,
    Number,
    Quantity,
    as_amount,
    decimals,
    in_base_unit,
    parse_amount,
    product,
    shown_number,
)
from ..columns import pick
from ..resources import SOLE, Joined, Resource, SparseCapacity
from ..text.notes import Notes
from ..text.problems import MOST_PROBLEMS, Remark
from .drafts import AmountColumns, InstanceDraft
from .resource_cells import (
    FIELDS,
    Cells,
    capacity_cells,
    default_sizes,
    misnamed,
    need_cells,
    resource_names,
)
from .unit_doubts import first_doubt
from .unit_words import header_unit, may_differ_in_unit
from .units import Column, Comparison, bad_amounts

_FEW_RESOURCES = 16  # up to here, a cell for each resource and warehouse is cheap


class Measured(NamedTuple):
    resources: tuple[Resource, ...]
    capacity: tuple[Sequence[int], ...]
    needs: tuple[Needs, ...]
    fill: Number = 1


class _Scaled(NamedTuple):
    """One resource in whole numbers. An unlimited capacity is room for all that is needed."""

    resource: Resource
    capacity: Cells
    need: Cells


def measure(draft: InstanceDraft, notes: Notes) -> Measured | list[Remark]:
    """Scale every resource, or list what is wrong with the amounts."""
    fill, count = share(draft.fill), len(draft.item_ids)
    if draft.sizes is None and fill == 1 and _are_whole(draft.capacities):
        return Measured((Resource(),), (tuple(draft.capacities),), (((0, 1),),) * count)  # type: ignore[arg-type]
    sizes = default_sizes(draft, notes)
    names = resource_names(draft)
    if problems := list(islice(misnamed(replace(draft, sizes=sizes), names), MOST_PROBLEMS + 1)):
        return problems
    scaled = []
    cells = zip(capacity_cells(draft.capacities, names), need_cells(sizes, names), strict=True)
    for name, (rooms, needs) in zip(names, cells, strict=True):
        headers = [draft.headers.get((table, name), "") for table in FIELDS]
        is_plain = fill == 1 and not (
            any(map(header_unit, headers)) or may_differ_in_unit(*headers)
        )
        if is_plain and _are_whole(rooms.values) and _are_whole(needs.values):
            scaled.append(_Scaled(Resource(name), rooms, needs))
            continue
        suffix = "" if names == [SOLE] else f".{name}"
        capacity = _column(draft, "warehouses", name, suffix, rooms)
        need = _column(draft, "items", name, suffix, needs)
        both = Comparison(name, need, capacity)
        if doubt := first_doubt(both):
            notes.add(draft.name, doubt)
        resource = Resource(name, label=both.settle())
        problems += islice(bad_amounts(capacity, need), MOST_PROBLEMS + 1)
        if len(problems) > MOST_PROBLEMS:
            break
        if not problems:
            scaled.append(_scaled(resource, capacity, need, fill))
    if problems:
        return problems
    resources, columns = zip(*_for_every_warehouse(scaled, draft), strict=True)
    return Measured(resources, columns, _needs([each.need for each in scaled], count), fill)


def share(value: object) -> Number:
    """Read the share of each capacity that may be used: `90%` or `0.9`."""
    text = value.strip() if isinstance(value, str) else None
    number = as_amount(value) if text is None else parse_amount(text.removesuffix("%"))
    if isinstance(number, int | Decimal) and number is not UNLIMITED:
        number = product(number, Decimal("0.01")) if text and text.endswith("%") else number
        if 0 < number <= 1:
            return number
    raise InputError(
        f"fill: must be a share above 0 and at most 100%, such as 90%, not {shown_number(value)}"
    )


def _are_whole(cells: AmountColumns) -> bool:
    if isinstance(cells, Mapping) or not set(map(type, cells)) <= {int}:
        return False
    return min(cells, default=0) >= 0 and max(cells, default=0) <= LARGEST_NUMBER


def _column(draft: InstanceDraft, table: str, name: str, suffix: str, cells: Cells) -> Column:
    place = partial(draft.where, table)
    header = draft.headers.get((table, name), "")
    return Column(cells, lambda row: place(row, FIELDS[table] + suffix), header)


def _scaled(resource: Resource, capacity: Column, need: Column, fill: Number) -> _Scaled:
    rooms, needs = _numbers(capacity, fill), _numbers(need, 1)
    places = max(map(decimals, chain(rooms.values(), needs.values())), default=0)
    whole_rooms, whole_needs = (
        {key: int(product(number, 10**places)) for key, number in numbers.items()}
        for numbers in (rooms, needs)
    )
    need_column = pick(whole_needs, need.keys)
    total, rows = sum(need_column), capacity.cells.rows
    unlimited = (row for row, key in zip(rows, capacity.keys, strict=True) if key not in rooms)
    amounts = chain(capacity.amounts.values(), need.amounts.values())
    units = dict.fromkeys(each.unit for each in amounts if isinstance(each, Quantity))
    return _Scaled(
        replace(resource, decimals=places, unlimited=frozenset(unlimited), units=tuple(units)),
        Cells(rows, [whole_rooms.get(key, total) for key in capacity.keys]),
        Cells(need.cells.rows, need_column),
    )


def _numbers(column: Column, factor: Number) -> dict[Hashable, Number]:
    amounts = column.amounts.items()
    return {
        key: product(in_base_unit(each), factor) for key, each in amounts if each is not UNLIMITED
    }


def _for_every_warehouse(
    scaled: Sequence[_Scaled], draft: InstanceDraft
) -> Iterator[tuple[Resource, Sequence[int]]]:
    """Add the warehouses that give one 0 or `unlimited` for all resources."""
    count = len(draft.warehouse_ids)
    if len(scaled[0].capacity.rows) == count:
        yield from ((each.resource, tuple(each.capacity.values)) for each in scaled)
        return
    cells = enumerate(draft.capacities)
    in_all = frozenset(
        row for row, cell in cells if type(cell) is not dict and as_amount(cell) != 0
    )
    for resource, capacity, need in scaled:
        own = dict(zip(capacity.rows, capacity.values, strict=True))
        column = SparseCapacity(count, own, in_all, sum(need.values))
        resource = replace(resource, unlimited=Joined(in_all, resource.unlimited))
        yield resource, tuple(column) if len(scaled) <= _FEW_RESOURCES else column


def _needs(columns: Sequence[Cells], count: int) -> tuple[Needs, ...]:
    """Give each item its amounts above 0. Items of equal sizes share one tuple."""
    if all(len(each.rows) == count for each in columns):
        rows = list(zip(*(each.values for each in columns), strict=True))
        return pick({row: tuple((r, n) for r, n in enumerate(row) if n) for row in set(rows)}, rows)
    needs: list[list[tuple[int, int]]] = [[] for _ in range(count)]
    for resource, (edges, amounts) in enumerate(columns):
        for edge, amount in zip(edges, amounts, strict=True):
            if amount:
                needs[edge].append((resource, amount))
    shared: dict[Needs, Needs] = {}
    return tuple(shared.setdefault(own, own) for own in map(tuple, needs))
