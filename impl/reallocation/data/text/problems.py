"""Bad input: how its place is named, and how several problems become one `InputError`."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from ...errors import InputError

MOST_PROBLEMS = 20
MOST_UNUSED = 200
"""How many unused columns or keys a note names. Any one of them may be the one that matters."""


class Remark(NamedTuple):
    """A problem, which stops a reading, or a note, which does not."""

    place: str
    cause: str

    def __str__(self) -> str:
        return within(self.place, self.cause)


@dataclass(frozen=True, eq=False)
class Unreadable:
    """Stands in a column for a value that a reader refused, so that one message lists them all."""

    cause: str


MISSING = Unreadable("is missing")


def within(*parts: str) -> str:
    """Join the parts of a place or a message, such as a file and a path, that are not empty."""
    return ": ".join(filter(None, parts))


def by_index(table: str, row: int, field: str) -> str:
    """Name a place as a path, such as `items[3].size`. A setting has no table."""
    return f"{table}[{row}].{field}".removesuffix(".") if table else field


def refuse(problems: Iterable[Remark | str]) -> None:
    """Raise if there are any problems, listing the first few."""
    found = list(map(str, islice(problems, MOST_PROBLEMS + 1)))
    if len(found) > MOST_PROBLEMS:
        found[-1] = "... and more"
    if found:
        raise InputError(*found)
