"""`realloc check`."""

from dataclasses import asdict

import click

from ..audit import check
from ..formats.json_output import json_line
from ..formats.reading import read_answer
from ..instance import Instance
from . import exits
from .options import emit, showing_notes, source_of, takes_instance

_EXITS = {"holds": exits.YES, "wrong": exits.NO, "unchecked": exits.UNDECIDED}
_OPENINGS = {"holds": "OK", "wrong": "Wrong", "unchecked": "Undecided"}


@click.command("check")
@takes_instance
@click.argument("answer")
@click.option("--format", type=click.Choice(["text", "json"]), default="text", show_default=True)
def command(instance: Instance, answer: str, format: str) -> int:
    """Audit anyone's answer: a plan, or a certificate that none exists.

    ANSWER is JSON, a table with the columns item and to, or one item id a line; '-' is standard
    input. Exits 0 if it holds, 1 if it is wrong, 3 if there is nothing to check.
    """
    encoding = click.get_current_context().params["encoding"]
    with showing_notes():
        audit = check(instance, read_answer(source_of(answer), encoding, instance))
    if format == "json":
        line = json_line({key: value for key, value in asdict(audit).items() if value is not None})
    else:
        line = f"{_OPENINGS[audit.status]}: {audit.message}"
    emit(line + "\n", None)
    return _EXITS[audit.status]
