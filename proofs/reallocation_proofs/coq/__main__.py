"""`python -m reallocation_proofs.coq`: the authority on the proved files. This is trusted.

It imports nothing under `impl`, so the code that it judges has no chance to change it.
"""

import os
import sys
import traceback
from collections.abc import Sequence
from pathlib import Path

import click

from ..claims import CLAIMS, COQ, unlisted
from ..installed import digests
from ..outcome import Outcome
from ..report import Report
from ..running import export_option, format_option, make_empty_folder, until_interrupted
from . import project, runner
from .export import export
from .printer import RefusedError

_CLAIMS = [claim for claim in CLAIMS if claim.method == COQ]


@click.command(context_settings={"help_option_names": ["-h", "--help"]})
@click.option(
    "--only",
    multiple=True,
    type=click.Choice(["proved", *(claim.name for claim in _CLAIMS)]),
    metavar="NAME",
    help="Check only the claim of this name. You may give this several times.",
)
@export_option
@format_option
def command(only: tuple[str, ...], folder: Path | None, form: str) -> None:
    """Check the proofs in Coq afresh. The installed code is read, and never run.

    The exit code is 0 if all claims hold, 1 if one fails, and 3 if one could not be decided.
    """
    report = Report([c for c in _CLAIMS if not only or c.name in only or c.strength in only])
    if folder:
        make_empty_folder(folder)
    with until_interrupted(report):
        report.note_digests(digests(report.claims))
        report.outcomes |= _outcomes([claim.name for claim in report.claims], folder)
    try:
        click.echo(report.as_json() if form == "json" else report.as_text())
    except BrokenPipeError:  # click would exit with 1, which here means that a claim fails
        os._exit(141)
    sys.exit(report.exit_code())


def _outcomes(names: Sequence[str], folder: Path | None) -> dict[str, Outcome]:
    obstacle = unlisted(COQ, project.GOALS)
    if unstated := sorted(set(names) - project.GOALS.keys()):
        obstacle = f"there is no statement in Coq of {', '.join(unstated)}"
    if folder and not obstacle:
        try:
            export(folder, names)
        except RefusedError as error:
            obstacle = f"the printer refuses: {error}"
    if obstacle or not runner.is_installed():
        return dict.fromkeys(names, Outcome("unknown", obstacle or runner.NOT_INSTALLED))
    return runner.installed_build().check(names)


if __name__ == "__main__":
    try:
        command()
    except Exception:  # Python would exit with 1 too
        traceback.print_exc()
        sys.exit(4)
