"""`realloc next`."""

import os
from collections.abc import Iterator
from typing import Any

import click

from ..data.text.quoting import counted, listing, printable
from ..data.validation.scaling import share
from ..errors import InputError
from ..files.json_output import answer_fields, json_line
from ..files.text_output import answer_text
from ..systems import SYSTEMS
from ..systems.next_moves import Next, next_moves
from ..systems.survey import read_as
from . import exits, flags
from .import_ import reads_exports, surveying
from .options import Command, emit

_EXITS = {"infeasible": exits.NO, "unknown": exits.UNDECIDED}


def _takes_limits(command: Command) -> Command:
    for limit, (flag, text) in reversed(flags.LIMITS.items()):
        option = click.option(flag, limit, type=click.IntRange(min=1), metavar="N", help=text)
        command = option(command)
    return command


@click.command("next")
@reads_exports
@click.option("--fill", default="100%", metavar="SHARE", help="Use this share of each capacity.")
@_takes_limits
@click.option("--time-limit", default=60.0, metavar="S", help="As for `plan`.  [default: 60]")
@click.option("--format", type=click.Choice(["text", "json"]), help="JSON is for programs.")
@click.option("-o", "--output", metavar="FILE", help="Write the commands to this new file.")
def command(
    system: str, fill: str, time_limit: float, format: str | None, output: str | None, **rest: Any
) -> int:
    """Say which moves may start now, from a system's present state.

    The files are those of `realloc import`, saved afresh, and --moves is the same each time. For
    kafka, add the output of kafka-reassign-partitions --list. For proxmox and rvtools, first let
    the last script end. For the limits, the moves in flight and those that start are one round.

    Exits 0 for start, wait and done, 1 if there is no plan, 2 on bad input, and 3 if the search
    could not decide. Only start writes a file.
    """
    _require_new(output)
    limits, usable = {limit: rest.pop(limit) for limit in flags.LIMITS}, share(fill)
    with surveying(system, {}, is_midway=True, **rest) as survey:
        found = next_moves(SYSTEMS[system], survey, usable, limits, time_limit)
    click.echo(printable(read_as(survey)), err=True)
    if found.script and output is not None:
        _require_new(output)  # the search may have taken a while
        emit(found.script, output)
    awaited = list(dict.fromkeys(survey.awaited))
    if format == "json":
        emit(json_line(_fields(found, awaited, survey.notes.texts())) + "\n", None)
    elif found.refusal:
        emit(answer_text(*found.refusal), None)
    else:
        emit((f"{printable(line)}\n" for line in _lines(found, awaited, system, output)), None)
    return _EXITS.get(found.status, exits.YES)


def _require_new(output: str | None) -> None:
    """Refuse whatever the status will be, or a loop could take the old file for a new one."""
    if output == "-":
        raise click.UsageError("-o cannot be '-': standard output is for the status")
    if output is not None and os.path.isfile(output):
        raise InputError(f"{printable(output)}: -o replaces no file. Remove it, or name a new one")


def _fields(found: Next, awaited: list[str], notes: tuple[str, ...]) -> dict[str, object]:
    moves = [{"item": item, "from": here, "to": there} for item, here, there in found.moves]
    fields: dict[str, object] = {"status": found.status, "moves": moves, "in_flight": awaited}
    if found.refusal:
        words = "".join(answer_text(*found.refusal)).partition("\n\n")[0].partition(": ")[2]
        fields |= {"reason": words} | answer_fields(found.refusal[1])
    return fields | {"rearranged": found.rearranged, "notes": notes}


def _lines(found: Next, awaited: list[str], system: str, output: str | None) -> Iterator[str]:
    if found.status == "done":
        yield "Done: everything has arrived."
    elif found.status == "wait":
        yield f"Wait: nothing may start until something in flight ends: {listing(awaited)}."
    else:
        yield f"Start: {counted(len(found.moves), 'move')}."
        yield from (f"  {item}: {here} -> {there}" for item, here, there in found.moves)
        yield from (f"  {name}: a new order or directory of replicas" for name in found.rearranged)
        wrote = "Give -o FILE for the commands" if output is None else f"Wrote {output}"
        yield f"{wrote}. {SYSTEMS[system].HOW_TO_GO_ON}"
