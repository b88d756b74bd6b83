"""A resource: what its whole numbers stand for, and how a person reads them."""

from collections.abc import Container, Iterator, Mapping
from collections.abc import Set as AbstractSet
from dataclasses import dataclass, field
from functools import partial
from itertools import chain

from .amounts import Amount, Number, Quantity, bytes_in, digits, product, unscaled
from .read_only import read_only
from .rows import Rows

SOLE = "size"
"""The name of the one resource of an instance that names none."""

_PER_BYTE_DECIMALS = 60  # enough for 1 / 2^60 to be exact


@dataclass(frozen=True)
class Resource:
    """What the whole numbers of one resource in a `Cluster` stand for.

    They count steps of 10^-`decimals`, of bytes if its `units` are units of bytes. The warehouses
    in `unlimited` have room there for every item at once.
    """

    name: str = SOLE
    decimals: int = 0
    unlimited: AbstractSet[int] = frozenset()
    units: tuple[str, ...] = field(default=(), compare=False)
    label: str | None = field(default=None, compare=False)
    """What plain numbers are of, if the input said so."""

    def number(self, whole: int) -> Number:
        return unscaled(whole, self.decimals)

    def amount(self, whole: int) -> Amount:
        """Give the exact amount, in whichever of the user's units is shortest."""
        number = self.number(whole)
        choices = [Quantity(product(number, _per_byte(unit)), unit) for unit in self.units]
        return min(choices, key=_length) if choices else number

    def words(self, whole: int) -> str:
        amount = self.amount(whole)
        return str(amount) if isinstance(amount, Quantity) else digits(amount)


class Joined(AbstractSet[int]):
    """Two disjoint sets seen as one, so that many resources can share the larger."""

    def __init__(self, first: AbstractSet[int], second: AbstractSet[int]) -> None:
        self._first, self._second = first, second

    def __contains__(self, vertex: object) -> bool:
        return vertex in self._first or vertex in self._second

    def __iter__(self) -> Iterator[int]:
        return chain(self._first, self._second)

    def __len__(self) -> int:
        return len(self._first) + len(self._second)

    def __hash__(self) -> int:
        return hash(frozenset(self))


class SparseCapacity(Rows[int]):
    """A column in which few warehouses have a capacity of their `own`.

    Each of the others has 0 of every resource, or is unlimited in every one, and so has `plenty`.
    """

    own: Mapping[int, int]

    def __init__(
        self, length: int, own: Mapping[int, int], unlimited: Container[int], plenty: int
    ) -> None:
        vars(self).update(own=read_only(own))
        super().__init__(length, partial(_capacity_at, self.own, unlimited, plenty))


def _capacity_at(own: Mapping[int, int], unlimited: Container[int], plenty: int, at: int) -> int:
    return own.get(at, plenty if at in unlimited else 0)


def _per_byte(unit: str) -> Number:
    return unscaled(10**_PER_BYTE_DECIMALS // (bytes_in(unit) or 1), _PER_BYTE_DECIMALS)


def _length(quantity: Quantity) -> tuple[bool, int]:
    return 0 < quantity.number < 1, len(digits(quantity.number))
