"""The flags that several commands share."""

from collections.abc import Callable
from typing import TypeVar

import click

from ..data.text.quoting import listing, quoted

_Function = TypeVar("_Function", bound=Callable[..., object])


def input_file(flag: str, *, help: str) -> Callable[[_Function], _Function]:
    """Make an option that names one input file. Left to itself, click keeps the last of several."""
    return click.option(flag, metavar="FILE", multiple=True, callback=_only_path, help=help)


def _only_path(_context: click.Context, _option: click.Parameter, paths: list[str]) -> str | None:
    if len(set(paths)) > 1:
        given = listing(map(quoted, paths))
        raise click.BadParameter(f"it takes one file, and was given {given}. Join them into one")
    return paths[0] if paths else None


def _headers(
    _context: click.Context, _option: click.Parameter, pairs: tuple[str, ...]
) -> dict[str, list[str]]:
    headers: dict[str, list[str]] = {}
    for pair in pairs:
        field, _, header = (part.strip() for part in pair.partition("="))
        if not (field and header):
            raise click.BadParameter(f"{quoted(pair)} is not FIELD=HEADER, such as size=memory")
        headers.setdefault(field, []).append(header)
    return headers


IGNORE_COLUMN = click.option(
    "--ignore-column",
    "ignore_columns",
    multiple=True,
    metavar="HEADER",
    help="Leave this column out of every table, with no note. Repeatable.",
)
READING = (
    input_file(
        "--warehouses",
        help="A table of warehouses and their capacities. Needed when INSTANCE is a table of "
        "items.",
    ),
    input_file(
        "--targets",
        help="A list of moves, or a second export, that says where the items go. INSTANCE then "
        "says only where they are. Items not listed stay.",
    ),
    click.option(
        "--column",
        "columns",
        multiple=True,
        callback=_headers,
        metavar="FIELD=HEADER",
        help="Which column holds a field, as in size=memory or 'from=current host'. Repeatable.",
    ),
    IGNORE_COLUMN,
    click.option(
        "--resource",
        "resources",
        multiple=True,
        metavar="NAME",
        help="Read the column NAME as the items' needs and the warehouses' capacities. Repeat it "
        "for each resource, such as cpu and memory.",
    ),
    click.option(
        "--count-items", is_flag=True, help="Give every item size 1, whatever columns there are."
    ),
    click.option(
        "--encoding",
        metavar="NAME",
        help="The encoding of text files that are not UTF-8, such as cp1252.",
    ),
    click.option(
        "--decimal",
        type=click.Choice([".", ","]),
        help="The decimal mark in tables. It settles an amount such as 1.125.",
    ),
    click.option("--strict", is_flag=True, help="Refuse the input wherever there would be a note."),
    click.option(
        "--fill", metavar="SHARE", help="Use only this share of each capacity, such as 90%."
    ),
    click.option(
        "--allow-overfull",
        is_flag=True,
        help="Accept a start that breaks a capacity, or has items together that must be apart.",
    ),
    click.option(
        "--via",
        multiple=True,
        metavar="ID",
        help="Let any item park in this warehouse on its way. Repeatable; '*' is every warehouse.",
    ),
    click.option(
        "--max-moves", type=click.IntRange(min=0), metavar="N", help="Allow at most N moves in all."
    ),
)
LIMITS = {
    "total": ("--max-parallel", "Allow at most N moves in a round."),
    "per_warehouse": (
        "--max-per-warehouse",
        "Let at most N moves of a round enter or leave one warehouse.",
    ),
    "per_source": ("--max-per-source", "Let at most N moves of a round leave one warehouse."),
    "per_target": ("--max-per-target", "Let at most N moves of a round enter one warehouse."),
    "per_group": ("--max-per-group", "Let at most N moves of a round be of one `apart` group."),
}
ROUNDS = (
    click.option(
        "--parallel",
        is_flag=True,
        help="Work in rounds: sets of moves that are safe to run at the same time.",
    ),
    *(
        click.option(
            flag, limit, type=click.IntRange(min=1), metavar="N", help=f"{text} Implies --parallel."
        )
        for limit, (flag, text) in LIMITS.items()
    ),
)
BUNDLE = click.option(
    "--bundle",
    metavar="FOLDER",
    help="Also write the question, the answer and a short verifier that needs only Python.",
)
