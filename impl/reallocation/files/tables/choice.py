"""Choose between two columns that could be one field: their names decide, or the user must.

A *key* is a column of ids, and a *reference* is a column that names them: the items' `from` refers
to the warehouses' `id`. A choice of columns is valid if every reference names only ids of its key.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple, NoReturn, TypeAlias

from ...data.amounts import Number, bytes_in, product
from ...data.ids import are_ids, normal, numbering
from ...data.text.quoting import quoted
from ...data.validation.spelling import folded
from ...data.validation.unit_words import header_unit
from ...errors import InputError
from .frame import Table
from .grid import Typed, text_of
from .ids import without_floats

Field: TypeAlias = tuple[Table, str]
Keys: TypeAlias = Mapping[str, Sequence[Any]]
"""By header, each column that could be the key, the likeliest first."""

_Fits: TypeAlias = list[dict[int, list[int | None]]]
"""For each reference, its valid columns by position, each with the key's row for every name."""


class _Link(NamedTuple):
    keys: Keys
    references: Sequence[Field]

    def fits(self, header: str) -> _Fits | None:
        """Give the columns that name only this key's ids, or None if some reference has none."""
        ids = self.keys[header]
        index = numbering(ids) if are_ids(ids) else {}
        others = {folded(each) for each in self.keys if each != header}
        fits = [_valid_columns(*reference, index, others) for reference in self.references]
        return fits if len(index) == len(ids) and all(fits) else None

    def refers(self, table: Table, field: str, position: int) -> bool:
        """Tell whether a column is meant as a reference, by its header or by any of its names."""
        known = {str(name).casefold() for ids in self.keys.values() for name in ids}
        names = (str(name).casefold() for name in table.texts(field, position))
        has_header = folded(table.headers[position]) in map(folded, self.keys)
        return has_header or not known.isdisjoint(names)

    def agrees(self, names: Sequence[Any], rows: Sequence[int | None]) -> bool:
        """Tell names that only repeat what some column of the key's table has in these rows."""
        copies = (["" if row is None else ids[row] for row in rows] for ids in self.keys.values())
        return list(names) in copies


def link_to_column(table: Table, references: Sequence[Field]) -> None:
    """Choose a table's `id` together with the references to it."""
    positions = {table.headers[at]: at for at in table.candidates("id")}
    keys = {header: table.texts("id", at) for header, at in positions.items()}
    if header := _settle(keys, list(keys), references, table):
        table.choose("id", positions[header])


def link_to_ids(ids: Sequence[str], aliases: Keys, references: Sequence[Field]) -> None:
    """Choose the references to ids that are settled, and may have other columns beside them."""
    _settle({"": ids, **aliases}, [""], references, None)


def _settle(
    keys: Keys, eligible: Sequence[str], references: Sequence[Field], owner: Table | None
) -> str | None:
    """Choose the references, and give the header of their key. Valid choices must mean the same.

    If there is none, nothing is chosen, and the likeliest columns go on to show their faults.
    """
    references = [(table, field) for table, field in references if field in table]
    if len(eligible) == 1 and all(len(table.candidates(f)) == 1 for table, f in references):
        return None
    link = _Link(keys, references)
    valid = {header: fits for header in eligible if (fits := link.fits(header)) is not None}
    if not valid:
        return None
    best = next(iter(valid))
    chosen = [next(iter(columns)) for columns in valid[best]]
    if any(_passes_over_a_slip(link, *each) for each in zip(references, chosen, strict=True)):
        return None
    for number, ((table, field), taken) in enumerate(zip(references, chosen, strict=True)):
        for header, fits in valid.items():
            for position, rows in fits[number].items():
                is_outranked = position != taken and _outranks(table, field, taken, position)
                if rows != valid[best][number][taken] and not is_outranked:
                    if owner and position == taken:
                        _refuse(owner, "id", best, header)
                    _refuse(table, field, table.headers[taken], table.headers[position])
        # Row numbers may be ids by chance, so they do not outrank a column with a wrong name.
        for rival in table.candidates(field) if _counts_rows(table.texts(field, taken)) else ():
            is_valid = any(rival in fits[number] for fits in valid.values())
            is_alias = table.headers[rival] in keys.keys() - eligible
            agrees = link.agrees(table.texts(field, rival), valid[best][number][taken])
            if not (is_valid or is_alias or agrees) and link.refers(table, field, rival):
                _refuse(table, field, table.headers[taken], table.headers[rival])
        table.choose(field, taken)
    return best


def _valid_columns(
    table: Table, field: str, index: dict[str, int], other_keys: set[str]
) -> dict[int, list[int | None]]:
    """Number each column that could be the field. One headed like another key refers to that."""
    is_required = field in table.layout.required or (field == "to" and table.layout.is_targets)
    positions = table.candidates(field)
    columns = {}
    for at in [at for at in positions if folded(table.headers[at]) not in other_keys] or positions:
        names = without_floats(table.texts(field, at), index)
        with suppress(KeyError, TypeError):
            columns[at] = [index[normal(name)] if name or is_required else None for name in names]
    return columns


def _passes_over_a_slip(link: _Link, reference: Field, taken: int) -> bool:
    """Tell whether the likeliest column is the right one all the same, and has a wrong name."""
    table, field = reference
    likeliest = table.candidates(field)[0]
    if taken == likeliest or _counts_rows(table.texts(field, likeliest)):
        return False
    return folded(table.header(field)) == field or link.refers(table, field, likeliest)


def _outranks(table: Table, field: str, taken: int, rival: int) -> bool:
    """Tell a column that has the field's own name, as `to` has beside `target`.

    An `item` of whole numbers may be line numbers, perhaps sorted or filtered. So it outranks only
    a rival that counts the rows.
    """
    if table.headers[taken].casefold() != field.casefold():
        return False
    names = table.texts(field, taken)
    if field == "item" and all(str(name).isdecimal() for name in names):
        return _counts_rows(table.texts(field, rival)) and not _counts_rows(names)
    return True


def _counts_rows(names: Sequence[Any]) -> bool:
    return any(all(name == str(n) for n, name in enumerate(names, first)) for first in (0, 1))


def require_one_column(table: Table, field: str) -> None:
    """Refuse two columns of amounts, or of rounds, that could both be the field and differ."""
    taken, *rivals = table.candidates(field)
    for rival in (each for each in rivals if not _outranks(table, field, taken, each)):
        if _amounts(table, field, rival) != _amounts(table, field, taken):
            _refuse(table, field, table.headers[taken], table.headers[rival])


def _amounts(table: Table, field: str, position: int) -> list[object]:
    """Give a column's cells, with plain numbers in bytes if its header has a unit of bytes."""
    scale = bytes_in(header_unit(table.headers[position]) or "") or 1
    numbers = {
        cell: product(amount, scale)
        for cell, amount in table.amounts(field, position).items()
        if isinstance(amount, Number) and not (isinstance(cell, Typed) and cell.unit)
    }
    return [numbers.get(cell, text_of(cell)) for cell in table.cells(field, position)]


def _refuse(table: Table, field: str, one: str, other: str) -> NoReturn:
    name = table.layout.option_for(field)
    raise InputError(
        f"{table.name}: {quoted(name)} may be the column {quoted(one)} or {quoted(other)}, and it "
        f"matters which. Name it with --column {name}=HEADER"
    )
