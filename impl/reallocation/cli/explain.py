"""`realloc explain`."""

import click

from ..instance import Instance
from . import exits, flags
from .options import emit, showing_notes, source_of, takes_instance


@click.command("explain")
@takes_instance
@click.option(
    "-o",
    "--output",
    metavar="PAGE.html",
    help="Write a web page to step through, in place of the text. '-' prints the page.",
)
@click.option(
    "--single-steps",
    is_flag=True,
    help="When the algorithm rotates a cycle by several edges, tell each as a step. For text only.",
)
@flags.input_file(
    "--trace",
    help="Show another program's run, from the trace in its JSON answer, up to its first fault.",
)
def command(instance: Instance, output: str | None, single_steps: bool, trace: str | None) -> int:
    """Show how the algorithm orders the moves, step by step.

    Without -o, it tells the run on INSTANCE in words. With -o, it writes a lesson for the
    browser: one file that states the rules, draws the run and says why each step is safe.

    It covers the case that the paper solves: one resource, moving items that all have one size, a
    start that fits, and no items kept apart. `realloc plan` takes the other cases. Text takes up
    to 500 moving items; a page takes up to 100, among up to 100 warehouses.

    Exits 0 whether or not a plan exists, and whatever a trace breaks.
    """
    from ..explanation import explain

    if single_steps and output is not None:
        raise click.UsageError("--single-steps is for text; the page has a switch of its own")
    with showing_notes():
        explanation = explain(instance, trace=None if trace is None else source_of(trace).read())
    shown = explanation.text(single_steps=single_steps) if output is None else explanation.html()
    emit(shown, output)
    return exits.YES
