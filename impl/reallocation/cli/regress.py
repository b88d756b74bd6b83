"""`realloc regress`."""

import os
from collections import Counter
from pathlib import Path
from typing import Literal

import click

from ..conformance.judge import RAN
from ..conformance.process import unwind_when_terminated
from ..conformance.regression import Options, Status, files_read, instance_files, regress
from ..data.text.quoting import printable
from . import exits
from .conform import allow_unknown_flag, seconds, trace_flag
from .options import emit, showing_notes
from .overwrites import refuse_overwrites

# From the gravest down: the first status that occurs and fails gives the exit code.
_MEANING: dict[Status, tuple[int, Literal["failure", "error", "skipped"] | None]] = {
    "fault": (exits.OUR_FAULT, "error"),
    "unreadable": (exits.BAD_INPUT, "error"),
    "wrong": (exits.NO, "failure"),
    "changed": (exits.NO, "failure"),
    "new": (exits.NO, "failure"),
    "undecided": (exits.UNDECIDED, "skipped"),
    "unknown": (exits.YES, "skipped"),
    "recorded": (exits.YES, None),
    "same": (exits.YES, None),
}


class _Regress(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """`-- $PROGRAM` with the variable unset would test realloc itself without a word."""
        if args[-1:] == ["--"] and args.count("--") == 1:
            click.echo("realloc: note: no command follows --, so realloc itself is run", err=True)
        return super().parse_args(ctx, args)


@click.command("regress", cls=_Regress, context_settings={"show_default": True})
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("words", nargs=-1, metavar="[-- COMMAND...]")
@click.option("--update", is_flag=True, help="Record the right answers. Old ones become *.old.")
@trace_flag
@allow_unknown_flag
@click.option(
    "--time-limit",
    "--timeout",
    default=60.0,
    callback=seconds,
    metavar="S",
    help="Seconds for each instance.",
)
@click.option("--junit", metavar="FILE", help="Write the results here as JUnit XML.")
def command(
    folder: Path,
    words: tuple[str, ...],
    update: bool,
    trace: bool,
    allow_unknown: bool,
    time_limit: float,
    junit: str | None,
) -> int:
    """Rerun your own instances, and report what is wrong or changed.

    Each NAME.json in FOLDER goes to COMMAND, your program, as `realloc conform --help` describes.
    Without COMMAND, realloc plans it. The answer must be right. If NAME.answer.json records an
    earlier answer, the two must have the same verdict and number of moves and rounds.
    Each line says whether contracts ran: on COMMAND they need --trace.

    The options below go before the --. Exits 0 if all is well, 1 if an answer is wrong or changed,
    2 if a file cannot be read, and 3 if an answer is undecided. Without COMMAND, an answer that is
    not yet recorded is exit 1 too.
    """
    from ..conformance.junit import Result, junit_xml

    options = Options(words, time_limit, update, trace, allow_unknown)
    paths = instance_files(folder)
    refuse_overwrites({"--junit": junit}, [*files_read(paths), *filter(os.path.isfile, words)])
    meaning = dict(_MEANING)
    if words:
        meaning["new"] = exits.YES, None  # the answer was judged right, so it needs no record
        unwind_when_terminated()
    results, counts, can_record = [], Counter[Status](), False
    for path in paths:
        name = path.relative_to(folder).as_posix()
        with showing_notes():
            status, detail, to_record, contracts, spent = regress(path, options)
        first, *more = lines = detail.split("\n")
        _say(f"{status:<10} {name}: {first} [{contracts}]", *(f"{'':<10} {line}" for line in more))
        counts[status] += 1
        can_record |= to_record is not None
        results.append(Result("regress", name, spent, meaning[status][1], first, lines, contracts))
    seen = [status for status in meaning if counts[status]]
    if trace and all(result.output != RAN for result in results):
        _say("No contract ran on any case, so --trace checked nothing. Each line says why.")
    _say(", ".join(f"{counts[status]:,} {status}" for status in seen))
    code = next(filter(None, (meaning[status][0] for status in seen)), exits.YES)
    if can_record:
        verdict = "Every answer is right. " if code == exits.YES and not counts["unknown"] else ""
        where = " before the --" if words else ""  # after it, the option is the command's
        advice = f"To record the answers, run this again with --update{where}."
        click.echo(verdict + advice, err=True)
    if junit is not None:
        emit(junit_xml("realloc regress", results), junit)
    return code


def _say(*lines: str) -> None:
    emit("".join(f"{printable(line)}\n" for line in lines), None)
