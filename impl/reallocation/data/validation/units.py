"""The amounts of one resource, each with its unit from its cell, its format or its header."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import chain, islice
from types import UnionType
from typing import Any

from ..amounts import (
    UNLIMITED,
    Amount,
    Number,
    Quantity,
    amount_of,
    as_amount,
    bytes_in,
    cores_in,
    unscaled,
)
from ..text.problems import Remark, Unreadable
from ..text.quoting import quoted
from .drafts import Formatted
from .resource_cells import Cells
from .unit_words import header_unit, is_unit, singular, unit_spelling


class Column:
    """One resource in one table. Each distinct cell is read once: `amounts[keys[row]]`."""

    def __init__(self, cells: Cells, place: Callable[[int], str], header: str) -> None:
        self.cells, self.place, self.header, values = cells, place, header, cells.values
        types = map(type, values)  # since True == 1
        self.keys: Sequence[Hashable] = list(zip(types, values, strict=True))
        try:
            distinct = dict(zip(self.keys, values, strict=True))
        except TypeError:
            self.keys, distinct = range(len(values)), dict(enumerate(values))
        self.unit = unit = header_unit(header)
        self.formats = {cell[1:]: None for cell in distinct.values() if type(cell) is Formatted}
        self.amounts: dict[Hashable, Any] = {key: _read(c, unit) for key, c in distinct.items()}

    def bare_numbers(self) -> list[Number]:
        return [amount for amount in self.amounts.values() if _kind(amount) == ""]

    def rows(self, is_wanted: Callable[[Any], object]) -> Iterator[tuple[str, Any]]:
        """Give the place and the amount of each row whose amount is wanted."""
        chosen = {key for key, amount in self.amounts.items() if is_wanted(amount)}
        for row, key in zip(self.cells.rows, self.keys if chosen else (), strict=False):
            if key in chosen:
                yield self.place(row), self.amounts[key]


def _read(cell: object, unit: str | None) -> Amount | Formatted | Unreadable:
    """Read a cell. Under a header with a unit, a number is as if its format showed that unit."""
    if isinstance(cell, Formatted):
        # A header speaks of the number that is stored, and a scaled format of the one it shows.
        is_stored_in_another = unit and cell.thousands and unit.casefold() != cell.unit.casefold()
        return Formatted(cell.number, unit) if unit and is_stored_in_another else cell
    amount = as_amount(cell)
    is_number = isinstance(amount, int | Decimal) and 0 < amount < UNLIMITED
    return Formatted(amount, unit) if unit and is_number else amount  # type: ignore[arg-type]


class Comparison:
    """A resource's two columns, with the units that cells have `written`, and those only `shown`.

    If headers and formats show only one unit, and no cell spells one out, the numbers `stay_plain`.
    Otherwise every amount takes its unit.
    """

    def __init__(self, resource: str, need: Column, capacity: Column) -> None:
        self.resource, self.need, self.capacity = resource, need, capacity
        self.columns = need, capacity
        self._about = f"{resource} {need.header} {capacity.header}"
        if len({getattr(a, "unit", _kind(a)) for a in self.of_type(object)} - {None}) > 1:
            self.resource = self._about  # so that `500m` and `4` add up in any column of CPUs
        self.written = list(dict.fromkeys(each.unit for each in self.of_type(Quantity)))
        if self.written:
            self._drop_labels()
        self._scaled = list(dict.fromkeys(each[1:] for each in self.of_type(Formatted)))
        self.shown = [unit for unit, _ in self._scaled]
        self.meanings = {(self.meaning(unit), scale) for unit, scale in self._scaled}
        spellings = {(unit.casefold(), scale) for unit, scale in self._scaled}
        # `0" kg"` beside `0," t"`: we cannot convert these, but the formats say how.
        kinds, scales = {kind for (kind, _), _ in self.meanings}, {s for _, s in self.meanings}
        self.is_scaled = any(scales)
        self.is_only_rescaled = len(kinds) == len(scales) == len(self.meanings) > 1
        are_alike = min(len(self.meanings), len(spellings)) <= 1 or self.is_only_rescaled
        self.stay_plain = not self.written and are_alike

    def of_type(self, kind: type | UnionType) -> list[Any]:
        return [a for each in self.columns for a in each.amounts.values() if isinstance(a, kind)]

    def meaning(self, unit: str) -> tuple[str, object]:
        """Give what two spellings of one unit have in common. Here their case counts."""
        if cores := cores_in(self._about, unit):
            return "cores", cores
        return ("B", size) if (size := bytes_in(unit)) else (singular(unit), None)

    def settle(self) -> str | None:
        """Make the amounts of both columns comparable, and say what their plain numbers are of."""
        for column in self.columns:
            for key, amount in column.amounts.items():
                column.amounts[key] = _settled(self.resource, amount, self.stay_plain)
        if self.stay_plain:
            return self.shown[0] if self.shown and not self._scaled[0][1] else None
        are_cores = any(cores_in(self.resource, unit) for unit in self.shown + self.written)
        return "cores" if are_cores else None

    def _drop_labels(self) -> None:
        """Take `CPU (logical)` beside `500m` for no unit: we know none, and no cell spells it."""
        spelt = {self.meaning(unit_spelling(unit)) for unit in self.written}
        for column in self.columns:
            for key, amount in column.amounts.items():
                is_unknown = isinstance(amount, Formatted) and not is_unit(amount.unit)
                if is_unknown and self.meaning(unit_spelling(amount.unit)) not in spelt:
                    column.amounts[key] = amount.number


def _settled(resource: str, amount: Any, stay_plain: bool) -> Amount | Unreadable:
    if isinstance(amount, Formatted):
        number, unit, thousands = amount
        amount = number if stay_plain else Quantity(unscaled(number, 3 * thousands), unit)
    if not isinstance(amount, Quantity):
        return amount  # type: ignore[no-any-return]
    return amount_of(resource, amount) if amount.number else 0


def _kind(amount: object) -> str | None:
    """Name the kind of an amount: those of one kind add up. None goes with every kind."""
    if isinstance(amount, Quantity):
        return "B" if bytes_in(amount.unit) else unit_spelling(amount.unit)
    return "" if isinstance(amount, int | Decimal) and 0 < amount < UNLIMITED else None


def bad_amounts(capacity: Column, need: Column) -> Iterator[Remark]:
    """Find the amounts that cannot be read, and those that cannot be compared with the rest."""
    both = (capacity, need)
    for place, amount in _rows(both, lambda amount: isinstance(amount, Unreadable)):
        yield Remark(place, amount.cause)
    for place, _ in need.rows(lambda amount: amount is UNLIMITED):
        yield Remark(place, "only a capacity can be unlimited")
    hint = ". What a header has in brackets is its unit" if capacity.unit or need.unit else ""
    for first_place, first in islice(_rows(both, _kind), 1):
        other, kinds = f"{quoted(str(first))} at {first_place}", (None, _kind(first))
        for place, amount in _rows(both, lambda amount: _kind(amount) not in kinds):  # noqa: B023
            yield Remark(place, _mismatch(amount, other) + hint)


def _rows(columns: Iterable[Column], is_wanted: Callable[[Any], object]) -> Iterator[Any]:
    return chain.from_iterable(column.rows(is_wanted) for column in columns)


def _mismatch(amount: Amount, other: str) -> str:
    if not isinstance(amount, Quantity):
        return f"{amount} has no unit, unlike {other}. Give it one"
    return (
        f"{quoted(str(amount))} cannot be compared with {other}. Use one unit, or units of bytes "
        "that leave no doubt: GB is 10^9 and GiB is 2^30"
    )
