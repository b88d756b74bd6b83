"""`realloc regress`."""

import time
from collections import Counter
from pathlib import Path
from typing import Literal

import click

from ..conformance.regression import Status, instance_files, regress
from ..data.names import printable
from . import exits
from .conform import seconds
from .options import emit, showing_notes

# From the gravest down: the first status that occurs gives the exit code.
_MEANING: dict[Status, tuple[int, Literal["failure", "error", "skipped"] | None]] = {
    "fault": (exits.OUR_FAULT, "error"),
    "unreadable": (exits.BAD_INPUT, "error"),
    "wrong": (exits.NO, "failure"),
    "changed": (exits.NO, "failure"),
    "new": (exits.NO, "failure"),
    "undecided": (exits.UNDECIDED, "skipped"),
    "recorded": (exits.YES, None),
    "same": (exits.YES, None),
}


@click.command("regress", context_settings={"show_default": True})
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--update", is_flag=True, help="Record new answers. Old ones are kept as *.old.")
@click.option("--time-limit", default=60.0, callback=seconds, metavar="S", help="For each search.")
@click.option("--junit", metavar="FILE", help="Write the results here as JUnit XML.")
def command(folder: Path, update: bool, time_limit: float, junit: str | None) -> int:
    """Replan a folder of instances with contracts on, and compare with the record.

    The answer to NAME.json is recorded in NAME.answer.json. It must still hold, and have the
    verdict and the number of moves that planning gives now.
    """
    from ..conformance.junit import Result, junit_xml

    results, counts = [], Counter[Status]()
    for path in instance_files(folder):
        name, began = path.relative_to(folder).as_posix(), time.monotonic()
        with showing_notes():
            status, detail = regress(path, update=update, time_limit=time_limit)
        first, *more = lines = detail.split("\n")
        _say(f"{status:<10} {name}: {first}", *(f"{'':<10} {line}" for line in more))
        counts[status] += 1
        spent = time.monotonic() - began
        results.append(Result("regress", name, spent, _MEANING[status][1], first, lines))
    seen = [status for status in _MEANING if counts[status]]
    _say(", ".join(f"{counts[status]:,} {status}" for status in seen))
    if not update and {"new", "changed", "wrong"} & set(seen):
        click.echo("To record the present answers, run this again with --update.", err=True)
    if junit is not None:
        emit(junit_xml("realloc regress", results), junit)
    return _MEANING[seen[0]][0]


def _say(*lines: str) -> None:
    emit("".join(f"{printable(line)}\n" for line in lines), None)
