"""Instances and answers as files. Reading raises `InputError`, and warns of what it assumes."""

import os
from collections.abc import Iterator
from os import PathLike
from typing import Literal

from ..answer import Answer
from ..errors import InputError
from ..instance import Instance
from .json_output import answer_json, instance_json
from .reading import read_answer, read_instance
from .source import Source
from .writing import write_whole

__all__ = ["dump", "dumps", "load", "load_answer", "loads", "loads_answer"]


def load(
    path: str | PathLike[str],
    *,
    warehouses: str | PathLike[str] | None = None,
    encoding: str | None = None,
) -> Instance:
    """Read JSON, a workbook, or a table of items with a table of `warehouses`."""
    second = None if warehouses is None else Source.of_path(warehouses)
    return read_instance(Source.of_path(path), second, encoding)


def loads(
    data: str | bytes, *, warehouses: str | bytes | None = None, encoding: str | None = None
) -> Instance:
    """`load`, from what the files hold."""
    second = None if warehouses is None else Source.of_data(warehouses, "warehouses")
    return read_instance(Source.of_data(data, "instance"), second, encoding)


def load_answer(
    path: str | PathLike[str], *, encoding: str | None = None, instance: Instance | None = None
) -> Answer:
    """Read JSON, a table of moves or a list of ids. `instance` tells a first id from a header."""
    return read_answer(Source.of_path(path), encoding, instance)


def loads_answer(
    data: str | bytes, *, encoding: str | None = None, instance: Instance | None = None
) -> Answer:
    """`load_answer`, from what the file holds."""
    return read_answer(Source.of_data(data, "answer"), encoding, instance)


def dump(
    value: Instance | Answer,
    path: str | PathLike[str],
    *,
    format: Literal["json", "csv"] | None = None,
) -> None:
    """Write UTF-8, whole or not at all. By default a `.csv` path gets CSV, and any other JSON."""
    chosen = format or ("csv" if os.fspath(path).lower().endswith(".csv") else "json")
    write_whole(path, map(str.encode, pieces(value, chosen)))


def dumps(value: Instance | Answer, *, format: Literal["json", "csv"] = "json") -> str:
    """The text that `dump` writes."""
    return "".join(pieces(value, format))


def pieces(value: Instance | Answer, format: str) -> Iterator[str]:
    if format == "json":
        return instance_json(value) if isinstance(value, Instance) else answer_json(value)
    if format == "csv" and isinstance(value, Answer):
        from .csv_output import answer_csv

        return answer_csv(value)
    raise InputError("format: an instance is written as json, and an answer as json or csv")
