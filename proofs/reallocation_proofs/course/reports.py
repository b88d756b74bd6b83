"""Grades as text, as JSON and as a table."""

import csv
import io
import re
import textwrap
from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import Path

from reallocation.files.cells import guarded

from .exercise import Exercise, Grade, Grades
from .folder import page_of


def lines(folder: Path, exercise: Exercise, grade: Grade) -> Iterator[str]:
    yield f"{grade.status:<10}{exercise.number} {'*' * exercise.stars:<6}{exercise.title}"
    if grade.status != "solved":
        yield from textwrap.indent(grade.message, " " * 10).split("\n")
    if grade.page:
        yield f"{'':<10}To watch the run, open {page_of(folder, exercise)}"


def summary(graded: Grades) -> str:
    tally = Counter(grade.status for grade in graded.values())
    stars = f"{sum(_earned(graded))} of {sum(exercise.stars for exercise in graded)} stars"
    left_out = f" {tally['left out']} left out, and so not solved." if tally["left out"] else ""
    return f"Solved {tally['solved']} of {len(graded)}, for {stars}.{left_out}"


def as_json(folder: Path, graded: Grades) -> dict[str, object]:
    rows = [
        {
            **exercise._asdict(),
            **grade._asdict(),
            "page": grade.page and str(page_of(folder, exercise)),
        }
        for exercise, grade in graded.items()
    ]
    stars = sum(exercise.stars for exercise in graded)
    return {"exercises": rows, "stars_earned": sum(_earned(graded)), "stars": stars}


def as_csv(by_folder: Mapping[Path, Grades]) -> str:
    text = io.StringIO()
    rows = ([_as_text(name), *stars] for name, *stars in _rows(by_folder))
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def _as_text(folder: str) -> str:
    """Keep a name from being a formula, a number or a date: `0012` becomes `./0012`."""
    return f"./{folder}" if re.fullmatch(r"\d[-\d.,:/+eE% ]*", folder) else guarded(folder)


def as_table(by_folder: Mapping[Path, Grades]) -> Iterator[str]:
    rows = list(_rows(by_folder))
    width = max(len(name) for name, *_ in rows)
    for name, *stars in rows:
        yield "  ".join([name.ljust(width), *map(str.rjust, stars, map(len, rows[0][1:]))])


def _rows(by_folder: Mapping[Path, Grades]) -> Iterator[list[str]]:
    """Yield a header, and a row for each folder. All were graded on the same exercises."""
    exercises = next(iter(by_folder.values()))
    yield ["folder", *(exercise.number for exercise in exercises), "stars_earned"]
    for folder, graded in by_folder.items():
        yield [str(cell) for cell in (folder, *_earned(graded), sum(_earned(graded)))]


def _earned(graded: Grades) -> list[int]:
    return [exercise.stars * (grade.status == "solved") for exercise, grade in graded.items()]
