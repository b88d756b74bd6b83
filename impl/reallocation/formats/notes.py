"""What a reader assumed or left out is said aloud, as a warning, and reading goes on."""

import warnings


class InputNote(UserWarning):
    """The command line prints these on standard error."""


def note(message: str) -> None:
    warnings.warn(message, InputNote, stacklevel=2)


def note_unit_sizes(name: str) -> None:
    """For input that gives no size, and hints that it was meant to."""
    note(f"{name}: nothing is called 'size', so every item has size 1")
