"""What several commands do alike: load their input, show notes, and write their results."""

import functools
import gc
import os
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import asdict, fields
from typing import Any

import click

from ..answer import Answer
from ..data.text.notes import InputNote, settle
from ..data.text.quoting import printable, quoted
from ..errors import InputError
from ..files.inputs import Source
from ..files.options import Options
from ..files.reader import Reader
from ..files.whole_file import write_whole
from ..instance import Instance, Parallel
from . import flags
from .overwrites import refuse_overwrites

Command = Callable[..., int]
_LARGEST_LOOKED_AT = 2**25


def takes_instance(command: Command) -> Command:
    """Add INSTANCE and its options. The command gets the loaded `Instance` as `instance`.

    If it has an argument `answer`, that is loaded too, under the same options.
    """

    @functools.wraps(command)
    def loading(
        instance: str,
        warehouses: str | None,
        targets: str | None,
        max_moves: int | None,
        **rest: Any,
    ) -> int:
        if extra := click.get_current_context().args:
            raise click.UsageError(
                f"unexpected extra argument {quoted(extra[0])}. Give a table of warehouses as "
                "--warehouses FILE, and a list of moves or a second export as --targets FILE"
            )
        answer, trace = rest.get("answer"), rest.get("trace")
        paths = [instance, warehouses, targets, None if answer == targets else answer]
        paths += [trace] if isinstance(trace, str) else []
        _refuse_clashes(paths, rest.get("output"), rest.get("bundle"))
        options = Options(**{each.name: rest.pop(each.name) for each in fields(Options)})
        reader = Reader(options, show_note)
        with _naming_importers(paths), _without_collecting():
            others = (None if path is None else source_of(path) for path in (warehouses, targets))
            loaded = reader.instance(source_of(instance), *others)
            if answer is not None:
                source = source_of(answer)
                if trace:  # which is in the answer's file too, and a pipe is read only once
                    rest["trace"] = source.read()
                    source = Source.of_data(rest["trace"], source.name)
                rest["answer"] = reader.answer(source, loaded)
        reader.refuse_unseen_columns()
        if max_moves is not None:
            loaded = loaded.with_max_moves(max_moves)
        return command(instance=loaded.with_via(*options.via) if options.via else loaded, **rest)

    return _decorated(loading, click.argument("instance"), *flags.READING)


def _refuse_clashes(inputs: Sequence[str | None], output: str | None, bundle: str | None) -> None:
    if inputs.count("-") > 1:
        raise click.UsageError("only one file can be '-', standard input")
    outputs = {"-o": output}
    if bundle is not None:
        from ..files.bundle import FILES

        outputs |= {f"the bundle's {name}": os.path.join(bundle, name) for name in FILES}
    refuse_overwrites(outputs, inputs)


@contextmanager
def _without_collecting() -> Iterator[None]:
    """Keep the cycle collector from walking through the input, now and later. It is no garbage."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.set_threshold(100_000)  # the planner's tables are as large, and have no cycles either
        gc.enable()


@contextmanager
def _naming_importers(paths: Sequence[str | None]) -> Iterator[None]:
    """Add to a refusal that a file looks like the export of a system that we can import."""
    try:
        yield
    except InputError as error:
        from ..systems.signs import system_of

        for path in filter(os.path.isfile, filter(None, paths)):
            with suppress(OSError), open(path, "rb") as file:
                if system := system_of(file.read(_LARGEST_LOOKED_AT)):
                    hint = f"this looks like an export that `realloc import {system}` reads"
                    raise InputError(*error.problems, f"{printable(path)}: {hint}") from None
        raise


def takes_rounds(command: Command) -> Command:
    """Add the options for rounds, below `takes_instance`. A limit not given stays the file's."""

    @functools.wraps(command)
    def limiting(instance: Instance, parallel: bool, **rest: Any) -> int:
        given = {limit: most for limit in flags.LIMITS if (most := rest.pop(limit))}
        if parallel or given:
            instance = instance.with_parallel(**asdict(instance.parallel or Parallel()) | given)
        return command(instance=instance, **rest)

    return _decorated(limiting, *flags.ROUNDS)


def _decorated(command: Command, *decorators: Callable[[Command], Command]) -> Command:
    for decorator in reversed(decorators):
        command = decorator(command)
    return command


def settle_notes(notes: Sequence[str], *, shown: Sequence[str]) -> None:
    """Treat the notes that planning or checking added as those of reading were treated."""
    added = [each for each in notes if each not in shown]
    settle(added, show_note, strict=click.get_current_context().params["strict"])


def show_note(note: str) -> None:
    click.echo(f"realloc: note: {printable(note)}", err=True)


def source_of(argument: str) -> Source:
    if argument != "-":
        return Source.of_path(argument)
    if sys.stdin is None:
        raise InputError("standard input is closed")
    return Source("standard input", sys.stdin.buffer)


@contextmanager
def showing_notes() -> Iterator[None]:
    """Print the notes of which the Python API warns."""
    with warnings.catch_warnings(action="always", category=InputNote):
        warnings.showwarning = lambda message, *_, **__: show_note(str(message))
        yield


def write_any_bundle(folder: str | None, instance: Instance, answer: Answer[Any]) -> None:
    if folder is not None:
        from ..files.bundle import write_bundle

        write_bundle(folder, instance, answer)


def emit(result: str | bytes | Iterable[str], output: str | None) -> None:
    """Write a result to the file `output`, whole, or else to standard output."""
    texts = [result] if isinstance(result, str) else result
    pieces = [texts] if isinstance(texts, bytes) else map(str.encode, texts)
    if output is not None and output != "-":
        write_whole(output, pieces)
    else:
        sys.stdout.buffer.writelines(pieces)
        sys.stdout.buffer.flush()
