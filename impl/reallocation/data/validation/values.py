"""One value of a document, read as an id or a whole number, or named in a message."""

import json
from decimal import Decimal
from math import inf
from typing import Any

from ..amounts import plain_number, shown_number
from ..text.problems import Unreadable
from ..text.quoting import quoted

_TOO_LARGE = Decimal("1e40")


class Repeating(dict[str, Any]):
    """An object in which the keys `repeated` appear more than once."""

    repeated: list[str]


def shown(value: object) -> str:
    """Name a value in a message."""
    if isinstance(value, str):
        return f"the text {quoted(value)}"
    if isinstance(value, dict | list):
        return "an object" if isinstance(value, dict) else "a list"
    return json.dumps(value) if isinstance(value, bool | float | None) else shown_number(value)


def as_number(value: object) -> Any:
    """Read an `int`, or else give `Unreadable`."""
    value = plain_number(value)
    if type(value) is int or isinstance(value, Unreadable):
        return value
    if isinstance(value, Decimal) and value.is_finite():
        if value.copy_abs() >= _TOO_LARGE:
            return Unreadable(f"must be a whole number up to 10^18, not {shown(value)}")
        if value == value.to_integral_value():
            return int(value)
    return Unreadable(f"must be a whole number, not {shown(value)}")


def as_id(value: object) -> Any:
    """Read a `str`, or else give `Unreadable`. The numbers 7 and 7.0 are the id "7"."""
    if isinstance(value, str | Unreadable):
        return value
    if isinstance(value, float) and 2**53 <= abs(value) < inf:
        return Unreadable(f"the id {value} is a float, and may have been rounded")
    if isinstance(number := as_number(value), int):
        return str(number)
    if isinstance(value, Decimal) and value.is_finite():
        return str(value)
    return Unreadable(f"an id must be text or a number, not {shown(value)}")
