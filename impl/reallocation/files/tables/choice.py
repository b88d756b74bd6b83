"""Choose between two columns that could be one field: their cells decide, or the user must.

A *key* is a column of ids, and a *reference* is a field that names them: the items' `from` refers
to the warehouses' `id`. A column *matches* a key if every name in it is found in that key.

Say that the hosts have the columns `id` (1, 2) and `name` (alder, birch), and that `from` holds
`alder`. Only `name` is matched, so it is the key. If both were matched, and gave different hosts,
the file would be refused.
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


class _Match(NamedTuple):
    """The column at `position` matches `key`. `rows` has the key's row for each of its names."""

    key: str
    position: int
    rows: list[int | None]


def link_to_column(table: Table, references: Sequence[Field]) -> None:
    """Choose a table's `id` together with the references to it."""
    positions = {table.headers[at]: at for at in table.candidates("id")}
    keys = {header: table.texts("id", at) for header, at in positions.items()}
    if header := _choose(keys, list(keys), references, table):
        table.choose("id", positions[header])


def link_to_ids(ids: Sequence[str], aliases: Keys, references: Sequence[Field]) -> None:
    """Choose the references to `ids`. `aliases` are the columns that were not chosen as those."""
    _choose({"": ids, **aliases}, [""], references, None)


def _choose(
    keys: Keys, eligible: Sequence[str], fields: Sequence[Field], key_table: Table | None
) -> str | None:
    """Take the likeliest `eligible` key that all references match, and the likeliest match of each.

    Return the key's header. Or choose nothing and return None: the likeliest columns then stay,
    and the validator reports their wrong names.
    """
    references = [_Reference(table, field, keys) for table, field in fields if field in table]
    if len(eligible) == 1 and all(len(each.candidates) == 1 for each in references):
        return None
    matches: dict[_Reference, list[_Match]] = {each: [] for each in references}
    matched_keys = []
    for key in eligible:
        index = numbering(keys[key]) if are_ids(keys[key]) else {}
        found = {each: each.matches(key, index) for each in references}
        if len(index) == len(keys[key]) and all(found.values()):
            matched_keys.append(key)
            for each in references:
                matches[each] += found[each]
    if not matched_keys or any(each.would_hide_a_typo(matches[each][0]) for each in references):
        return None
    for each in references:
        each.refuse_other_meanings(matches[each], key_table)
        each.refuse_chance_match(matches[each], aliases=keys.keys() - eligible)
        each.table.choose(each.field, matches[each][0].position)
    return matched_keys[0]


class _Reference:
    """One field that names ids. In each list of its matches, the first is the one to be taken."""

    def __init__(self, table: Table, field: str, keys: Keys) -> None:
        self.table, self.field, self.keys = table, field, keys
        self.candidates = table.candidates(field)

    def matches(self, key: str, index: dict[str, int]) -> list[_Match]:
        """Find the columns that match a key. Skip any headed like another key, unless all are."""
        table, field = self.table, self.field
        is_required = field in table.layout.required or (field == "to" and table.layout.is_targets)
        other_keys = {folded(each) for each in self.keys if each != key}
        positions = [at for at in self.candidates if folded(table.headers[at]) not in other_keys]
        found = []
        for at in positions or self.candidates:
            names = without_floats(self._names(at), index)
            with suppress(KeyError, TypeError):
                rows = [index[normal(name)] if name or is_required else None for name in names]
                found.append(_Match(key, at, rows))
        return found

    def would_hide_a_typo(self, taken: _Match) -> bool:
        """Return whether the likeliest column was meant, though it does not match.

        True if `to` holds `birch` and `cedr`, beside a `target` that matches: we must report
        `cedr`, and not read `target` instead.
        """
        likeliest = self.candidates[0]
        if taken.position == likeliest or _are_row_numbers(self._names(likeliest)):
            return False
        return folded(self.table.header(self.field)) == self.field or self._names_ids(likeliest)

    def refuse_other_meanings(self, matches: Sequence[_Match], key_table: Table | None) -> None:
        """Refuse two matches that lead to different rows, unless the first outranks the other."""
        taken, headers = matches[0], self.table.headers
        for other in (each for each in matches if each.rows != taken.rows):
            if key_table and other.position == taken.position:
                _refuse(key_table, "id", taken.key, other.key)
            if not _outranks(self.table, self.field, taken.position, other.position):
                _refuse(self.table, self.field, headers[taken.position], headers[other.position])

    def refuse_chance_match(self, matches: Sequence[_Match], aliases: set[str]) -> None:
        """Refuse to take 1, 2, 3, which may match by chance, over a column of ids with a typo."""
        taken, headers = matches[0], self.table.headers
        if not _are_row_numbers(self._names(taken.position)):
            return
        # A column that only repeats another column of the key's table is no rival.
        repeats = [["" if r is None else ids[r] for r in taken.rows] for ids in self.keys.values()]
        matching = {each.position for each in matches}
        for rival in (at for at in self.candidates if at not in matching):
            is_harmless = headers[rival] in aliases or self._names(rival) in repeats
            if not is_harmless and self._names_ids(rival):
                _refuse(self.table, self.field, headers[taken.position], headers[rival])

    def _names(self, position: int) -> list[Any]:
        return self.table.texts(self.field, position)

    def _names_ids(self, position: int) -> bool:
        """Return whether a column has the header of some key, or holds any of its ids."""
        known = {str(name).casefold() for ids in self.keys.values() for name in ids}
        names = (str(name).casefold() for name in self._names(position))
        has_header = folded(self.table.headers[position]) in map(folded, self.keys)
        return has_header or not known.isdisjoint(names)


def _outranks(table: Table, field: str, taken: int, rival: int) -> bool:
    """Return whether `taken` wins by having the field's own name, as `to` has beside `target`.

    An `item` of whole numbers may be line numbers, perhaps sorted or filtered. So it outranks only
    a rival that numbers the rows.
    """
    if table.headers[taken].casefold() != field.casefold():
        return False
    names = table.texts(field, taken)
    if field == "item" and all(str(name).isdecimal() for name in names):
        return _are_row_numbers(table.texts(field, rival)) and not _are_row_numbers(names)
    return True


def _are_row_numbers(names: Sequence[Any]) -> bool:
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
