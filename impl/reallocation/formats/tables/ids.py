"""Ids that a program changed on their way into a table."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from ...data.names import quoted
from ...data.problems import Unreadable

_AS_FLOAT = re.compile(r"^(-?\d+)\.0+$", re.MULTILINE)
_AS_EXPONENT = re.compile(r"^\d[.,]\d+E\+\d\d+$", re.MULTILINE)


def without_floats(names: list[Any], known: Iterable[Any]) -> list[Any]:
    """pandas writes the id 3 as `3.0` in a column that has blanks."""
    text = _joined(names)
    if ".0" not in text or not (floats := {m[0]: m[1] for m in _AS_FLOAT.finditer(text)}):
        return names
    ids = set(known)
    meant = {
        written: whole for written, whole in floats.items() if written not in ids and whole in ids
    }
    return [meant.get(name, name) for name in names]


def unrounded(names: list[Any]) -> list[Any]:
    """Excel saves a long number as `1.23457E+11`, and its last digits are then lost."""
    text = _joined(names)
    if "E+" not in text:
        return names
    cause = "looks like a long id that a spreadsheet has rounded. Export the column as text"
    lost = {name: Unreadable(f"{quoted(name)} {cause}") for name in _AS_EXPONENT.findall(text)}
    return [lost.get(name, name) for name in names]


def _joined(names: Sequence[Any]) -> str:
    try:
        return "\n".join(names)
    except TypeError:
        return "\n".join(name for name in names if isinstance(name, str))
