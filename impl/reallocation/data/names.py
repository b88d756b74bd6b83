"""Ids: when two are the same, and how one is shown to a person."""

import unicodedata
from collections.abc import Iterable, Sequence

_UNSAFE = {"Cc", "Cf", "Cs", "Zl", "Zp"}
_JOINERS = "\u200c\u200d"  # invisible, but part of the spelling of some scripts and emoji


def normal(name: str) -> str:
    """The same name in two Unicode normal forms is one name."""
    return unicodedata.normalize("NFC", name)


def all_normal(names: Sequence[str]) -> Sequence[str]:
    return names if all(map(str.isascii, names)) else list(map(normal, names))


def numbering(names: Sequence[str]) -> dict[str, int]:
    return dict(zip(all_normal(names), range(len(names)), strict=True))


def is_unsafe(character: str) -> bool:
    """A control character, or one that hides or reorders the text around it."""
    return unicodedata.category(character) in _UNSAFE and character not in _JOINERS


def printable(text: str) -> str:
    """`text` with anything that could steer a terminal written as an escape."""
    if text.isprintable():
        return text
    return "".join(ascii(c)[1:-1] if is_unsafe(c) else c for c in text)


def quoted(name: str) -> str:
    """A name inside a message."""
    return f"'{printable(name if len(name) <= 80 else name[:77] + '...')}'"


def listing(names: Iterable[str], most: int = 8) -> str:
    """`A, B, C and 5 more`."""
    names = list(names)
    shown = ", ".join(map(printable, names[:most]))
    return shown if len(names) <= most else f"{shown} and {len(names) - most:,} more"


def counted(count: int, noun: str) -> str:
    """`1 move`, `1,200 moves`."""
    return f"{count:,} {noun}{'s' * (count != 1)}"
