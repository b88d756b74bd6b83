"""An instance from any JSON document."""

from typing import Any

from ..data.validation import Columns, Unreadable, refuse, to_network
from ..errors import InputError
from .json_document import MISSING, Shape, as_id, as_number, shown
from .notes import note_unit_sizes

_KEYS = ("warehouses", "items", "max_moves", "version", "$schema")
_ITEM_KEYS = ("id", "from", "to", "size", "via")


def instance_columns(document: dict[str, Any], name: str) -> Columns:
    if "verdict" in document and "warehouses" not in document:
        refuse([f"{name}: this is an answer, where an instance is needed"])
    shape = Shape(name)
    shape.keys(document, "", _KEYS, "")
    warehouses = list(
        shape.rows(document.get("warehouses", MISSING), "warehouses", ("id", "capacity"))
    )
    items = list(shape.rows(document.get("items", MISSING), "items", _ITEM_KEYS))
    shape.note_extras()
    if shape.extras and "size" not in (keys := set().union(*items)) and keys & set(shape.extras):
        note_unit_sizes(name)
    columns = _columns(warehouses, items, document.get("max_moves"))
    if shape.problems and shape.intact:
        try:
            to_network(columns, shape.where)
        except InputError as error:  # so that one run lists bad keys and bad values alike
            shape.problems.extend(error.problems)
    refuse(shape.problems)
    return columns


def _columns(
    warehouses: list[dict[str, Any]], items: list[dict[str, Any]], limit: object
) -> Columns:
    return Columns(
        [as_id(warehouse.get("id", MISSING)) for warehouse in warehouses],
        [as_number(warehouse.get("capacity", MISSING)) for warehouse in warehouses],
        [as_id(item.get("id", MISSING)) for item in items],
        [as_id(item.get("from", MISSING)) for item in items],
        [as_id(item.get("to", MISSING)) for item in items],
        [as_number(item.get("size", 1)) for item in items],
        [_via(item.get("via")) for item in items],
        None if limit is None else as_number(limit),
    )


def _via(value: object) -> Any:
    if isinstance(value, list):
        return tuple(map(as_id, value))
    return () if value is None else Unreadable(f"must be a list of ids, not {shown(value)}")
