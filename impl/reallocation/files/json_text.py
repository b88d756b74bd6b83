"""JSON text as Python values, with exact numbers, and with repeated keys on record."""

import json
from collections import Counter
from decimal import Decimal
from itertools import chain
from typing import Any

from ..data import limits
from ..data.text.quoting import quoted
from ..data.validation.values import Repeating
from ..errors import InputError


def parse_value(data: bytes, name: str) -> Any:
    """Parse any value. Fractions come as `Decimal`, so that 2.0000000000000001 is not 2."""
    text = data.decode().replace("\r\n", "\n").replace("\r", "\n")
    try:
        document = json.loads(
            text,
            object_pairs_hook=_object,
            parse_int=lambda digits: int(digits) if len(digits) <= 40 else Decimal(digits),
            parse_float=_fraction,
        )
        depth = _depth(document)
    except json.JSONDecodeError as error:
        place = f"{name}, line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: not valid JSON: {_cause(error)}") from None
    except RecursionError:
        depth = limits.DEEPEST_JSON + 1
    limits.within(depth, limits.DEEPEST_JSON, "levels of nesting", name)
    return document


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(plain := dict(pairs)) == len(pairs):
        return plain
    repeating = Repeating(plain)
    repeating.repeated = [key for key, n in Counter(key for key, _ in pairs).items() if n > 1]
    return repeating


def _fraction(digits: str) -> Decimal:
    try:
        return Decimal(digits)
    except ArithmeticError:  # an exponent of some twenty digits
        return Decimal("NaN")


def _depth(document: Any) -> int:
    level, depth = [document], 0
    while level := [value for value in level if isinstance(value, dict | list)]:
        children = (value.values() if isinstance(value, dict) else value for value in level)
        level, depth = list(chain.from_iterable(children)), depth + 1
    return depth


def _cause(error: json.JSONDecodeError) -> str:
    before, after = error.doc[: error.pos].rstrip()[-1:], error.doc[error.pos :].lstrip()[:1]
    if not after or error.msg.startswith("Unterminated"):
        return "it ends too soon: is the file cut off?"
    if before == "," and after in "]}":
        return f"a comma comes before the closing {after}"
    if after == "`":
        return "remove the Markdown fence around it"
    if after in "/#":
        return "JSON has no comments"
    return f"{error.msg.removesuffix(' at').lower()}, at {quoted(after)}"
