"""An instance from a table of items and a table of warehouses."""

from collections.abc import Sequence
from typing import Any

from ..data.names import quoted
from ..data.validation import Columns, Where
from ..errors import InputError
from .notes import note, note_unit_sizes
from .spelling import folded
from .table import Layout, Table

ITEMS = Layout("items", ("id", "from", "to"), ("size", "via"))
WAREHOUSES = Layout("warehouses", ("id", "capacity"))
_TOTALS = {"total", "totals", "grand total", "sum", "summe", "gesamt", "合計", "計"}


def instance_columns(items: Table, warehouses: Table) -> tuple[Columns, Where]:
    _refuse_mixed_units(items, warehouses)
    if "size" not in items and (items.unused() or warehouses.unit("capacity")):
        note_unit_sizes(items.grid.name)
    columns = Columns(
        warehouses.texts("id"),
        warehouses.numbers("capacity"),
        items.texts("id"),
        items.texts("from"),
        items.texts("to"),
        items.numbers("size", blank=1) if "size" in items else None,
        _via_lists(items.texts("via")) if "via" in items else None,
    )
    _refuse_a_total(columns, warehouses)
    tables = {"items": items, "warehouses": warehouses}
    return columns, lambda table, row, field: tables[table].place(row, field)


def _via_lists(cells: Sequence[Any]) -> list[Any]:
    lists = {
        cell: tuple(filter(None, map(str.strip, cell.split("|"))))
        for cell in set(cells)
        if isinstance(cell, str)
    }
    return [lists.get(cell, cell) for cell in cells]


def _refuse_mixed_units(items: Table, warehouses: Table) -> None:
    size, capacity = items.unit("size"), warehouses.unit("capacity")
    if size and capacity and size != capacity:
        said = (
            f"{items.grid.name}: sizes are in {quoted(size)}, but capacities in {quoted(capacity)}"
        )
        if size.casefold() != capacity.casefold():
            raise InputError(said)
        note(f"{said}; these are read as one unit")


def _refuse_a_total(columns: Columns, warehouses: Table) -> None:
    """Read as a warehouse, a row of totals would offer parking space that does not exist."""
    last = columns.warehouse_ids[-1] if columns.warehouse_ids else None
    is_total = isinstance(last, str) and folded(last) in _TOTALS
    if is_total and last not in columns.sources and last not in columns.targets:
        raise InputError(
            f"{warehouses.place(len(warehouses) - 1, 'id')}: {quoted(str(last))} looks like a row "
            "of totals. Delete it or, if it is a warehouse, move it up"
        )
