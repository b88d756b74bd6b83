"""How a check ended."""

from typing import Literal, NamedTuple


class Outcome(NamedTuple):
    """`detail` says what was covered or, if it does not hold, what went wrong."""

    status: Literal["holds", "fails", "unknown"]
    detail: str


def demand(holds: bool, fault: str, example: object) -> None:
    """An `assert` that `python -O` cannot switch off."""
    if not holds:
        raise AssertionError(f"{fault}: {example}")
