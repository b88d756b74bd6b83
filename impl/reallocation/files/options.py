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
    ignore_columns: Sequence[str] = ()
    via: Sequence[str] = ()

    def __post_init__(self) -> None:
        self.resources = _names(self.resources, "resources")
        self.ignore_columns = _names(self.ignore_columns, "ignore_columns")
        if not isinstance(self.columns, Mapping | None):
            raise TypeError('columns must map each field to its header, as in {"size": "memory"}')
        if self.count_items and (self.resources or "size" in (self.columns or ())):
            raise InputError("--count-items goes with neither --resource nor --column size=")
        if self.decimal not in (None, ".", ","):
            raise InputError("--decimal: must be . or ,")


def _names(given: str | Sequence[str], keyword: str) -> list[str]:
    names = [given] if isinstance(given, str) else list(dict.fromkeys(given))
    if not all(isinstance(name, str) for name in names):
        raise TypeError(f'{keyword} must be a list of headers, as in ["memory"]')
    return names
