"""The options that several commands share, and where their results go."""

import functools
import os
import sys
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager
from typing import Any

import click

from ..data.names import printable
from ..errors import InputError
from ..formats.notes import collecting
from ..formats.reading import read_instance
from ..formats.source import Source
from ..formats.writing import write_whole


def takes_instance(command: Callable[..., int]) -> Callable[..., int]:
    """Add INSTANCE and its options. The command gets the loaded `Instance` as `instance`."""

    @click.argument("instance")
    @click.option("--warehouses", metavar="FILE", help="Their table, if INSTANCE is one of items.")
    @click.option(
        "--max-moves", type=click.IntRange(min=0), metavar="H", help="The most moves allowed."
    )
    @click.option("--via", multiple=True, metavar="ID", help="Let any item park here; '*' is all.")
    @click.option("--encoding", metavar="NAME", help="Of text files, such as cp1252 or cp932.")
    @functools.wraps(command)
    def loading(
        instance: str,
        warehouses: str | None,
        max_moves: int | None,
        via: tuple[str, ...],
        encoding: str | None,
        **rest: Any,
    ) -> int:
        _refuse_clashes([instance, warehouses, rest.get("answer")], rest.get("output"))
        second = None if warehouses is None else source_of(warehouses)
        with showing_notes():
            loaded = read_instance(source_of(instance), second, encoding)
        if max_moves is not None:
            loaded = loaded.with_max_moves(max_moves)
        return command(instance=loaded.with_via(*via) if via else loaded, **rest)

    return loading


def source_of(argument: str) -> Source:
    if argument != "-":
        return Source.of_path(argument)
    if sys.stdin is None:
        raise InputError("standard input is closed")
    return Source("standard input", sys.stdin.buffer)


def showing_notes() -> AbstractContextManager[list[str]]:
    """Print what a reader assumed, also when it then refuses the file."""
    return collecting(lambda note: click.echo(f"realloc: note: {printable(note)}", err=True))


def emit(result: str | bytes | Iterable[str], output: str | None) -> None:
    """Write a result to the file `output`, whole, or else to standard output."""
    texts = [result] if isinstance(result, str) else result
    pieces = [texts] if isinstance(texts, bytes) else map(str.encode, texts)
    if output is not None and output != "-":
        write_whole(output, pieces)
    else:
        sys.stdout.buffer.writelines(pieces)
        sys.stdout.buffer.flush()


def _refuse_clashes(inputs: list[str | None], output: str | None) -> None:
    if inputs.count("-") > 1:
        raise click.UsageError("only one file can be '-', standard input")
    if output not in (None, "-") and output and os.path.isfile(output):
        for path in filter(None, inputs):
            if os.path.exists(path) and os.path.samefile(path, output):
                raise InputError(f"{printable(output)}: -o would overwrite this input")
