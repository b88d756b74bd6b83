"""`realloc plan`."""

import click

from ..formats import dumps
from ..instance import Instance
from ..planner import plan
from . import exits
from .options import emit, takes_instance

_EXITS = {"feasible": exits.YES, "infeasible": exits.NO, "unknown": exits.UNDECIDED}


@click.command("plan")
@takes_instance
@click.option("--checked", is_flag=True, help="Evaluate the kernel's contracts at every step.")
@click.option("-o", "--output", metavar="FILE", help="Write here, not to standard output.")
def command(instance: Instance, checked: bool, output: str | None) -> int:
    """Find a safe order of moves, or show why none exists."""
    answer = plan(instance, checked=checked)
    emit(dumps(answer) + "\n", output)
    return _EXITS[answer.verdict]
