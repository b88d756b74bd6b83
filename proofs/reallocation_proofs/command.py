"""`realloc prove`."""

import json
import textwrap
from collections import Counter
from collections.abc import Mapping, Sequence
from importlib.util import find_spec
from pathlib import Path

import click

from reallocation.cli import exits
from reallocation.errors import InputError, MissingExtraError

from .claims import CLAIMS, MUTATION, Claim
from .outcome import Outcome

_SELECTORS = ["proved", "bounded", "tested", *(claim.name for claim in CLAIMS)]


@click.command("prove")
@click.option(
    "--only",
    multiple=True,
    type=click.Choice(_SELECTORS),
    metavar="NAME",
    help="Check this claim, or those of this strength: proved, bounded or tested. Repeatable.",
)
@click.option("--deep", is_flag=True, help="Larger bounds, more tests and mutation. Takes hours.")
@click.option(
    "--export",
    "folder",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="DIR",
    help="Write each proof obligation into this new or empty folder, as SMT-LIB.",
)
@click.option("--format", "form", type=click.Choice(["text", "json"]), default="text")
def command(only: tuple[str, ...], deep: bool, folder: Path | None, form: str) -> int:
    """Check every claim about the installed code afresh, and print the ledger."""
    claims = [c for c in CLAIMS if _is_wanted(c, only, deep)]
    _require_extras(claims)
    if folder:
        _prepare(folder, claims)
    from .ledger import examine

    outcomes = examine(claims, deep, folder)
    click.echo(_as_json(claims, outcomes) if form == "json" else _as_text(claims, outcomes))
    statuses = {outcomes[claim.name].status for claim in claims}
    return (
        exits.NO if "fails" in statuses else exits.UNDECIDED if "unknown" in statuses else exits.YES
    )


def _is_wanted(claim: Claim, only: Sequence[str], deep: bool) -> bool:
    picked = not only or claim.strength in only
    return claim.name in only or (picked and (deep or claim.method != MUTATION))


def _require_extras(claims: Sequence[Claim]) -> None:
    if not all(map(find_spec, ("z3", "cvc5", "crosshair", "hypothesis"))):
        raise MissingExtraError("checking the claims", "prove")
    if any(claim.method == MUTATION for claim in claims) and not find_spec("cosmic_ray"):
        raise MissingExtraError("mutation testing", "mutate")


def _prepare(folder: Path, claims: Sequence[Claim]) -> None:
    if all(claim.strength != "proved" for claim in claims):
        raise InputError("--export: only proved claims have obligations")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        if any(folder.iterdir()):
            raise InputError(f"{folder}: is not empty, and old obligations must not pass for new")
    except OSError as error:
        raise InputError(f"{folder}: cannot write: {error.strerror}") from error


def _as_json(claims: Sequence[Claim], outcomes: Mapping[str, Outcome]) -> str:
    fields = ("name", "statement", "paper", "strength", "method")
    rows = [{f: getattr(c, f) for f in fields} | outcomes[c.name]._asdict() for c in claims]
    return json.dumps({"claims": rows}, indent=1)


def _as_text(claims: Sequence[Claim], outcomes: Mapping[str, Outcome]) -> str:
    lines = []
    for claim in claims:
        status, detail = outcomes[claim.name]
        earned = claim.strength if status == "holds" else f"NOT {claim.strength}"
        lines.append(f"{status:<8}{earned:<12}{claim.name}  [{claim.paper}]")
        for text in (claim.statement, *f"By {claim.method}: {detail}".splitlines()):
            lines += textwrap.wrap(text, 100, initial_indent=" " * 8, subsequent_indent=" " * 10)
    tally = Counter(c.strength for c in claims if outcomes[c.name].status == "holds")
    held = ", ".join(f"{count} {strength}" for strength, count in tally.items())
    summary = f"{tally.total()} of {len(claims)} claims hold" + (f": {held}." if held else ".")
    legend = "proved: all sizes, by machine. bounded: exhaustive up to a size. tested: sampled."
    return "\n".join([*lines, "", summary, legend])
