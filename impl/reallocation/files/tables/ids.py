"""Names in a table that are not quite ids: a program changed them, or they are layout."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import compress, count
from typing import Any

from ...data.amounts import digits
from ...data.ids import all_normal
from ...data.text.problems import Unreadable
from ...data.text.quoting import near_match, quoted
from .grid import Cell, Typed, text_of
from .totals import is_total

_AS_FLOAT = re.compile(r"^(-?\d+)\.0+$", re.MULTILINE)
_AS_EXPONENT = re.compile(r"^\d[.,]\d+E\+\d\d+$", re.MULTILINE)
_DECORATED = re.compile(r"\d+[.):]\s|.*\s->\s")
_NULL = re.compile(
    r"[-–—]+|[\[({<'\"]+[\])}>'\"]+|\\N|NA|(?i:\W+na|\W*(n/a|none|null|nan|no|false))\W*"
)
_GAPS = "CPZ"  # Unicode's classes of invisible characters, punctuation and spaces
_NO_DIFFERENCE = re.compile(r"(?<!\d)( +|0+(?=\d))| +(?![\d ])")  # all gaps but one between digits
_WORD = re.compile(r"\w(?:[\w./@-]*\w)?")
_STRAY = (
    "is not an id, so this is a layout that we cannot read. "
    "Give one item's id a line, or a table with the columns item and to"
)


def is_marked(name: str) -> bool:
    """Return whether a name begins with a mark, as a comment or a null may: `#C`, `<NA>`."""
    return not name[:1].isalnum()


def is_placeholder(name: str) -> bool:
    """Return whether a name stands for nothing, as `--`, `[]` and `<null>` do."""
    return bool(_NULL.fullmatch(name))


def look_alikes(names: Iterable[str]) -> list[str]:
    """Find the names that differ from another only in case, punctuation, spaces or leading zeros.

    So `DB-01` is like `db1`. Digits that are parted stay so: `1-23` is unlike `12-3`.
    """
    plain = {name: unicodedata.normalize("NFKC", name).casefold() for name in names}
    characters = set("".join(plain.values()))
    gaps = {ord(c): " " for c in characters if unicodedata.category(c)[0] in _GAPS}
    spellings = [_NO_DIFFERENCE.sub("", each.translate(gaps)) for each in plain.values()]
    uses = Counter(spellings)
    return [name for name, spelt in zip(plain, spellings, strict=True) if uses[spelt] > 1]


def without_floats(names: list[Any], known: Iterable[Any]) -> list[Any]:
    """Read `3.0` as the id 3: pandas writes it so in a column that has blanks."""
    text = _joined(names)
    if ".0" not in text or not (floats := {m[0]: m[1] for m in _AS_FLOAT.finditer(text)}):
        return names
    ids = set(known)
    meant = {
        written: whole for written, whole in floats.items() if written not in ids and whole in ids
    }
    return [meant.get(name, name) for name in names]


def in_either_format(names: list[Any], cells: Iterable[Cell], ids: Sequence[Cell]) -> list[Any]:
    """Read the number 1001 as one id, though only one of two sheets shows it as `1,001`."""
    known, formatted = set(map(text_of, ids)), _formatted(ids)
    uses = Counter(formatted.values())
    meant = {number: shown for shown, number in formatted.items() if uses[number] == 1}
    meant |= {shown: number for shown, number in _formatted(cells).items() if number in known}
    return [name if name in known else meant.get(name, name) for name in names] if meant else names


def _formatted(cells: Iterable[Cell]) -> dict[str, str]:
    """Map what a cell shows to the number that it holds, where the two differ."""
    numbers = (
        (cell.shown, digits(cell.amount))
        for cell in set(cells)
        if isinstance(cell, Typed) and isinstance(cell.amount, int | Decimal)
    )
    return {shown: n for shown, n in numbers if isinstance(shown, str) and shown != n}


def unrounded(names: list[Any]) -> list[Any]:
    """Mark each id like `1.23457E+11`, a long number whose last digits Excel has lost."""
    text = _joined(names)
    if "E+" not in text:
        return names
    cause = "looks like a long id that a spreadsheet has rounded. Export the column as text"
    lost = {name: Unreadable(f"{quoted(name)} {cause}") for name in _AS_EXPONENT.findall(text)}
    return [lost.get(name, name) for name in names]


def strays(
    names: Sequence[str], ids: Sequence[str], targets: Sequence[str] | None, fewest: int = 0
) -> Iterator[tuple[int, str]]:
    """Find the rows of a plan that are layout, and no slip of its author's: `1. web`, `# today`.

    A column of items comes with its `targets`, since only a row without one may be a remark.
    In `Migrations`, `y`, `x`, the first row is a title if a plan needs only `fewest` = 2 moves.
    """
    if not ids:  # with no instance to compare with, only numbering and arrows are plainly layout
        for row in compress(count(), map(_DECORATED.match, names)):
            if targets is not None and not targets[row]:
                yield row, f"{quoted(names[row])} {_STRAY}"
        return
    unknown = set(names)
    unknown.difference_update(ids, [""])
    if not unknown:
        return
    known = set(all_normal(ids))
    unknown = set(all_normal(list(unknown))) - known
    signs, has_targets = set("".join(known)), any(targets or ())

    def is_remark(row: int, name: str) -> bool:
        if has_targets or _DECORATED.match(name):
            return True
        if not _WORD.fullmatch(name):
            return not signs.issuperset(re.findall(r"\W", name))
        if re.sub(r"^\d+[.-]", "", name) in known:
            return True
        may_be_title = row == 0 and len(unknown) == 1 and sum(map(bool, names)) > max(2, fewest)
        return may_be_title and not near_match(name, known)

    for row, name in enumerate(all_normal(names)):
        if name in unknown:
            holds_an_id = not known.isdisjoint([*name.split(), *_WORD.findall(name)])
            is_no_move = targets is not None and (
                is_total(name) or (not targets[row] and is_remark(row, name))
            )
            if targets is None and is_placeholder(name):
                yield row, f"{quoted(name)} is not an id. If it stands for nothing, leave it blank"
            elif holds_an_id or is_no_move:
                yield row, f"{quoted(name)} {_STRAY}"


def _joined(names: Sequence[Any]) -> str:
    try:
        return "\n".join(names)
    except TypeError:
        return "\n".join(name for name in names if isinstance(name, str))
