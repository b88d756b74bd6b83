"""An answer from a table of moves, a list of ids, or the table of any other verdict."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from ..answer import Answer, Moves
from ..data.names import all_normal, normal, quoted
from ..data.validation import are_ids, not_an_id, refuse
from ..errors import InputError
from ..instance import Instance
from . import limits
from .decoding import line_ends
from .delimited import DELIMITERS, delimited_grid, header_strength
from .guard import unguarded
from .json_answer import answer_of
from .numbers import whole_number
from .spelling import folded, names_of
from .table import Grid, Layout, Table

MOVES = Layout("moves", ("item",), ("from", "to", "step"))
_FIELDS = Layout("moves", ("field", "value"), ("group",))
_ANSWER_FIELDS = ("verdict", "reason", "method", "guarantee", "suggestions")
_FOR_PEOPLE = re.compile(rb"(Feasible|Infeasible|Unknown): ")


def answer_of_text(data: bytes, name: str, instance: Instance | None) -> Answer:
    """A first line that is an id of `instance` starts a list, whatever else it looks like."""
    first = re.split(rb"[\r\n]", data.lstrip()[: 2**16], maxsplit=1)[0].decode(errors="ignore")
    first = first.strip()
    if instance is not None and normal(first) in all_normal(instance.item_ids):
        if not _heads_a_column(first, data):
            return _of_list(data, name)
    elif _FOR_PEOPLE.match(data):
        raise InputError(f"{name}: this is the text for people. Plan with --format json or csv")
    if _has_header(data, _FIELDS):
        return _of_fields(Table(delimited_grid(data, name, _FIELDS), _FIELDS))
    if _has_header(data, MOVES) or _has_cells(data) or _names_the_items(first):
        return answer_of_grid(delimited_grid(data, name, MOVES))
    return _of_list(data, name)


def answer_of_grid(grid: Grid) -> Answer:
    table = Table(grid, MOVES)
    if table.unused() and "to" not in table:  # one of them may be the destination
        raise InputError(f"{grid.name}: a table of moves with other columns needs the column 'to'")
    columns = {field: table.texts(field) for field in ("item", "from", "to")}
    refuse(_bad_ids(table, columns))
    if "step" in table:
        refuse(_out_of_order(table))
    sources, targets = ([name or None for name in columns[end]] for end in ("from", "to"))
    return Answer("feasible", Moves(columns["item"], sources, targets))


def _names_the_items(line: str) -> bool:
    return folded(line) in names_of("item", "moves")


def _heads_a_column(first: str, data: bytes) -> bool:
    """An item may be called `item`. Its line is a header only if it comes again."""
    return _names_the_items(first) and data.split().count(first.encode()) > 1


def _has_header(data: bytes, layout: Layout) -> bool:
    return any(header_strength(data, delimiter, layout) >= 2 for delimiter in DELIMITERS)


def _has_cells(data: bytes) -> bool:
    """Every early line has several cells: a table, then, if perhaps with a faulty header."""
    lines = list(filter(bytes.strip, data[: 2**16].splitlines()))[: limits.LAST_HEADER_ROW]
    return any(all(d.encode() in line.strip() for line in lines) for d in DELIMITERS)


def _of_list(data: bytes, name: str) -> Answer:
    limits.within(line_ends(data), limits.MOST_ROWS["moves"], "moves", name)
    lines = [unguarded(line.decode().strip()) for line in data.splitlines()]
    items = list(filter(None, lines))
    if not are_ids(items):
        bad = ((n, item) for n, item in enumerate(lines, 1) if item and not are_ids([item]))
        refuse(f"{name}, line {n}: {not_an_id(item)}" for n, item in bad)
    return Answer("feasible", Moves(items, [None] * len(items), [None] * len(items)))


def _bad_ids(table: Table, columns: dict[str, list[Any]]) -> Iterator[str]:
    for field, names in columns.items():
        if not are_ids(names if field == "item" else list(filter(None, names))):
            for row, name in enumerate(names):
                if (name or field == "item") and not are_ids([name]):
                    yield f"{table.place(row, field)}: {not_an_id(name)}"


def _out_of_order(table: Table) -> Iterator[str]:
    """A sheet that was sorted by item would otherwise be audited as another plan."""
    steps = [(row, step) for row, step in enumerate(table.numbers("step")) if isinstance(step, int)]
    for (_, before), (row, step) in pairwise(steps):
        if step < before:
            yield f"{table.place(row, 'step')}: {step} follows {before}. Sort the rows by step"


def _of_fields(table: Table) -> Answer:
    """Each row is a value of the JSON answer, so rebuild that and read it as such."""
    document: dict[str, Any] = {}
    certificate: dict[str, Any] = {}
    groups: dict[str, list[str]] = {}
    cells = zip(*map(table.texts, ("field", "value", "group")), strict=True)
    for row, (field, value, group) in enumerate(cells):
        holder = document if field in _ANSWER_FIELDS else certificate
        if field == "deadlocks":
            groups.setdefault(group, []).append(value)
        elif field in ("items", "suggestions"):
            holder.setdefault(field, []).append(value)
        elif field in holder:
            raise InputError(f"{table.place(row, 'field')}: {quoted(field)} appears twice")
        else:
            holder[field] = whole_number(value) if field == "needed" else value
    if groups:
        certificate["deadlocks"] = list(groups.values())
    return answer_of(document | {"certificate": certificate or None}, table.grid.name)
