"""Ids: when two are the same, and how one is shown to a person."""

import unicodedata
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Any

from . import passes
from .columns import COMPILED
from .problems import Unreadable

LONGEST_ID = 10_000
_UNSAFE = {"Cc", "Cf", "Cs", "Zl", "Zp"}
_JOINERS = "\u200c\u200d"  # invisible, but part of the spelling of some scripts and emoji


def normal(name: str) -> str:
    """The same name in two Unicode normal forms is one name."""
    return unicodedata.normalize("NFC", name)


def all_normal(names: Sequence[str]) -> Sequence[str]:
    return names if "".join(names).isascii() else list(map(normal, names))


def numbering(names: Sequence[str]) -> dict[str, int]:
    return dict(zip(all_normal(names), range(len(names)), strict=True))


def are_ids(names: Sequence[Any]) -> bool:
    if COMPILED and passes.are_plain_ids(names, LONGEST_ID):
        return True
    try:
        "".join(names).encode()  # fails on half a surrogate pair, which JSON can spell
    except (TypeError, UnicodeEncodeError):
        return False
    return all(names) and max(map(len, names), default=0) <= LONGEST_ID


def not_an_id(name: object) -> str:
    if isinstance(name, Unreadable):
        return name.cause
    if not isinstance(name, str):
        return f"an id must be text, not {type(name).__name__}"
    if len(name) > LONGEST_ID:
        return f"an id has at most {LONGEST_ID:,} characters"
    return f"{quoted(name)} is not valid Unicode" if name else "is empty"


def near_match(name: str, known: Iterable[str]) -> str:
    """`; did you mean 'x'?`, or nothing. It looks at a bounded number of names."""
    from difflib import get_close_matches

    folded = {normal(other).strip().casefold()[:100]: other for other in islice(known, 5000)}
    close = get_close_matches(normal(name).strip().casefold()[:100], folded, n=1)
    return f"; did you mean {quoted(folded[close[0]])}?" if close else ""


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
