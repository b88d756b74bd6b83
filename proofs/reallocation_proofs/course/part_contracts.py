"""Part 2: the student writes the three contracts, which are tried on right and wrong steps."""

import json
from importlib.util import find_spec
from pathlib import Path

from reallocation import MissingExtraError

from .children import ask
from .exercise import Exercise, Grade, Part, asset

FILE = "contracts.py"

_EXERCISES = [
    Exercise("2.1", 1, "each_edge_scanned_once", FILE),
    Exercise("2.2", 2, "capacity_never_exceeded", FILE),
    Exercise("2.3", 2, "case_three_yields_cycle", FILE),
]


def _lack() -> str | None:
    if find_spec("crosshair") and find_spec("icontract"):
        return None
    return str(MissingExtraError("CrossHair", "prove"))


def _grade(exercise: Exercise, file: Path, seconds: float | None) -> Grade:
    arguments = ["-P", "-m", f"{__package__}.contract_trials", str(file)]
    grades, stop = ask(arguments, json.dumps([exercise.title]), seconds)
    return Grade(**grades[0]) if grades else Grade("unsolved", f"Your contract {stop}")


PART = Part(
    "2",
    _EXERCISES,
    files=lambda: {FILE: asset(FILE)},
    solutions=lambda: {FILE: asset("contracts_solved.py")},
    lack=_lack,
    grade=_grade,
)
