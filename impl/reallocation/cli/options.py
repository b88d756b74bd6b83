"""The options that several commands share."""

import functools
import sys
from collections.abc import Callable
from typing import Any

import click

from ..formats import load, loads
from ..formats.writing import write_whole


def takes_instance(command: Callable[..., int]) -> Callable[..., int]:
    """Add INSTANCE and its options. The command gets the loaded `Instance` as `instance`."""

    @click.argument("instance")
    @click.option("--max-moves", type=click.IntRange(min=0), metavar="H", help="The move limit.")
    @click.option("--via", multiple=True, metavar="ID", help="Let any item park here; '*' is all.")
    @functools.wraps(command)
    def loading(instance: str, max_moves: int | None, via: tuple[str, ...], **rest: Any) -> int:
        loaded = loads(sys.stdin.buffer.read()) if instance == "-" else load(instance)
        if max_moves is not None:
            loaded = loaded.with_max_moves(max_moves)
        return command(instance=loaded.with_via(*via) if via else loaded, **rest)

    return loading


def emit(result: str | bytes, output: str | None) -> None:
    """Write a result to the file `output`, whole, or else to standard output."""
    data = result.encode() if isinstance(result, str) else result
    if output is None or output == "-":
        sys.stdout.buffer.write(data)
    else:
        write_whole(output, data)
