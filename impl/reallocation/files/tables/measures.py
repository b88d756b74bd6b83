"""The columns of amounts, and the sizes that a table may hold under another name."""

import re
import shlex
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from ...data.amounts import Quantity, bytes_in
from ...data.columns import pick
from ...data.text.quoting import listing, printable, quoted
from ...data.validation.drafts import Formatted
from ...data.validation.instance_document import UNIT_SIZES
from ...data.validation.spelling import all_words_of, words_of
from ...data.validation.unit_words import counts_items, header_unit, is_unit, names_a_resource
from ...errors import InputError
from .frame import Table
from .grid import Cell, Typed, text_of
from .numbers import has_two_readings

_AMOUNT = re.compile(r"\d[\d.,'’\s]*(?:[eE][+-]?\d+)?(?P<unit>(?<=\s)\w+|(?i:[kmgtp]i?b?))?")
_IS_TAKEN = re.compile(r"^(?!.*\b(max|limit)\b).*\b(allocated|used|requested)\b")
_IS_FREE = re.compile(r"\b(free|avail|remaining|left|unused|unallocated|spare|headroom)\b")
_IS_OFFERED = re.compile(r"\b(allocatable|available)\b")
_USUAL_DECIMAL: dict[str | None, str] = {",": ".", ";": ","}  # by the delimiter of a file


def amount_column(
    table: Table, field: str, *, blank: int | None = None, with_formats: bool = True
) -> Sequence[Any]:
    """Read a column of amounts. An empty cell stands for `blank`, if that is given."""
    amounts: dict[Cell, Any] = table.amounts(field)
    if blank is not None and "" in amounts:
        amounts[""] = blank
        first = table.place(table.cells(field).index(""), field)
        table.notes.add(first, f"this and any other empty {field} is read as {blank}")
    for cell, number in amounts.items() if with_formats else ():
        if isinstance(cell, Typed) and cell.unit and isinstance(number, int | Decimal):
            amounts[cell] = Formatted(number, cell.unit, cell.thousands)
    return pick(amounts, table.cells(field))


def note_unlike_spellings(items: Table, size: str, warehouses: Table, capacity: str) -> None:
    """Note signs that a resource's two columns are of different locales, or currencies."""
    _note_another_locale(items, size, warehouses)
    _note_another_locale(warehouses, capacity, items)
    cells = {*items.cells(size), *warehouses.cells(capacity)} - {""}
    labels = sorted({cell.label if isinstance(cell, Typed) else "" for cell in cells})
    if len(labels) > 1:
        shown = listing(quoted(label) if label else "nothing" for label in labels)
        items.notes.add(items.name, f"formats that show {shown} are read as having one unit")


def note_partial_capacity(warehouses: Table, capacity: str) -> None:
    """Note a capacity whose header says that it is only the room that is used, or free."""
    header = warehouses.header(capacity)
    if _IS_TAKEN.search(words := all_words_of(header)) or _IS_FREE.search(words):
        warehouses.notes.add(warehouses.name, f"{quoted(header)} is read as all the room there is")


def note_free_size(items: Table, size: str) -> None:
    """Note a size whose header speaks of room that is to be had."""
    header = items.header(size)
    if _IS_OFFERED.search(words := all_words_of(header)) or _IS_FREE.search(words):
        items.notes.add(items.name, f"{quoted(header)} is read as the room that each item takes")


def _note_another_locale(table: Table, field: str, other: Table) -> None:
    """Note an amount that `--decimal` settles, if that may be meant only for the other table."""
    decimal, own, others = table.layout.decimal, table.grid.delimiter, other.grid.delimiter
    usual = _USUAL_DECIMAL.get(own, None if others else decimal)
    if decimal and decimal != usual and own != others:
        texts = (cell for cell in set(table.cells(field)) if isinstance(cell, str))
        if text := min(filter(has_two_readings, texts), default=""):
            role = "decimals" if decimal in text else "thousands"
            doubt = f"--decimal {decimal} holds for both tables, so {quoted(text)} has {role}"
            table.notes.add(table.name, doubt)


def require_no_size(items: Table, warehouses: Table) -> None:
    """Refuse to take every size as 1 beside a column that most likely holds the sizes."""
    unit = header_unit(warehouses.header("capacity"))
    for header, cells in items.extras():
        if _holds_sizes(header, cells) or (unit and unit == header_unit(header)):
            choice = printable(shlex.quote(f"size={header}"))
            raise InputError(
                f"{items.name}: nothing is called 'size', but the column {quoted(header)} "
                f"holds amounts. Give --column {choice} if they are the sizes, --resource NAME "
                "for each of several, or --count-items if every item has size 1"
            )


def require_counts(items: Table, warehouses: Table, *, is_asked_for: bool) -> None:
    """Refuse capacities that cannot be counts of items, and note those that may not be."""
    header, amounts = warehouses.header("capacity"), warehouses.amounts("capacity")
    unit = header_unit(header)
    shown = {cell.unit for cell in amounts if isinstance(cell, Typed) and cell.unit}
    are_bytes = any(bytes_in(each) for each in (unit, *shown) if each)
    is_doubtful = are_bytes or len(shown) > 1
    if Quantity in map(type, amounts.values()) or (is_doubtful and not is_asked_for):
        raise InputError(
            f"{items.name}: the capacities have units, but nothing is called 'size'. "
            "Give each item a size, and name its column with --column size=HEADER"
        )
    if is_doubtful:
        items.notes.add(items.name, f"every item has size 1, though {quoted(header)} has units")
    elif not is_asked_for and (items.unused() or unit or shown or not counts_items(header)):
        items.notes.add(items.name, UNIT_SIZES)


def _holds_sizes(header: str, cells: Sequence[Cell]) -> bool:
    matches = (_AMOUNT.fullmatch(text_of(cell)) for cell in cells if isinstance(cell, str))
    units = [match["unit"] for match in matches if match]
    units += [cell.unit for cell in cells if isinstance(cell, Typed)]
    if 2 * len(units) < len(cells) or not cells:
        return False
    has_unit = any(map(is_unit, filter(None, (header_unit(header), *units))))
    return has_unit or names_a_resource(words_of(header))
