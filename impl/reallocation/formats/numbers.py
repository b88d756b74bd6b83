"""Whole numbers as people and spreadsheets write them."""

import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal

from ..data.names import quoted
from ..data.validation import Unreadable

_TWO_READINGS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"([1-9]\d{0,2}([., '’])\d{3}(?:\2\d{3})*)((?!\2)[.,]\d+)?")
_PLAIN = re.compile(r"[+-]?\d+([.,]\d*)?([eE][+-]?\d{1,3})?")
_ROUNDED = re.compile(r"\d[.,]\d{1,5}E\+1[1-9]")  # how Excel saves 12 digits or more


def whole_number(text: str, *, comma_groups: bool = False) -> int | Unreadable:
    """`1,200` may be 1200 or 1.2. It is read only if `comma_groups` settles that."""
    plain = unicodedata.normalize("NFKC", text[:100])
    if _TWO_READINGS.fullmatch(plain) and not (comma_groups and "," in plain):
        return Unreadable(
            f"{quoted(text)} is ambiguous: {quoted(plain[-4])} may mark thousands or decimals. "
            "Write a whole number with no separator"
        )
    if _ROUNDED.fullmatch(plain):
        return Unreadable(f"{quoted(text)} may have been rounded by a spreadsheet: give all digits")
    if grouped := _GROUPED.fullmatch(plain):
        plain = grouped[1].replace(grouped[2], "") + (grouped[3] or "")
    if len(text) <= 100 and _PLAIN.fullmatch(plain):
        number = Decimal(plain.replace(",", "."))
        if number == number.to_integral_value():
            return int(number)
    return Unreadable(f"must be a whole number, not {quoted(text)}" if text else "is empty")


def commas_group_thousands(column: Sequence[str]) -> bool:
    """Some cell is whole only if its comma marks thousands, and none has a decimal comma."""
    tails = {tail for cell in column for tail in re.findall(r",(\d*)", cell)}
    return all(len(tail) == 3 for tail in tails) and bool(tails - {"000"})
