"""What Python programs hand in, laid out as a document: our own objects, dicts, or data frames."""

from array import array
from collections.abc import Iterable, Mapping
from dataclasses import fields
from numbers import Real
from operator import attrgetter
from typing import Any

from reallocation_spec.clusters import Parallel

from ...errors import InputError
from ..amounts import plain_number
from ..entities import Amounts, cell_of
from ..text.problems import Unreadable
from ..text.quoting import listing, near_match, quoted
from .documents import Columns

_ENDS = {"source": "from", "target": "to"}
_ATTRIBUTES = {
    "warehouses": ("id", "capacity"),
    "items": ("id", "source", "target", "size", "via"),
    "moves": ("item", "source", "target", "round"),
}
_OTHER_KEYS = {
    "warehouses": {"capacities": "capacity"},
    "items": _ENDS | {"needs": "size"},
    "moves": _ENDS,
}
_AMOUNTS = ("capacity", "size")
_EMPTY = Unreadable("is missing")  # an empty cell, which has no default as an absent key has


def instance_document(given: Mapping[str, Any], *, only_our_keys: bool) -> dict[str, Any]:
    """Lay out an instance. An unknown key is left to the document's reader, or is a `TypeError`."""
    warehouses, apart, parallel = given["warehouses"], given.get("apart"), given.get("parallel")
    if isinstance(warehouses, Mapping) and not {"id", "warehouses"} & warehouses.keys():
        warehouses = [{"id": name, "capacity": amount} for name, amount in warehouses.items()]
    if not (apart is None or _is_collection(apart)):
        raise TypeError("apart must be a list of groups of item ids, such as [['db1', 'db2']]")
    return {str(key): value for key, value in given.items()} | {
        "warehouses": table_of(warehouses, "warehouses", only_our_keys),
        "items": table_of(given["items"], "items", only_our_keys),
        **({} if apart is None else {"apart": list(map(_as_list, apart))}),
        **({} if parallel is None else {"parallel": _limits(parallel)}),
    }


def _limits(parallel: object) -> dict[str, object] | None:
    if isinstance(parallel, bool):
        return {} if parallel else None
    limits = vars(parallel) if isinstance(parallel, Parallel) else parallel
    if not isinstance(limits, Mapping) or limits.keys() - {each.name for each in fields(Parallel)}:
        raise TypeError("parallel must be like Parallel(total=4, per_warehouse=2), or None")
    return {key: limit for key, limit in limits.items() if limit is not None}


def table_of(given: object, table: str, only_our_keys: bool) -> Columns | list[dict[str, object]]:
    """Lay out warehouses, items or moves. An id alone is a move of that item to its target."""
    rows = _rows(given, table)
    kinds = set(map(type, rows))
    if table == "moves" and (ids := tuple(kind for kind in kinds if issubclass(kind, str | Real))):
        rows = [{"item": row} if isinstance(row, ids) else row for row in rows]
    elif not any(issubclass(kind, Mapping) for kind in kinds):
        try:
            cells = {_ENDS.get(name, name): _column(rows, name) for name in _ATTRIBUTES[table]}
            return Columns(len(rows), cells, may_have_gaps=False)
        except AttributeError:
            pass  # the walk below finds the row
    return [_record(row, table, index, only_our_keys) for index, row in enumerate(rows)]


def _column(rows: list[Any], name: str) -> list[Any]:
    if name in _AMOUNTS:
        return [cell_of(row, name) for row in rows]
    cells = map(attrgetter(name), rows)
    return list(map(plain_number, cells) if name == "round" else cells)


def _is_collection(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)


def _as_list(value: Any) -> object:
    return list(value) if _is_collection(value) else value


def _class_of(table: str) -> str:
    return table.capitalize().removesuffix("s")


def _rows(given: Any, table: str) -> list[Any]:
    if hasattr(given, "columns") and (hasattr(given, "to_dicts") or hasattr(given, "to_dict")):
        given = _of_frame(given)
    elif isinstance(given, Mapping) and given and all(map(_is_collection, given.values())):
        try:
            given = [
                dict(zip(given, row, strict=True)) for row in zip(*given.values(), strict=True)
            ]
        except ValueError:
            raise InputError(f"{table}: the columns differ in length") from None
    if not _is_collection(given):
        raise TypeError(
            f"{table} must be a list of {_class_of(table)} objects or of dicts, or a data frame, "
            f"not {type(given).__name__}. To read a file, call reallocation.load(path)"
        )
    return list(given)


def _of_frame(frame: Any) -> list[dict[Any, Any]]:
    """Give the rows of a frame of polars or pandas, which both widen a float of 32 bits."""
    if hasattr(frame, "to_dicts"):
        rows = frame.to_dicts()
    else:
        has_ids = frame.index.name in ("id", "item") and frame.index.name not in frame.columns
        rows = (frame.reset_index() if has_ids else frame).to_dict("records")
    for key, dtype in zip(frame.columns, getattr(frame, "dtypes", ()), strict=False):
        for row in rows if str(dtype).lower() == "float32" else ():
            row[key] = _as_printed(row[key])
    return list(rows)


def _as_printed(value: object) -> object:
    """Give a widened float32 as the decimal that it stood for: 0.1, not 0.10000000149."""
    if not isinstance(value, float) or value.is_integer():
        return value
    shortened = (float(f"{value:.{digits}g}") for digits in range(1, 10))
    return next((each for each in shortened if array("f", [each])[0] == value), value)


def _record(row: Any, table: str, index: int, only_our_keys: bool) -> dict[str, object]:
    names, others = _ATTRIBUTES[table], _OTHER_KEYS[table]
    if not isinstance(row, Mapping):
        try:
            row = {name: _column([row], name)[0] for name in names}
        except AttributeError:
            raise TypeError(
                f"{table}[{index}] must be a dict or reallocation.{_class_of(table)}"
                f"({', '.join(names)}), not {type(row).__name__}"
            ) from None
    known = dict.fromkeys((*names, *others, *others.values()))
    for key in (str(key) for key in row if only_our_keys and key not in known):
        raise TypeError(
            f"{table}[{index}]: unknown key {quoted(key)}{near_match(key, known) or '.'} "
            f"Keep only {listing(known)}; or, to have headers matched as in a file, "
            "give the table as CSV text to reallocation.loads or loads_answer"
        )
    record = {others.get(key, str(key)): value for key, value in row.items()}
    if len(record) < len(row):
        raise TypeError(f"{table}[{index}]: two of its keys are names of one field: {listing(row)}")
    return {key: _cell(key, value) for key, value in record.items()}


def _cell(key: str, value: Any) -> object:
    if value is None or (isinstance(value, Real) and value != value):  # a frame's empty cell
        return _EMPTY if key in _AMOUNTS else None
    if key == "via":
        names = filter(None, value.split("|")) if isinstance(value, str) else value
        return list(names) if _is_collection(names) else [value]
    return Amounts(value).cell() if isinstance(value, Mapping) and key in _AMOUNTS else value
