"""Which header holds which field."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import TypeAlias

from ...data.text.problems import refuse
from ...data.text.quoting import quoted
from ...data.validation.spelling import (
    ITEM_NOUNS,
    PLACE_NOUNS,
    all_words_of,
    folded,
    names_of,
    words_of,
)
from ...data.validation.unit_words import without_unit

Choices: TypeAlias = Mapping[str, Sequence[str]]
"""What --column says: for a field, the headers that hold it, in whichever table has one."""

FIELDS = (
    "id",
    "item",
    "warehouse",
    "from",
    "to",
    "size",
    "via",
    "apart",
    "capacity",
    "step",
    "round",
)
_NOW = ("current", "now")
_BEFORE = ("before", "old", "from", "source", "src")
_AFTER = ("after", "new", "to", "target", "destination", "dest", "dst")


def _spellings(nouns: Sequence[str]) -> list[str]:
    return [noun + tail for noun in nouns for tail in ("", " name", "name", " id")]


def _qualified(words: Sequence[str]) -> list[str]:
    """Put each word before and after each noun for a place: `new host`, `host after`."""
    pairs = ((word, place) for word in words for place in _spellings(PLACE_NOUNS))
    return [name for word, place in pairs for name in (f"{word} {place}", f"{place} {word}")]


def _ranked(names: Iterable[str]) -> dict[str, int]:
    return {name: rank for rank, name in enumerate(dict.fromkeys(names))}


_ITEMS, _PLACES = _spellings(ITEM_NOUNS), _ranked(_spellings(PLACE_NOUNS))
_CURRENT = _qualified(_NOW)


@cache
def usual_names(field: str, table: str) -> Mapping[str, int]:
    """Give the names of a field with their ranks, the likeliest first."""
    more: list[str] = []
    if field in ("id", "item"):
        more = list(_PLACES) if table == "warehouses" else _ITEMS
    elif field == "from":
        more = [*_qualified(_BEFORE), *_CURRENT]
        more += ["before", "current", *_PLACES] if table == "items" else []
    elif field == "to":
        more = [*_qualified(_AFTER), "after"]
    elif field in ("step", "round"):
        more = [f"{field} number", f"{field} no"]
    return _ranked([*map(folded, names_of(field, table)), *more])


def checked_choices(given: Mapping[str, str | Sequence[str]], resources: Sequence[str]) -> Choices:
    taken = [name for name in resources if name in FIELDS and name not in ("size", "capacity")]
    refuse(f"--resource: {quoted(name)} is the name of another field" for name in taken)
    refuse(
        f"--column: {quoted(name)} is not a --resource, nor one of {', '.join(FIELDS)}"
        for name in given
        if name not in (*FIELDS, *resources)
    )
    return {name: [each] if isinstance(each, str) else each for name, each in given.items()}


def blanked(header: Sequence[str], ignored: Sequence[str]) -> Sequence[str]:
    """Blank each ignored header: the one spelt exactly so or, if there is none, in any case."""
    for name in map(str.strip, ignored):
        spelling = str if name in header else str.casefold
        header = ["" if spelling(cell) == spelling(name) else cell for cell in header]
    return header


@dataclass(frozen=True)
class Layout:
    """What to look for in a `table` of "items", "warehouses" or "moves", and the user's options.

    Moves that are targets may be a second snapshot.
    """

    table: str
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()
    choices: Choices = field(default_factory=dict)
    decimal: str | None = None
    ignored: Sequence[str] = ()
    is_targets: bool = False

    @property
    def fields(self) -> tuple[str, ...]:
        return self.required + self.optional

    def find(self, header: Sequence[str]) -> dict[str, int]:
        """Find the likeliest column of each field that this row names. The user's choice leads."""
        header = self.without_ignored(header)
        search = _Search(header)
        for name in self.fields:
            search.take(name, self.chosen(name))
        for name in self.fields:
            search.take_usual(name, usual_names(name, self.table))
        for name in self.fields:
            search.take(name, self._borrowed(name))
        for name in filter(_holds_amounts, self.fields):
            search.give(name, (i for i, cell in enumerate(header) if self.names(name, cell)))
        self._share_the_id(search)
        if self.table == "moves" and "to" in self.fields:
            self._settle_places(search)
        return search.found

    def without_ignored(self, header: Sequence[str]) -> Sequence[str]:
        """Blank the ignored headers, except one that --column names for a field of this table."""
        chosen = {each.casefold() for name in self.fields for each in self.chosen(name)}
        return blanked(header, [each for each in self.ignored if each.casefold() not in chosen])

    def names(self, name: str, header: str) -> bool:
        """Return whether a header is a usual name of a field. `memory_gb` is one of `memory`."""
        if any(reading in usual_names(name, self.table) for reading in _readings(header)):
            return True
        return _holds_amounts(name) and without_unit(header) == folded(name)

    def rivals(self, name: str, taken: str, header: Sequence[str]) -> Iterator[int]:
        """Find the columns that could be the field as well as the one `taken`.

        The user's choice has no rival. A bare `host` is no rival to a column called `from`.
        """
        if folded(taken) not in map(folded, self.chosen(name)):
            for position, cell in enumerate(header):
                is_weaker = name == folded(taken) == "from" and words_of(cell) in _PLACES
                if self.names(name, cell) and not is_weaker:
                    yield position

    def option_for(self, name: str) -> str:
        """Give the name by which --column speaks of a field in just this table."""
        return self.table.removesuffix("s") if name == "id" else name

    def chosen(self, name: str) -> list[str]:
        """Give the headers that the user chose for a field of this table."""
        if name not in ("id", "item"):
            return self._of(name)
        if self.table == "warehouses":
            return self._of("warehouse", "id")
        # `id=host` speaks of the hosts, though the items have a column of that name too.
        places = {*_PLACES, *map(folded, self._of("from", "to", "warehouse"))}
        return self._of("item") + [each for each in self._of("id") if folded(each) not in places]

    def _of(self, *fields: str) -> list[str]:
        return [header for name in fields for header in self.choices.get(name, ())]

    def _borrowed(self, name: str) -> list[str]:
        """Give the headers that were chosen for the matching field of the other table."""
        lenders = {
            ("warehouses", "id"): "from",
            ("warehouses", "capacity"): "size",
            ("items", "from"): "warehouse",
            ("items", "id"): "id",
        }
        return self._of(lenders.get((self.table, name), ""))

    def _share_the_id(self, search: "_Search") -> None:
        """Let the column that was chosen as the id be an end too, as in a list of renames."""
        found, key = search.found, self.fields[0]
        for end in ("from", "to") if key in found else ():
            header = search.header[found[key]]
            is_end = self.names(end, header) or header in self.chosen(end)
            if is_end and end in self.fields and end not in found:
                found[end] = found[key]
                if key == "item" and key in search.header:  # a plan of ours, which may park
                    found[key] = search.header.index(key)

    def _settle_places(self, search: "_Search") -> None:
        """Read a bare `host` as where the item goes, unless a `new host` stands beside it."""
        found = search.found
        if "to" in found:
            words = all_words_of(search.header[found["to"]])
            search.take("from", [place for place in _PLACES if f" {place} " in f" {words} "])
            if words not in names_of("to", "moves"):  # beside `to`, `before` may be a deadline
                search.take("from", ("before", "current"))
            return
        search.take("to", self._of("warehouse"))
        search.take_usual("to", _PLACES)
        if "to" not in found and "from" in found:
            header = search.header[found["from"]]
            is_second_snapshot = self.is_targets and not _readings(header).isdisjoint(_CURRENT)
            if is_second_snapshot or not self.names("from", header):
                found["to"] = found.pop("from")


def _holds_amounts(name: str) -> bool:
    return name in ("size", "capacity") or name not in FIELDS


@lru_cache(maxsize=4096)
def _readings(header: str) -> frozenset[str]:
    """Give the ways to read a header. Brackets count only if they name an end: `Host (old)`."""
    whole = all_words_of(header)
    is_end = whole in usual_names("from", "moves") or whole in usual_names("to", "moves")
    return frozenset({whole} if is_end else {folded(header), words_of(header)} - {""})


class _Search:
    """Gives each field at most one column of a header, and each column at most one field."""

    def __init__(self, header: Sequence[str]) -> None:
        self.header = header
        self.found: dict[str, int] = {}
        backwards = list(enumerate(header))[::-1]
        self._by_words = {read(cell): i for read in (words_of, folded) for i, cell in backwards}
        self._by_words.pop("", None)
        self._readings = [(reading, i) for i, cell in backwards for reading in _readings(cell)]

    def take(self, name: str, headers: Sequence[str]) -> None:
        """Take one of these headers: to the letter if there is one, and else by its words."""
        self.give(name, (self.header.index(each) for each in headers if each in self.header))
        self.give(name, (self._by_words[w] for w in map(folded, headers) if w in self._by_words))

    def take_usual(self, name: str, ranks: Mapping[str, int]) -> None:
        ranked = sorted((ranks[reading], i) for reading, i in self._readings if reading in ranks)
        self.give(name, (position for _, position in ranked))

    def give(self, name: str, positions: Iterable[int]) -> None:
        for position in positions:
            if position not in self.found.values():
                self.found.setdefault(name, position)
