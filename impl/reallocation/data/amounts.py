"""One amount, read exactly: `3`, `58.75`, `512 MiB` or `unlimited`.

An exact number is an `int` or, if it is not whole, a `Decimal`. No float is ever computed with.
"""

import re
from dataclasses import dataclass
from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, Context, Decimal
from fractions import Fraction
from numbers import Integral, Rational, Real
from typing import Any, TypeAlias, TypeGuard

from .text.problems import Unreadable
from .text.quoting import printable, quoted

Number: TypeAlias = int | Decimal

LARGEST_NUMBER = 10**18
MOST_DECIMALS = 30
UNLIMITED = Decimal("Infinity")
EXACT = Context(prec=MAX_PREC, Emax=MAX_EMAX, Emin=MIN_EMIN)
"""Never rounds, whatever context the caller has set. Not for division."""

_PREFIXES = list(enumerate("kmgtpe", start=1))
_BYTES = {
    **dict.fromkeys(("b", "byte", "bytes"), 1),
    **{f"{prefix}b": 1000**power for power, prefix in _PREFIXES},
    **{f"{prefix}i{b}": 1024**power for power, prefix in _PREFIXES for b in ("", "b")},
}
_BITS = re.compile(r"[KMGTPE]i?b")
_AMOUNT = re.compile(
    r"(?P<number>[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?)\s*(?P<unit>[^\W\d_]+[23²³]?(/[^\W\d]+)?)?"
)
_IS_PROCESSORS = re.compile(r"cpu|(?<![a-z])v?cores?(?![a-z])", re.IGNORECASE)
_CORES_IN: dict[str, Number] = {
    **dict.fromkeys(("m", "millicore", "mcpu"), Decimal("0.001")),
    **dict.fromkeys(("core", "vcore", "cpu", "vcpu"), 1),
}
_TWO_READINGS = re.compile(r"[1-9]\d{0,2}(,\d{3}|\.\d\d0)(?!\d)")
_LONGEST_TEXT = 100


@dataclass(frozen=True)
class Quantity:
    """A number with its unit, both as they were written."""

    number: Number
    unit: str

    def __str__(self) -> str:
        return f"{digits(self.number)} {self.unit}"


Amount: TypeAlias = Number | Quantity


def bytes_in(unit: str) -> int | None:
    """Give the bytes in a unit. `G` may be GB or GiB, and `Gb` may be bits: they give None."""
    return None if _BITS.fullmatch(unit) else _BYTES.get(unit.lower())


def parse_amount(text: str, written: str = "") -> Amount | Unreadable:
    """Read an amount whose decimal mark is the point. A refusal quotes it as it was `written`."""
    if text.strip().casefold() == "unlimited":
        return UNLIMITED
    match = _AMOUNT.fullmatch(text.strip()) if len(text) <= _LONGEST_TEXT else None
    if match is None:
        cause = f"must be an amount such as 3, 58.75 or 4 GB, not {quoted(written or text)}"
        return Unreadable(cause if text else "is empty")
    number = _number(Decimal(match["number"]))
    if isinstance(number, Unreadable) or not match["unit"]:
        return number
    return _quantity(number, match["unit"])


def as_amount(value: object) -> Amount | Unreadable:
    """Read a value from JSON or Python: a number, or text that says more than a number could."""
    if isinstance(value, Unreadable) or value is UNLIMITED:
        return value
    if isinstance(value, Quantity):
        number = _number(value.number)
        return number if isinstance(number, Unreadable) else _quantity(number, value.unit)
    if not isinstance(value, str):
        return _number(value)
    if two := _TWO_READINGS.match(value.strip()):
        mark = quoted(two[1][0])
        return Unreadable(f"{quoted(value)} is ambiguous: {mark} may mark thousands or decimals")
    amount = parse_amount(value)
    if isinstance(amount, int | Decimal) and amount is not UNLIMITED:
        return Unreadable(f"must be a number, not the text {quoted(value)}: drop the quotes")
    return amount


def cores_in(resource: str, unit: str) -> Number | None:
    """Give the processors in a unit, if the resource is of processors. `500m` is half of one."""
    word = unit.lower().removesuffix("s") if len(unit) > 2 else unit
    return _CORES_IN.get(word) if _IS_PROCESSORS.search(resource) else None


def amount_of(resource: str, value: object) -> Amount | Unreadable:
    """Read an amount of a resource. Processors become plain numbers."""
    amount = as_amount(value)
    if isinstance(amount, Quantity) and (cores := cores_in(resource, amount.unit)):
        return product(amount.number, cores)
    return amount


def in_base_unit(amount: Amount) -> Number:
    """Give the number, in bytes if it has a unit of bytes."""
    if isinstance(amount, Quantity):
        return product(amount.number, bytes_in(amount.unit) or 1)
    return amount


def _number(value: object) -> Number | Unreadable:
    number = _exact(value)
    if isinstance(value, Decimal) and value.is_infinite() and value > 0:
        return UNLIMITED
    if number is None or not 0 <= number <= LARGEST_NUMBER:
        hint = "; for no limit, write 'unlimited'" if value == float("inf") else ""
        return Unreadable(f"must be a number from 0 to 10^18, not {shown_number(value)}{hint}")
    if decimals(number) > MOST_DECIMALS:
        return Unreadable(f"must have at most {MOST_DECIMALS} decimals, not {shown_number(value)}")
    return tidy(number)


def _exact(value: object) -> Number | None:
    """Give the exact number. A float stands for the decimal that it prints as."""
    if isinstance(value, Integral):
        return None if isinstance(value, bool) else int(value)
    if _is_float(value):
        value = Decimal(float(value) if float(value).is_integer() else str(value))
    elif isinstance(value, Fraction):
        shifted = value * 10**MOST_DECIMALS
        value = unscaled(shifted.numerator, MOST_DECIMALS) if shifted.denominator == 1 else None
    finite = isinstance(value, Decimal) and value.is_finite()
    return value if isinstance(value, int | Decimal) and (finite or type(value) is int) else None


def _quantity(number: Number, unit: str) -> Quantity | Unreadable:
    quantity = Quantity(number, unit)
    if in_base_unit(quantity) > LARGEST_NUMBER:
        return Unreadable(f"must be at most 10^18 bytes, not {quoted(str(quantity))}")
    return quantity


def plain_number(value: object) -> Any:
    """Give an `int` for a whole number of another type, such as 2.0 or one of numpy's."""
    if type(value) in (int, bool):
        return value
    is_whole = isinstance(value, Integral) or (_is_float(value) and float(value).is_integer())
    return int(value) if is_whole else value  # type: ignore[call-overload]


def _is_float(value: object) -> TypeGuard[float]:
    """Return True for a float of any width, such as numpy's `float32`."""
    return isinstance(value, Real) and not isinstance(value, Rational)


def is_count(value: object, least: int) -> bool:
    return type(value) is int and least <= value <= LARGEST_NUMBER


def not_a_count(value: object, least: int) -> str:
    if isinstance(value, Unreadable):
        return value.cause
    return f"must be a whole number from {least} to 10^18, not {shown_number(value)}"


def tidy(number: Number) -> Number:
    """Give a number in its simplest form: an `int` if it is whole, else without trailing zeros."""
    if isinstance(number, int) or number.is_infinite():
        return number
    return number.normalize(EXACT) if decimals(number) else int(number)


def decimals(number: Number) -> int:
    exponent = 0 if isinstance(number, int) else number.normalize(EXACT).as_tuple().exponent
    return max(0, -exponent) if isinstance(exponent, int) else 0


def product(a: Number, b: Number) -> Number:
    return a * b if isinstance(a, int) and isinstance(b, int) else tidy(EXACT.multiply(a, b))


def unscaled(number: Number, places: int) -> Number:
    """Move the decimal point `places` to the left."""
    return tidy(EXACT.scaleb(number, -places)) if places else number


def digits(number: Number) -> str:
    """Write a number without an exponent."""
    return str(number) if isinstance(number, int) else f"{number:f}"


def shown_number(value: object) -> str:
    if isinstance(value, int) and abs(value) >= 10**30:
        return "a number of over 30 digits"
    return printable((str(value) if isinstance(value, Decimal | Fraction) else repr(value))[:40])
