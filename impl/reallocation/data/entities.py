"""A warehouse and an item, as Python programs write and read them.

One whole number is kept in the field `capacity` or `size`. Any other amount makes the object one
of a private subclass, whose field is the mapping instead, so that `dataclasses.replace`, equality
and `repr` never read a `size` that does not exist.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, ClassVar, TypeAlias

from ..errors import InputError
from .amounts import UNLIMITED, Number, Quantity, amount_of, in_base_unit, plain_number
from .read_only import ReadOnly, read_only
from .resources import SOLE
from .text.problems import MISSING, Unreadable
from .text.quoting import quoted

Given: TypeAlias = int | float | Decimal | Fraction | str


class Amounts(ReadOnly, Mapping[str, Number]):
    """Exact numbers by resource, bytes if they have a unit of bytes. `given` keeps the units."""

    given: Mapping[str, Any]

    def __init__(self, amounts: object) -> None:
        if isinstance(amounts, Amounts):
            amounts = amounts.given
        given = dict(amounts) if isinstance(amounts, Mapping) else {SOLE: amounts}
        vars(self).update(given=read_only(given))

    def __getitem__(self, resource: str) -> Number:
        amount = amount_of(resource, self.given[resource])
        if isinstance(amount, Unreadable):
            raise InputError(f"{resource}: {amount.cause}")
        return in_base_unit(amount)

    def __iter__(self) -> Iterator[str]:
        return iter(self.given)

    def __len__(self) -> int:
        return len(self.given)

    def __hash__(self) -> int:
        return hash(frozenset(self.items()))

    def __repr__(self) -> str:
        try:
            return repr(dict(self))
        except InputError:  # only an instance validates its rows
            return repr(self.written())

    def written(self) -> dict[str, object]:
        """Give the amounts as a program would write them, units and all."""
        return {resource: _as_written(amount) for resource, amount in self.given.items()}

    def cell(self) -> object:
        """Give the amounts as a draft holds them."""
        return self.given[SOLE] if list(self.given) == [SOLE] else dict(self.given)

    def whole(self, owner: str, field: str, instead: str) -> int:
        if list(self) == [SOLE] and isinstance(number := self[SOLE], int):
            return number
        raise ValueError(
            f"the {field} of {quoted(owner)} is not one whole number: read `{instead}`, which is "
            f"{self!r}. Item.needs and Warehouse.capacities work on every instance"
        )


def _as_written(amount: object) -> object:
    if isinstance(amount, Quantity):
        return str(amount)
    return "unlimited" if amount is UNLIMITED else amount


def _hold(row: object, given: object, field: str, mapping: str, subclass: type) -> None:
    """Store an amount, and give the row the class that has a field for it.

    `__new__` cannot choose that class: a user's subclass may work out its amount in `__init__`.
    """
    amounts = None if type(given) is int else Amounts(given)
    cell = given if amounts is None else plain_number(amounts.cell())
    is_whole = type(cell) is int
    vars(row)[field if is_whole else mapping] = cell if is_whole else amounts
    if is_whole == (type(row) is subclass):
        object.__setattr__(row, "__class__", subclass.__base__ if is_whole else subclass)


@dataclass(frozen=True, init=False)
class Warehouse:
    """A place that holds items, up to its capacity.

    `capacity` may be given as `8`, `7.5`, `"96 GiB"`, `"unlimited"`, or a dict of such amounts.
    Reading `capacity` raises `ValueError` unless it is one whole number. `capacities` always works.
    """

    id: str
    capacity: int

    def __init__(
        self,
        id: str,
        capacity: Given | Mapping[str, Given] | None = None,
        *,
        capacities: Mapping[str, Given] | None = None,
    ) -> None:
        vars(self)["id"] = id
        given = capacity if capacities is None else capacities
        _hold(self, MISSING if given is None else given, "capacity", "capacities", _Capacities)

    @property
    def capacities(self) -> Mapping[str, Number]:
        """Exact numbers by resource. A lone resource is called "size". No limit is infinity."""
        return _amounts(self, "capacity", "capacities")


@dataclass(frozen=True, init=False)
class Item:
    """A thing to move from `source` to `target`. It may park in `via`, where "*" is anywhere.

    `size` may be given as `2`, `0.5`, `"512 MiB"`, or a dict of such amounts. Reading it raises
    `ValueError` unless it is one whole number. `needs` always works.
    """

    id: str
    source: str
    target: str
    size: int = 1
    via: tuple[str, ...] = ()

    def __init__(
        self,
        id: str,
        source: str,
        target: str,
        size: Given | Mapping[str, Given] = 1,
        via: tuple[str, ...] = (),
        *,
        needs: Mapping[str, Given] | None = None,
    ) -> None:
        via = tuple(via) if isinstance(via, list | set) else via
        vars(self).update(id=id, source=source, target=target, via=via)
        _hold(self, size if needs is None else needs, "size", "needs", _Needs)

    @property
    def needs(self) -> Mapping[str, Number]:
        """Exact numbers by resource. A lone resource is called "size"."""
        return _amounts(self, "size", "needs")


@dataclass(frozen=True, init=False, repr=False)
class _Capacities(Warehouse):
    capacity: ClassVar[property] = property(  # type: ignore[misc]
        lambda self: self.capacities.whole(self.id, "capacity", "capacities")
    )
    capacities: Amounts

    def __init__(self, id: str, capacity: Any = None, *, capacities: Any) -> None:
        Warehouse.__init__(self, id, capacities if capacity is None else capacity)

    def __repr__(self) -> str:
        return f"Warehouse(id={self.id!r}, capacities={self.capacities.written()})"


@dataclass(frozen=True, init=False, repr=False)
class _Needs(Item):
    size: ClassVar[property] = property(  # type: ignore[misc]
        lambda self: self.needs.whole(self.id, "size", "needs")
    )
    needs: Amounts  # type: ignore[misc]

    def __init__(self, *, size: Any = None, needs: Any, **others: Any) -> None:
        Item.__init__(self, size=needs if size is None else size, **others)

    def __repr__(self) -> str:
        ends = f"id={self.id!r}, source={self.source!r}, target={self.target!r}"
        return f"Item({ends}, needs={self.needs.written()}, via={self.via!r})"


def _amounts(row: object, field: str, mapping: str) -> Amounts:
    amounts: Amounts | None = vars(row).get(mapping)
    return Amounts(getattr(row, field)) if amounts is None else amounts


def cell_of(row: object, field: str) -> object:
    """Give a row's capacity or size as a draft holds it."""
    if isinstance(row, _Needs):
        return row.needs.cell()
    return row.capacities.cell() if isinstance(row, _Capacities) else getattr(row, field)
