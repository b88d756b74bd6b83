"""`realloc prove`."""

import os
from collections.abc import Iterator, Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import Literal

import click

from reallocation.cli.options import emit
from reallocation.conformance.junit import Result, junit_xml
from reallocation.errors import InputError, MissingExtraError

from .claims import CLAIMS, COQ, MUTATION, Claim
from .coq import runner as coq
from .report import Report
from .running import export_option, format_option, make_empty_folder, until_interrupted

_SELECTORS = ["proved", "bounded", "tested", *(claim.name for claim in CLAIMS)]
_PROBLEMS: dict[str, Literal["failure", "error"]] = {"fails": "failure", "unknown": "error"}


@click.command("prove")
@click.option(
    "--only",
    multiple=True,
    type=click.Choice(_SELECTORS),
    metavar="NAME",
    help="Check only the claim of this name, or all that are `proved`, `bounded` or `tested`. "
    "You may give this several times.",
)
@click.option(
    "--deep",
    is_flag=True,
    help="Try larger networks and more samples, and break the code in many small ways to see "
    "that the proofs notice. This takes many times as long.",
)
@click.option(
    "--require-coq",
    is_flag=True,
    help="Exit with 3 if Coq is not installed. Otherwise its claims are left out, with a note.",
)
@export_option
@format_option
@click.option(
    "--junit",
    type=click.Path(dir_okay=False, readable=False, writable=True),
    metavar="FILE",
    help="Also write the results here as JUnit XML, with one test case for each claim.",
)
def command(
    only: tuple[str, ...],
    deep: bool,
    require_coq: bool,
    folder: Path | None,
    form: str,
    junit: str | None,
) -> int:
    """Check the proofs and tests afresh, on the installed code.

    Each claim is listed with its result and its strength: proved for all sizes, bounded (every
    case up to a stated size) or tested (on samples). This takes a few minutes.

    The exit code is 0 if all claims hold, 1 if one fails, and 3 if one could not be decided.
    An interrupted run reports the claims that it had finished, and exits with 130.
    """
    wanted = [claim for claim in CLAIMS if _is_wanted(claim, only, deep)]
    _require_extras(wanted)
    if folder:
        if all(claim.strength != "proved" for claim in wanted):
            raise InputError("--export: only proved claims have obligations")
        make_empty_folder(folder)
    if junit and not os.path.exists(junit) and not os.access(f"{Path(junit).parent}/.", os.W_OK):
        raise InputError(f"{junit}: cannot write: its folder is missing or read-only")
    from .ledger import examine

    left_out = []
    if not require_coq and not coq.is_installed():
        left_out = [c.name for c in wanted if "coq" in c.method.tools and c.name not in only]
    report = Report([claim for claim in wanted if claim.name not in left_out], left_out)
    with until_interrupted(report):
        examine(report, wanted, deep, folder)
    try:
        if junit:
            emit(junit_xml("realloc prove", list(_test_cases(report))), junit)
    finally:
        click.echo(report.as_json() if form == "json" else report.as_text())
    if left_out and form == "json":
        click.echo(report.not_checked(), err=True)
    return report.exit_code()


def _is_wanted(claim: Claim, only: Sequence[str], deep: bool) -> bool:
    picked = not only or claim.strength in only
    return claim.name in only or (picked and (deep or claim.method != MUTATION))


def _require_extras(claims: Sequence[Claim]) -> None:
    only_coq = all(claim.method == COQ for claim in claims)
    if not only_coq and not all(map(find_spec, ("z3", "cvc5", "crosshair", "hypothesis"))):
        raise MissingExtraError("checking the claims", "prove")
    if any(claim.method == MUTATION for claim in claims) and not find_spec("cosmic_ray"):
        raise MissingExtraError("mutation testing", "mutate")


def _test_cases(report: Report) -> Iterator[Result]:
    """Claims are checked together, so none has a time of its own."""
    for claim in report.claims:
        status, detail = report.outcome(claim)
        lines = detail.split("\n")
        yield Result(claim.strength, claim.name, 0, _PROBLEMS.get(status), lines[0], lines)
    for claim in CLAIMS:
        if claim.name in report.left_out:
            yield Result(claim.strength, claim.name, 0, "skipped", coq.NOT_INSTALLED)
