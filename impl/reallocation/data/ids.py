"""Ids: what may be one, and when two are the same."""

import unicodedata
from collections.abc import Sequence
from typing import Any

from . import passes
from .columns import COMPILED
from .text.problems import Unreadable
from .text.quoting import quoted

LONGEST_ID = 10_000


def normal(name: str) -> str:
    """Give a name in one Unicode normal form, so that two forms of it are one name."""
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
