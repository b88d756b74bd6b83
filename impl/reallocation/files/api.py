"""Instances and answers as files. Reading raises `InputError`, and warns of what it assumes."""

import os
from collections.abc import Iterator, Sequence
from os import PathLike
from typing import TYPE_CHECKING, Any, Literal

from ..answer import Answer
from ..data.text.notes import noting
from ..data.validation.instance_validator import validated
from ..errors import InputError
from ..instance import Instance, instance_of
from .graphs import graph_draft
from .inputs import Source
from .json_output import answer_json, instance_json
from .options import Headers, Options, Share
from .reader import Reader
from .whole_file import write_whole

if TYPE_CHECKING:
    from networkx import DiGraph

__all__ = ["dump", "dumps", "from_networkx", "load", "load_answer", "loads", "loads_answer"]


def load(
    path: str | PathLike[str],
    *,
    warehouses: str | PathLike[str] | None = None,
    encoding: str | None = None,
    targets: str | PathLike[str] | None = None,
    columns: Headers | None = None,
    ignore_columns: Sequence[str] = (),
    resources: Sequence[str] = (),
    count_items: bool = False,
    fill: Share | None = None,
    allow_overfull: bool = False,
    strict: bool = False,
    decimal: Literal[".", ","] | None = None,
) -> Instance:
    """Read JSON, a workbook, or a table of items with a table of `warehouses`.

    Each keyword does what its flag does in `realloc plan`. `columns` maps a field to its header.
    """
    second, third = (None if p is None else Source.of_path(p) for p in (warehouses, targets))
    options = Options(
        encoding,
        columns,
        resources,
        count_items,
        fill,
        allow_overfull,
        strict,
        decimal,
        ignore_columns,
    )
    return _whole(options, Source.of_path(path), second, third)


def loads(
    data: str | bytes,
    *,
    warehouses: str | bytes | None = None,
    encoding: str | None = None,
    targets: str | bytes | None = None,
    columns: Headers | None = None,
    ignore_columns: Sequence[str] = (),
    resources: Sequence[str] = (),
    count_items: bool = False,
    fill: Share | None = None,
    allow_overfull: bool = False,
    strict: bool = False,
    decimal: Literal[".", ","] | None = None,
) -> Instance:
    """Read an instance as `load` does, from what the files hold."""
    second = None if warehouses is None else Source.of_data(warehouses, "warehouses")
    third = None if targets is None else Source.of_data(targets, "targets")
    options = Options(
        encoding,
        columns,
        resources,
        count_items,
        fill,
        allow_overfull,
        strict,
        decimal,
        ignore_columns,
    )
    return _whole(options, Source.of_data(data, "instance"), second, third)


def _whole(options: Options, source: Source, *others: Source | None) -> Instance:
    reader = Reader(options)
    instance = reader.instance(source, *others)
    reader.refuse_unseen_columns()
    return instance


def from_networkx(graph: "DiGraph[Any]", *, max_moves: int | None = None) -> Instance:
    """Read a directed graph. Nodes need a `capacity`, and edges may have `id`, `size` and `via`.

    A warehouse's id is `str(node)`. An edge without an `id` is named `source->target#key`.
    """
    with noting() as notes:
        model = validated(graph_draft(graph, max_moves, notes), notes)
    return instance_of(model, notes.texts())


def load_answer(
    path: str | PathLike[str],
    *,
    encoding: str | None = None,
    instance: Instance | None = None,
    columns: Headers | None = None,
    ignore_columns: Sequence[str] = (),
    is_targets: bool = False,
    strict: bool = False,
) -> Answer:
    """Read JSON, a table of moves or a list of ids.

    With `instance`, its ids tell a plan from a header or a layout that we cannot read. If the file
    `is_targets` of that instance, a row that leaves an item where it is is skipped.
    """
    reader = Reader(Options(encoding, columns, strict=strict, ignore_columns=ignore_columns))
    return reader.answer(Source.of_path(path), instance, is_targets)


def loads_answer(
    data: str | bytes,
    *,
    encoding: str | None = None,
    instance: Instance | None = None,
    columns: Headers | None = None,
    ignore_columns: Sequence[str] = (),
    is_targets: bool = False,
    strict: bool = False,
) -> Answer:
    """Read an answer as `load_answer` does, from what the file holds."""
    reader = Reader(Options(encoding, columns, strict=strict, ignore_columns=ignore_columns))
    return reader.answer(Source.of_data(data, "answer"), instance, is_targets)


def dump(
    value: Instance | Answer,
    path: str | PathLike[str],
    *,
    format: Literal["json", "csv"] | None = None,
) -> None:
    """Write UTF-8, whole or not at all. By default a `.csv` path gets CSV, and any other JSON."""
    _require_writable(value)
    chosen = format or ("csv" if os.fspath(path).lower().endswith(".csv") else "json")
    write_whole(path, map(str.encode, pieces(value, chosen)))


def dumps(value: Instance | Answer, *, format: Literal["json", "csv"] = "json") -> str:
    """Give the text that `dump` writes."""
    _require_writable(value)
    return "".join(pieces(value, format))


def _require_writable(value: object) -> None:
    if not isinstance(value, Instance | Answer):
        raise TypeError(
            f"expected an Instance or an Answer, not {type(value).__name__}. Call "
            "dump(value, path) or dumps(value); Instance(warehouses, items) takes dicts"
        )


def pieces(value: Instance | Answer, format: str) -> Iterator[str]:
    if format == "json":
        return instance_json(value) if isinstance(value, Instance) else answer_json(value)
    if format == "csv" and isinstance(value, Answer):
        from .csv_output import answer_csv

        return answer_csv(value)
    raise InputError("format: an instance is written as json, and an answer as json or csv")
