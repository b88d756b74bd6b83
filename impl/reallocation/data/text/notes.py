"""Notes: what a reader assumed or left out. They are data until a public function settles them."""

import sys
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

from .problems import Remark, refuse

_OURS = ("reallocation", "contextlib")


class InputNote(UserWarning):
    """A note, as a Python program gets it."""


class Notes:
    """The notes of one reading, each once, without those that the user was `told` before."""

    def __init__(self, told: Iterable[str] = ()) -> None:
        self._first: dict[Remark, Remark] = {}
        self._told = set(told)

    def add(self, place: str, cause: str, *, once_in: str = "") -> None:
        """Add a note. Of a cause that many rows may have, keep only the first `once_in` a file."""
        self._first.setdefault(Remark(once_in or place, cause), Remark(place, cause))

    def texts(self) -> tuple[str, ...]:
        return tuple(text for text in map(str, self._first.values()) if text not in self._told)


def warn(note: str) -> None:
    """Give a warning that points at the user's line, however deep the reader was."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] in _OURS:
        frame, level = frame.f_back, level + 1
    warnings.warn(note, InputNote, stacklevel=level)


def settle(notes: Sequence[str], tell: Callable[[str], None], *, strict: bool) -> None:
    """Tell the user each note or, if `strict`, refuse the input for it."""
    if strict:
        refuse(f"{note} (--strict refuses this)" for note in notes)
    for note in notes:
        tell(note)


@contextmanager
def noting(
    tell: Callable[[str], None] = warn, *, strict: bool = False, told: Iterable[str] = ()
) -> Iterator[Notes]:
    """Settle the notes of a block at its end. They are told after an error too, to explain it."""
    notes = Notes(told)
    try:
        yield notes
    except Exception:
        settle(() if strict else notes.texts(), tell, strict=False)
        raise
    settle(notes.texts(), tell, strict=strict)
