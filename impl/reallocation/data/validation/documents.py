"""What instances and answers share as documents: JSON, or a dict that is laid out like it."""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from ...errors import InputError
from .. import limits
from ..text.notes import Notes
from ..text.problems import MISSING, MOST_PROBLEMS, MOST_UNUSED, Remark, by_index, within
from ..text.quoting import listing, quoted
from .spelling import meant
from .values import Repeating, as_number, shown

NEWEST_VERSION = 3

_meant = lru_cache(maxsize=256)(meant)  # a million rows repeat the same few keys


class Columns(NamedTuple):
    """A list of rows, taken apart by key. A cell is `MISSING` where a row lacks its key."""

    length: int
    cells: Mapping[str, Sequence[Any]]
    may_have_gaps: bool = True

    def of(self, key: str) -> Sequence[Any]:
        return self.cells[key] if key in self.cells else [MISSING] * self.length

    def optional(self, key: str, absent: object) -> Sequence[Any] | None:
        """Give a column with `absent` in its gaps, or None if no row has the key."""
        cells = self.cells.get(key)
        if cells is None or not self.may_have_gaps:
            return cells
        return [absent if cell is MISSING else cell for cell in cells]


class Document:
    """Gathers what is wrong with the keys and lists of a document, and the keys that are extra."""

    def __init__(self, values: Mapping[str, Any], name: str, notes: Notes) -> None:
        self.values, self.name, self.notes = values, name, notes
        self.problems: list[Remark] = []
        self.extras: dict[str, None] = {}
        self.intact = True  # every list and row is there, so its values are worth reading
        self.version = as_number(values.get("version", NEWEST_VERSION))
        if self.version not in range(1, NEWEST_VERSION + 1):
            cause = f"this program reads versions 1 to {NEWEST_VERSION}"
            raise InputError(within(name, "version", f"{cause}, not {shown(values['version'])}"))

    def require_one_of(self, keys: Sequence[str], otherwise: str) -> None:
        """Refuse a document that has none of these keys, not even misspelt."""
        if not any(key in keys or meant(key, keys, "") for key in self.values):
            has = listing(map(quoted, self.values), most=4) or "none"
            raise InputError(within(self.name, f"{otherwise}. This one's keys: {has}"))

    def where(self, table: str, row: int, field: str) -> str:
        return within(self.name, by_index(table, row, field))

    def report(self, path: str, cause: str) -> None:
        if len(self.problems) <= MOST_PROBLEMS:
            self.problems.append(Remark(within(self.name, path), cause))

    def misfit(self, value: object, path: str, wanted: str) -> None:
        self.report(
            path, "is missing" if value is MISSING else f"must be {wanted}, not {shown(value)}"
        )

    def duplicates(self, value: object, path: str) -> None:
        for key in value.repeated if isinstance(value, Repeating) else ():
            self.report(path, f"duplicate key {quoted(key)}")

    def keys(
        self, value: Mapping[str, Any], path: str, known: Sequence[str], table: str = ""
    ) -> None:
        """Report repeated and misspelt keys. Any other unknown key is extra."""
        self.duplicates(value, path)
        for key in value:
            if key in known or len(self.problems) > MOST_PROBLEMS:
                continue
            if field := _meant(key, tuple(k for k in known if k not in value), table):
                self.report(path, f"unknown key {quoted(key)}; did you mean '{field}'?")
            else:
                self.extras[key] = None

    def note_extras(self, newer: Sequence[str]) -> None:
        """Note the extra keys. Those in `newer` would be used, had the file not said version 1."""
        if self.extras:
            is_old = self.version == 1 and self.extras.keys() & newer
            hint = '. The file says version 1; to use the keys of version 2, say "version": 2'
            unused = listing(map(quoted, self.extras), MOST_UNUSED)
            self.notes.add(self.name, f"keys not used: {unused}{hint if is_old else ''}")

    def elements(self, value: object, path: str) -> list[Any]:
        if isinstance(value, list):
            return value
        self.intact = False
        self.misfit(value, path, "a list")
        return []

    def table(
        self, value: object, table: str, readers: Mapping[str, Callable[[Any], Any]]
    ) -> Columns:
        """Take a list of rows apart, unless that is done, and read each cell as its key says."""
        if isinstance(value, Columns):
            self.extras |= dict.fromkeys(key for key in value.cells if key not in readers)
            return value
        rows, known = self.elements(value, table), tuple(readers)
        limits.within(len(rows), limits.MOST_ROWS[table], table, self.name)
        for index, row in enumerate(rows):
            if isinstance(row, dict):
                self.keys(row, f"{table}[{index}]", known, table)
            else:
                self.intact = False
                self.misfit(row, f"{table}[{index}]", "an object")
        rows = rows if self.intact else []
        cells = {
            key: [read(row[key]) if key in row else MISSING for row in rows]
            for key, read in readers.items()
            if any(key in row for row in rows)
        }
        return Columns(len(rows), cells)
