"""What a reader assumed or left out is said aloud, as a warning, and reading goes on."""

import warnings


class InputNote(UserWarning):
    """The command line prints these on standard error."""


def note(message: str) -> None:
    warnings.warn(message, InputNote, stacklevel=2)
