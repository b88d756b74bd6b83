"""How names and counts are shown to a person."""

import unicodedata
from collections.abc import Iterable
from itertools import islice

_UNSAFE = {"Cc", "Cf", "Cs", "Zl", "Zp"}
_JOINERS = "\u200c\u200d"  # invisible, but part of the spelling of some scripts and emoji


def near_match(name: str, known: Iterable[str]) -> str:
    """Suggest a close name, as `; did you mean 'x'?`. Only the first few thousand are tried."""
    from difflib import get_close_matches

    folded = {_comparable(other): other for other in islice(known, 5000)}
    close = get_close_matches(_comparable(name), folded, n=1)
    return f"; did you mean {quoted(folded[close[0]])}?" if close else ""


def _comparable(name: str) -> str:
    return unicodedata.normalize("NFC", name).strip().casefold()[:100]


def is_unsafe(character: str) -> bool:
    """Return True for a control character, or one that hides or reorders the text around it."""
    return unicodedata.category(character) in _UNSAFE and character not in _JOINERS


def printable(text: str) -> str:
    """Escape anything that could steer a terminal."""
    if text.isprintable():
        return text
    return "".join(ascii(c)[1:-1] if is_unsafe(c) else c for c in text)


def quoted(name: str) -> str:
    """Quote a name for a message, cut short if it is long."""
    return f"'{printable(name if len(name) <= 80 else name[:77] + '...')}'"


def listing(names: Iterable[str], most: int = 8) -> str:
    """List the first names: `A, B, C and 5 more`."""
    names = list(names)
    shown = ", ".join(map(printable, names[:most]))
    return shown if len(names) <= most else f"{shown} and {len(names) - most:,} more"


def counted(count: int, noun: str) -> str:
    """Put a count before its noun: `1 move`, `1,200 moves`."""
    return f"{count:,} {noun}{'s' * (count != 1)}"
