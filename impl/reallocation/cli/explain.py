"""`realloc explain`."""

import click

from ..instance import Instance
from . import exits
from .options import emit, takes_instance


@click.command("explain")
@takes_instance
@click.option(
    "-o", "--output", metavar="PAGE.html", help="Write a page to step through; '-' prints it."
)
@click.option("--single-steps", is_flag=True, help="In text, open case (III) into its rotations.")
def command(instance: Instance, output: str | None, single_steps: bool) -> int:
    """Show the algorithm's run step by step, as text or as a page.

    The moving items must all have one size. Text takes up to 500 of them; a page takes up to
    100, among up to 100 warehouses. Exits 0 whether or not a plan exists.
    """
    from ..explanation import explain

    if single_steps and output is not None:
        raise click.UsageError("--single-steps is for text; the page has a switch of its own")
    explanation = explain(instance)
    shown = explanation.text(single_steps=single_steps) if output is None else explanation.html()
    emit(shown, output)
    return exits.YES
