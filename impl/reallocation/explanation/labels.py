"""Names cut to fit a drawing. Drawings use a monospaced font, so width is a count of columns."""

import unicodedata
from collections.abc import Sequence

from ..data.text.quoting import printable

_SHORT = 4
_LONGEST = 16


def columns(text: str) -> int:
    return sum(map(_columns, text))


def _columns(character: str) -> int:
    if unicodedata.category(character) in ("Mn", "Me", "Cf"):
        return 0
    return 2 if unicodedata.east_asian_width(character) in "WF" else 1


def _head(text: str, room: int) -> str:
    for index, character in enumerate(text):
        room -= _columns(character)
        if room < 0:
            return text[:index]
    return text


def clipped(text: str, room: int) -> str:
    """Cut in the middle, since names such as paths and host names differ at either end."""
    if columns(text) <= room:
        return text
    return f"{_head(text, room // 2)}…{_head(text[::-1], (room - 1) // 2)[::-1]}"


def heading(name: str) -> list[str]:
    """A warehouse's name, on one or two lines."""
    text = printable(name)
    first = _head(text, _LONGEST)
    if first == text:
        return [text]
    word_end = max(first.rfind(mark) for mark in " -_/.") + 1
    if word_end > 0 and columns(text[word_end:]) <= _LONGEST:
        first = text[:word_end]
    return [first, clipped(text[len(first) :], _LONGEST)]


def item_labels(names: Sequence[str]) -> tuple[list[str], list[str]]:
    """Each item's label on its edge and in its place. Long names give way to e0, e1, ..."""
    shown = list(map(printable, names))
    if all(columns(name) <= _SHORT for name in shown):
        return shown, shown
    numbers = [f"e{edge}" for edge in range(len(shown))]  # a bare number is a place in P
    return numbers, [
        f"{number} {clipped(name, _LONGEST)}" for number, name in zip(numbers, shown, strict=True)
    ]
