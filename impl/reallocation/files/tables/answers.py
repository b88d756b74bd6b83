"""The draft of an answer, from a table of moves, a list of ids, or the table of another verdict."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import islice, product
from typing import Any, NamedTuple

from ...data import limits
from ...data.amounts import is_count, parse_amount
from ...data.ids import all_normal, are_ids, normal
from ...data.text.problems import Remark, Unreadable, refuse
from ...data.text.quoting import listing, quoted
from ...data.validation.answer_document import answer_draft
from ...data.validation.drafts import AnswerDraft, MovesDraft
from ...data.validation.spelling import may_give_order, words_of
from ...data.validation.steps import round_numbers, step_problems
from ...errors import InputError
from ..cells import unguarded
from ..decoding import line_ends
from ..file import File
from ..json_document import json_answer
from ..json_text import parse_value
from .frame import Table, grid_of
from .grid import text_of
from .headers import Layout
from .ids import is_placeholder, strays, without_floats
from .text import DELIMITERS, header_strength, is_printed, text_grid

_FIELDS = Layout("moves", ("field", "value"), ("group",))
_ANSWER_FIELDS = ("verdict", "reason", "method", "guarantee", "suggestions", "notes")
_FOR_PEOPLE = re.compile(rb"(Feasible|Infeasible|Unknown): ")


class Known(NamedTuple):
    """What an instance has, which tells a wrong plan from a layout that we cannot read."""

    items: Sequence[str] = ()
    warehouses: Sequence[str] = ()
    starts: Sequence[str] = ()
    """Where each item is."""
    fewest_moves: int = 0
    aliases: Mapping[str, Sequence[str]] = {}


def table_or_draft(file: File, layout: Layout, known: Known) -> Table | AnswerDraft:
    """Open a table of moves, whose columns are still to be chosen, or extract any other form."""
    if file.is_workbook or file.is_list:
        return Table(grid_of(file, layout), layout)
    if file.is_json:
        return json_answer(file)
    data = file.data
    first = re.split(rb"[\r\n]", data.lstrip()[: 2**16], maxsplit=1)[0].decode(errors="ignore")
    first = first.strip()
    if first in known.items or (not first.isascii() and normal(first) in all_normal(known.items)):
        # An item may be called `item`. Its line is a header only if it comes again.
        if not (layout.find([first]) and data.split().count(first.encode()) > 1):
            return _of_list(file, known)
    elif _FOR_PEOPLE.match(data):
        raise InputError(
            f"{file.name}: this is the text for people. Plan with --format json or csv"
        )
    if header_strength(data, _FIELDS) >= 2:
        return _of_fields(Table(text_grid(file, _FIELDS), _FIELDS))
    needed = 1 if is_printed(data) or first.startswith("#TYPE ") else 2
    has_header = "item" in layout.find([first]) or header_strength(data, layout) >= needed
    if has_header or _has_cells(data):
        return Table(text_grid(file, layout), layout)
    return _of_list(file, known)


def _names(table: Table, known: Known) -> Iterator[tuple[str, list[Any], Sequence[str]]]:
    """Give each field that holds names, with its cells and the ids that they should be."""
    for field in ("item", "from", "to"):
        ids = known.items if field == "item" else known.warehouses
        yield field, without_floats(table.texts(field), ids), ids


def moves_draft(table: Table, known: Known) -> AnswerDraft:
    _require_a_plain_destination(table, known)
    items, sources, targets = (names for _, names, _ in _names(table, known))
    if are_ids(items) and are_ids(list(filter(None, sources + targets))):  # or the validator speaks
        refuse(_layout_problems(table, known, targets))
    steps = table.texts("step") if "step" in table else []
    if Unreadable in map(type, steps):
        table.notes.add(table.name, "some steps cannot be read, so those rows run as listed")
    counters = {header: cells for header, cells in table.extras() if may_give_order(header)}
    moves = MovesDraft(
        items,
        [name or None for name in sources],
        [name or None for name in targets],
        _rounds(table),
        list(map(text_of, steps)),
        {header: list(map(text_of, cells)) for header, cells in counters.items()},
        lambda _, row, field: table.place(row, field),
        table.header("step"),
    )
    return AnswerDraft(moves, name=table.name)


def _rounds(table: Table) -> Sequence[object]:
    """Read the rounds as whole numbers or, if they are not, as labels such as steps have."""
    amounts, labels = table.amounts("round"), table.texts("round")
    numbers = [amounts[cell] if cell else None for cell in table.cells("round")]
    if all(is_count(amount, 0) for cell, amount in amounts.items() if cell):
        return numbers
    if Unreadable in map(type, labels):
        return numbers  # for the validator to refuse
    if not all(labels):
        return [0 if label else None for label in labels]  # likewise, for the blanks alone
    refuse(step_problems(labels, partial(table.place, field="round"), table.notes, "round"))
    return round_numbers(labels)


def _layout_problems(table: Table, known: Known, targets: Sequence[str]) -> Iterator[Remark]:
    """Find what would make a plan wrong, but only shows that it was not read as it was meant."""
    for field, names, ids in _names(table, known):
        if field == "item":
            columns = {table.header(field): names} | table.rivals(field)
            yield from _other_ids(table.name, columns, names, known)
        if field == "item" or (field in table and known.items):
            found = strays(names, ids, targets if field == "item" else None)
            yield from (Remark(table.place(row, field), cause) for row, cause in found)
    header, items = table.header("item"), table.texts("item")
    if known.items and header in items and header not in known.items:
        yield Remark(table.place(items.index(header), "item"), "a second header")


def _other_ids(
    name: str, columns: Mapping[str, Sequence[str]], items: Sequence[str], known: Known
) -> Iterator[Remark]:
    """Find a column of a plan that, read as one of the instance's aliases, names other `items`."""
    are_known = set(known.items) >= set(items) if known.aliases else True
    for (alias, labels), (header, names) in product(known.aliases.items(), columns.items()):
        ids = dict(zip(labels, known.items, strict=True))
        are_its_names = len(ids) == len(labels) and ids.keys() >= set(names)
        reads_otherwise = are_its_names and [ids[each] for each in names] != items
        if reads_otherwise and (words_of(header) == words_of(alias) or not are_known):
            yield Remark(
                name,
                f"these items are named as in the column {quoted(alias)} of the instance, "
                f"which is not read as their id. Give --column {quoted(f'item={alias}')}",
            )


def _require_a_plain_destination(table: Table, known: Known) -> None:
    """Refuse a bare `host` that may say where the items are, or that has a rival."""
    name, hint = table.name, "Name it with --column to=HEADER"
    if "to" not in table:
        if table.unused():  # one of them may be the destination
            raise InputError(
                f"{name}: a table of moves with other columns needs the column 'to'. {hint}"
            )
        return
    guess = table.header("to")
    if table.layout.names("to", guess):
        return
    if table.layout.is_targets:
        _note_copies(table)
    if table.is_chosen("to"):
        return
    rows = set(zip(table.texts("item"), table.texts("to"), strict=True))
    starts = rows.intersection(zip(known.items, known.starts, strict=False))
    for header, cells in table.extras():
        texts = {text for text in map(text_of, cells) if text and not is_placeholder(text)}
        places = texts.intersection(known.warehouses)
        if places and (places == texts or 2 * len(starts) > len(rows)):
            both = f"{quoted(guess)} or {quoted(header)}"
            raise InputError(f"{name}: the items may go to the column {both}. {hint}")
    if rows and starts == rows and not table.layout.is_targets:
        raise InputError(
            f"{name}: the column {quoted(guess)} says where the items are, not where they go. "
            "Give it the header 'from'"
        )


def _note_copies(table: Table) -> None:
    """Note an item that a second export lists twice: its rows may be copies, and not moves."""
    repeated = [name for name, n in Counter(map(text_of, table.cells("item"))).items() if n > 1]
    if repeated and table.fields == ["item", "to"]:
        table.notes.add(
            table.name,
            "these are listed more than once, and read as one item that moves again: "
            f"{listing(map(quoted, repeated))}. If they are copies, give each an id of its own",
        )


def _has_cells(data: bytes) -> bool:
    """Return whether every early line has several cells: a table, whatever its header."""
    lines = list(filter(bytes.strip, data[: 2**16].splitlines()))[: limits.LAST_HEADER_ROW]
    return any(all(d.encode() in line.strip() for line in lines) for d in DELIMITERS)


def _of_list(file: File, known: Known) -> AnswerDraft:
    name = file.name
    limits.within(line_ends(file.data), limits.MOST_ROWS["moves"], "moves", name)
    lines = [unguarded(line.decode().strip()) for line in file.data.splitlines()]
    lines = without_floats(lines, known.items)
    items = list(filter(None, lines))
    refuse(_other_ids(name, {"": items}, items, known))
    found = strays(lines, known.items, [""] * len(lines), known.fewest_moves)
    refuse(Remark(f"{name}, line {row + 1}", cause) for row, cause in islice(found, 1))

    def where(_table: str, row: int, _field: str) -> str:
        return f"{name}, line {lines.index(items[row]) + 1}"

    return AnswerDraft(MovesDraft(items, where=where), name=name)


def _of_fields(table: Table) -> AnswerDraft:
    """Rebuild the JSON answer of which each row is a value, and read it as such."""
    table.note_unused()
    document: dict[str, Any] = {}
    certificate: dict[str, Any] = {}
    groups: dict[str, dict[str, Any]] = {"deadlocks": {}, "searches": {}}
    cells = zip(*map(table.texts, ("field", "value", "group")), strict=True)
    for row, (field, value, group) in enumerate(cells):
        holder = document if field in _ANSWER_FIELDS else certificate
        if field in ("searches", "placements"):
            value = parse_value(text_of(value).encode(), table.place(row, "value"))
        if field == "deadlocks":
            groups[field].setdefault(group, []).append(value)
        elif field == "searches" and isinstance(value, dict):
            groups[field][group] = value | {"placements": []}
        elif field in ("items", "placements", "suggestions", "notes"):
            holder = groups["searches"].get(group, holder) if field == "placements" else holder
            holder.setdefault(field, []).append(value)
        elif field in holder:
            raise InputError(f"{table.place(row, 'field')}: {quoted(field)} appears twice")
        elif field == "needed" and isinstance(number := parse_amount(text_of(value)), int):
            holder[field] = number
        else:
            holder[field] = value
    certificate |= {field: list(each.values()) for field, each in groups.items() if each}
    return answer_draft(document | {"certificate": certificate or None}, table.name, table.notes)
