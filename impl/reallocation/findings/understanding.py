"""What was understood of a user's tables: the `read_as` of an answer or a report."""

from collections.abc import Mapping
from operator import ne
from typing import Any, TypeAlias

from ..data.model import Model
from ..data.read_only import read_only
from ..data.text.quoting import counted, listing, quoted

ReadAs: TypeAlias = Mapping[str, Any]


def read_as(columns: Mapping[str, Mapping[str, str]], model: Model) -> ReadAs:
    """Record each table's columns by field, each resource's units, the counts and any groups."""
    understood = {
        "columns": columns,
        "units": {r.name: [r.label] if r.label else list(r.units) for r in model.resources},
        "items": len(model.item_ids),
        "moving_items": sum(map(ne, model.cluster.source, model.cluster.target)),
        "warehouses": len(model.warehouse_ids),
        **({"groups": list(model.group_names)} if model.group_names else {}),
    }
    frozen: ReadAs = read_only(understood)
    return frozen


def in_a_line(understood: ReadAs) -> str:
    tables = understood["columns"]
    parts = [
        f"{table} ({', '.join(f'{field}: {quoted(header)}' for field, header in columns.items())})"
        for table, columns in tables.items()
    ]
    for name, units in understood["units"].items():
        if "items" in tables and name not in tables["items"]:
            parts.append("every item has size 1")
        else:
            parts.append(f"{name} in {' and '.join(units)}" if units else f"{name} has no unit")
    if "groups" in understood:
        parts.append(f"groups kept apart: {listing(map(quoted, understood['groups']))}")
    items, warehouses = (counted(understood[key], key[:-1]) for key in ("items", "warehouses"))
    return "; ".join([*parts, f"{items}, {understood['moving_items']:,} moving; {warehouses}"])
