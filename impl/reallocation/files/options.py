"""The options of one reading."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias

from ..errors import InputError

Headers: TypeAlias = Mapping[str, str | Sequence[str]]
Share: TypeAlias = str | float | Decimal | Fraction


@dataclass(eq=False, repr=False)
class Options:
    """The keywords of `load`, and `via`: the warehouses in which every item may park."""

    encoding: str | None = None
    columns: Headers | None = None
    resources: Sequence[str] = ()
    count_items: bool = False
    fill: Share | None = None
    allow_overfull: bool = False
    strict: bool = False
    decimal: str | None = None
    via: Sequence[str] = ()

    def __post_init__(self) -> None:
        names = [self.resources] if isinstance(self.resources, str) else self.resources
        self.resources = list(dict.fromkeys(names))
        if not isinstance(self.columns, Mapping | None):
            raise TypeError('columns must map each field to its header, as in {"size": "memory"}')
        if self.count_items and (self.resources or "size" in (self.columns or ())):
            raise InputError("--count-items goes with neither --resource nor --column size=")
        if self.decimal not in (None, ".", ","):
            raise InputError("--decimal: must be . or ,")
