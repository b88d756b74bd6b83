"""`realloc plan`."""

import sys
from pathlib import PurePath

import click

from ..data.text.quoting import printable
from ..files.api import pieces
from ..files.json_output import answer_json
from ..files.text_output import answer_text
from ..instance import Instance
from ..planner import plan
from . import exits, flags
from .options import emit, settle_notes, takes_instance, takes_rounds, write_any_bundle
from .theorem import THEOREM, write_any_theorem

_EXITS = {"feasible": exits.YES, "infeasible": exits.NO, "unknown": exits.UNDECIDED}
_FORMAT_OF_SUFFIX = {".json": "json", ".csv": "csv"}
_NOT_WRITTEN = (".tsv", ".xlsx", ".xls", ".ods")


def _seconds(_context: click.Context, _option: click.Parameter, value: float) -> float:
    if not value >= 0:  # true of NaN as well, which `click.FloatRange` lets through
        raise click.BadParameter(f"{value} is not a number of seconds, 0 or more")
    return value


@click.command("plan", context_settings={"allow_extra_args": True})  # to say what they are for
@takes_instance
@takes_rounds
@click.option(
    "--checked",
    is_flag=True,
    help="Test each step of the algorithm against its contracts. Slower; a failure exits 4.",
)
@click.option(
    "--time-limit",
    default=60.0,
    callback=_seconds,
    metavar="S",
    help="Stop searching, for an order or for fewer rounds, after S seconds; "
    "'inf' never does.  [default: 60]",
)
@click.option(
    "--partial",
    is_flag=True,
    help="If there is no whole plan, add safe moves for as many items as can be found. "
    "The verdict and the exit code stay as they are.",
)
@click.option(
    "--trace",
    is_flag=True,
    help="Add each step of the algorithm to the answer, which is then JSON.",
)
@click.option(
    "--format",
    type=click.Choice(["text", "json", "csv"]),
    help="Text is for people; json and csv are for programs and for `realloc check`.  "
    "[default: json or csv if -o ends so, else text]",
)
@click.option("-o", "--output", metavar="FILE", help="Write here, not to standard output.")
@flags.BUNDLE
@THEOREM
def command(
    instance: Instance,
    checked: bool,
    time_limit: float,
    partial: bool,
    trace: bool,
    format: str | None,
    output: str | None,
    bundle: str | None,
    theorem: str | None,
) -> int:
    """Find a safe order of moves, or show why none exists.

    INSTANCE says where each item is, where it must go, and how much each warehouse holds. It is
    a JSON file, an .xlsx workbook, or a table such as CSV; '-' is standard input.

    \b
      realloc plan instance.json
      realloc plan vms.csv --warehouses nodes.csv --targets wanted.csv

    Exits 0 if there is a plan, 1 if there is none, 2 on bad input, and 3 if the search could
    not decide.
    """
    format = _format(format, output, partial=partial, trace=trace)
    steps = None
    if trace:
        from ..conformance.traces import trace_of

        steps = trace_of(instance)
    answer = plan(
        instance,
        checked=checked,
        time_limit=time_limit,
        progress=_show_progress if sys.stderr and sys.stderr.isatty() else None,
        partial=partial,
    )
    settle_notes(answer.notes, shown=instance.notes)
    write_any_theorem(theorem, instance, answer, output=output)
    write_any_bundle(bundle, instance, answer)
    if trace and answer.feasible:
        emit(answer_json(answer, steps), output)
    else:
        emit(answer_text(instance, answer) if format == "text" else pieces(answer, format), output)
    return _EXITS[answer.verdict]


def _format(given: str | None, output: str | None, *, partial: bool, trace: bool) -> str:
    """Settle the format, before any time is spent on an answer that it could not hold."""
    suffix = PurePath(output or "").suffix.lower()
    if given is None and suffix in _NOT_WRITTEN:
        raise click.UsageError(f"cannot write {suffix} files. Let -o end in .csv or .json")
    format = given or _FORMAT_OF_SUFFIX.get(suffix, "json" if trace else "text")
    if trace and format != "json":
        raise click.UsageError("--trace is written only as JSON")
    if partial and format == "csv":
        raise click.UsageError(
            "--partial is written as text or JSON: as CSV it could pass for a whole plan"
        )
    return format


def _show_progress(message: str) -> None:
    click.echo(f"realloc: {printable(message)}", err=True)
