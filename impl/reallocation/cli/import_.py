"""`realloc import`, and the reading of a system's files, which `realloc next` shares."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal
from typing import Any

import click

from ..answer import Answer
from ..data.amounts import parse_amount
from ..data.text.notes import noting
from ..data.text.quoting import printable, quoted
from ..files.api import dumps
from ..files.file import File
from ..systems import SYSTEMS
from ..systems.listed import listed_moves
from ..systems.origin import with_origin
from ..systems.survey import Given, Survey, read_as, surveyed_instance, surveyed_origin
from ..systems.tables import Export
from . import exits, flags
from .options import Command, emit, show_note, source_of
from .overwrites import refuse_overwrites


def _ratio(_context: click.Context, _option: click.Parameter, text: str | None) -> Decimal | None:
    if text is None:
        return None
    ratio = parse_amount(text.removesuffix(":1"))
    if not isinstance(ratio, int | Decimal) or not 0 < ratio <= 10**6:
        raise click.BadParameter(f"{quoted(text)} is not a ratio above 0, such as 4 or 2.5")
    return Decimal(ratio)


_READING = (
    click.argument(
        "system", type=click.Choice(list(SYSTEMS), case_sensitive=False), metavar="SYSTEM"
    ),
    click.argument("files", nargs=-1, required=True, metavar="FILE..."),
    click.option(
        "--moves", multiple=True, metavar="FILE", help="What must move where. Repeatable."
    ),
    flags.input_file("--warehouses", help="Kafka: a table of id, capacity, perhaps rack."),
    click.option(
        "--decimal", type=click.Choice([".", ","]), help="The decimal mark in that table."
    ),
    click.option(
        "--overcommit",
        metavar="RATIO",
        callback=_ratio,
        help="Proxmox and RVTools: count CPUs too, with RATIO virtual CPUs to each real one.",
    ),
    flags.IGNORE_COLUMN,
    click.option("--encoding", metavar="NAME", help="The encoding of text that is not UTF-8."),
    click.option("--strict", is_flag=True, help="Refuse the input wherever there would be a note."),
)


def reads_exports(command: Command) -> Command:
    """Add SYSTEM, its files and their options, which the command hands on to `surveying`."""
    for decorator in reversed(_READING):
        command = decorator(command)
    return command


@contextmanager
def surveying(
    system: str,
    outputs: Mapping[str, str | None],
    *,
    is_midway: bool,
    files: tuple[str, ...],
    moves: tuple[str, ...],
    warehouses: str | None,
    decimal: str | None,
    overcommit: Decimal | None,
    ignore_columns: tuple[str, ...],
    encoding: str | None,
    strict: bool,
) -> Iterator[Survey]:
    """Read a system's files. Their notes, and those of the block, are settled at its end."""
    particular = {"warehouses": warehouses, "decimal": decimal, "overcommit": overcommit}
    for option, value in particular.items():
        if value is not None and option not in SYSTEMS[system].OPTIONS:
            raise click.UsageError(f"--{option} does not go with {system}")
    inputs = [*files, *moves, warehouses]
    if inputs.count("-") > 1 or list(outputs.values()).count("-") > 1:
        raise click.UsageError("only one input and one output can be '-'")
    refuse_overwrites(outputs, inputs)

    with noting(show_note, strict=strict) as notes:

        def opened(path: str, ignored: tuple[str, ...] = ()) -> Export:
            source = source_of(path)
            return Export(File(source.read(), source.name, encoding, notes), ignored)

        wanted = [opened(path, ignore_columns) for path in moves]
        hosts = None if warehouses is None else opened(warehouses, ignore_columns)
        exports = list(map(opened, files))
        given = Given(exports, wanted, hosts, decimal, overcommit, notes, is_midway)
        yield SYSTEMS[system].survey(given)


@click.command("import")
@reads_exports
@click.option("-o", "--output", metavar="FILE", help="Write the instance here.")
@click.option("--listed", metavar="FILE", help="Write the moves in their given order, for `check`.")
def command(system: str, output: str | None, listed: str | None, **reading: Any) -> int:
    """Turn a system's own export into an instance.

    The files may come in any order. `realloc export` turns the plan into the system's commands.

    \b
    SYSTEM         FILE...                             --moves
    opensearch,    _cat/shards?v, _cat/allocation?v,   a _cluster/reroute body,
    elasticsearch  and perhaps _cat/nodeattrs?v        or a table of index,
                   and _cluster/settings               shard, from and to
    kafka          the current assignment, or all      the proposal, unless
                   that --generate prints; perhaps     --generate gave it
                   the output of kafka-log-dirs
    proxmox        /cluster/resources, as JSON         a table of vmid and to
    rvtools        the workbook, or vInfo and vHost    a table of vm and to
    """
    outputs = {"-o": "-" if output is None else output, "--listed": listed}
    with surveying(system, outputs, is_midway=False, **reading) as survey:
        instance = surveyed_instance(survey)
        instance = with_origin(instance, surveyed_origin(survey, SYSTEMS[system].NAME))
        own_order = [] if listed is None else listed_moves(survey)
    click.echo(printable(read_as(survey)), err=True)
    if listed is not None:
        emit(dumps(Answer("feasible", own_order)), listed)
    emit(dumps(instance), output)
    return exits.YES
