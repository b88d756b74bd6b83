"""How a check ended."""

from typing import Literal, NamedTuple

Status = Literal["holds", "fails", "unknown"]


class Outcome(NamedTuple):
    """`detail` says what was covered or, if it does not hold, what went wrong."""

    status: Status
    detail: str


def not_holding(refuted: bool, detail: str) -> Outcome:
    return Outcome("fails" if refuted else "unknown", detail)


def demand(holds: bool, fault: str, example: object) -> None:
    """An `assert` that `python -O` cannot switch off."""
    if not holds:
        raise AssertionError(f"{fault}: {example}")
