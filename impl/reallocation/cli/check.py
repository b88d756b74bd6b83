"""`realloc check`."""

import click

from ..answer import Answer
from ..audit import check
from ..files.json_output import audit_json
from ..files.text_output import audit_text
from ..instance import Instance
from . import exits, flags
from .options import emit, settle_notes, takes_instance, takes_rounds, write_any_bundle
from .theorem import THEOREM, write_any_theorem

_EXITS = {"holds": exits.YES, "wrong": exits.NO, "unchecked": exits.UNDECIDED}


@click.command("check", context_settings={"allow_extra_args": True})  # to say what they are for
@takes_instance
@takes_rounds
@click.argument("answer")
@click.option(
    "--format",
    type=click.Choice(["text", "json"]),
    default="text",
    show_default=True,
    help="Text is for people, and json for programs.",
)
@click.option(
    "--trace",
    is_flag=True,
    help="Also judge the `trace` in a JSON answer by the algorithm's rules and contracts.",
)
@flags.BUNDLE
@THEOREM
def command(
    instance: Instance,
    answer: Answer,
    format: str,
    trace: bytes | bool,
    bundle: str | None,
    theorem: str | None,
) -> int:
    """Audit anyone's plan, or a claim that none exists.

    INSTANCE and its options are as for `realloc plan`. ANSWER is a table of moves with the columns
    item and to, a list with one item a line, or the JSON that `realloc plan` writes; '-' is
    standard input. Moves that have the same `round` are checked as running together.

    \b
      realloc check instance.json plan.csv
      realloc check vms.csv wanted.csv --warehouses nodes.csv --targets wanted.csv

    Exits 0 if the answer holds, 1 if it is wrong, 2 on bad input, and 3 if there is nothing to
    check.
    """
    if isinstance(trace, bytes):
        from ..conformance import traces

        audit = traces.audit(instance, answer, traces.trace_in(trace))
    else:
        audit = check(instance, answer)
    settle_notes(audit.notes, shown=instance.notes + answer.notes)
    write_any_theorem(theorem, instance, answer, audit=audit)
    write_any_bundle(bundle, instance, answer)
    emit(audit_json(audit) if format == "json" else audit_text(audit), None)
    return _EXITS[audit.status]
