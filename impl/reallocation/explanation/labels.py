"""Names cut to fit a drawing. Drawings use a monospaced font, so width is a count of columns."""

import unicodedata
from collections.abc import Sequence

from ..data.text.quoting import printable

_SHORT = 4
_LONGEST = 16
_LONGEST_LINE = 28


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
    """A warehouse's name, on one or two lines. Only wide scripts may break without a mark."""
    text = printable(name)
    breaks = [i for i in range(1, len(text)) if text[i - 1] in " -_/." or _columns(text[i]) == 2]
    if columns(text) <= _LONGEST or not breaks:
        return [clipped(text, _LONGEST_LINE)]
    middle = min(breaks, key=lambda i: abs(2 * i - len(text)))
    return [clipped(line, _LONGEST_LINE) for line in (text[:middle], text[middle:])]


def item_labels(names: Sequence[str]) -> tuple[list[str], list[str]]:
    """Each item's label on its edge and in its place. Long names give way to e0, e1, ..."""
    shown = list(map(printable, names))
    if all(columns(name) <= _SHORT for name in shown):
        return shown, shown
    numbers = [f"e{edge}" for edge in range(len(shown))]  # a bare number is a place in P
    return numbers, [
        f"{number} {clipped(name, _LONGEST)}" for number, name in zip(numbers, shown, strict=True)
    ]
