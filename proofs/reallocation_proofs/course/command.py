"""`realloc course`."""

import json
import textwrap
from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import Path

import click

from reallocation import InputError
from reallocation.cli import exits
from reallocation.conformance.process import unwind_when_terminated
from reallocation.data.text.quoting import counted, printable

from .exercise import Exercise, Grade
from .folder import EXERCISES, PARTS, grades, page_of, write


@click.command("course")
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path))
@click.option("--grade", is_flag=True, help="Say which exercises are solved, and what is wrong.")
@click.option(
    "--only",
    multiple=True,
    type=click.Choice([part.number for part in PARTS] + [each.number for each in EXERCISES]),
    metavar="NUMBER",
    help="Grade only this part, such as 1, or this exercise, such as 3.2. "
    "You may give this several times.",
)
@click.option(
    "--timeout",
    type=click.IntRange(min=1, max=86_400),
    metavar="SECONDS",
    help="Stop an exercise after this long. The default is 10 in part 1, and 60 in the others.",
)
@click.option(
    "--format",
    "form",
    type=click.Choice(["text", "json"]),
    help="Print the grades as text (the default) or as JSON.",
)
def command(
    folder: Path, grade: bool, only: tuple[str, ...], timeout: int | None, form: str | None
) -> int:
    """Write about a week of exercises into FOLDER, or grade them.

    You write the algorithm, then its three contracts, and then prove its lemmas in Coq. Begin
    with README.md in the folder. A file that exists is never overwritten.

    Grading runs the code in the folder, with your rights. The exit code is 0 if all exercises
    are solved, and else 1.
    """
    if not grade:
        if only or timeout or form:
            raise InputError("--only, --timeout and --format need --grade")
        _hand_out(folder)
        return exits.YES
    unwind_when_terminated()
    wanted = [e for e in EXERCISES if not only or {e.number, e.number.split(".")[0]} & set(only)]
    graded = {}
    for exercise, result in grades(folder, wanted, timeout):
        graded[exercise] = result
        if form != "json":
            _say(*_lines(folder, exercise, result))
    if form == "json":
        click.echo(_as_json(folder, graded))
    else:
        _say("", _summary(graded))
    return exits.YES if all(each.status == "solved" for each in graded.values()) else exits.NO


def _hand_out(folder: Path) -> None:
    written, kept = write(folder)
    _say(f"Wrote {counted(len(written), 'file')}. Begin with {folder / 'README.md'}.")
    if kept:
        _say(f"Kept as they were: {', '.join(kept)}.", "To get a starter again, move yours away.")
    for part in PARTS:
        if lack := part.lack():
            _say(f"Part {part.number} will be left out of grading here: {lack}")


def _say(*lines: str) -> None:
    for line in lines:
        click.echo(printable(line))


def _lines(folder: Path, exercise: Exercise, grade: Grade) -> Iterator[str]:
    yield f"{grade.status:<10}{exercise.number} {'*' * exercise.stars:<6}{exercise.title}"
    if grade.status != "solved":
        yield from textwrap.indent(grade.message, " " * 10).split("\n")
    if grade.page:
        yield f"{'':<10}To watch the run, open {page_of(folder, exercise)}"


def _stars(graded: Mapping[Exercise, Grade]) -> tuple[int, int]:
    """Those earned, and all."""
    earned = sum(exercise.stars for exercise, grade in graded.items() if grade.status == "solved")
    return earned, sum(exercise.stars for exercise in graded)


def _summary(graded: Mapping[Exercise, Grade]) -> str:
    tally, (earned, stars) = Counter(grade.status for grade in graded.values()), _stars(graded)
    left_out = f" {tally['left out']} left out, and so not solved." if tally["left out"] else ""
    return f"Solved {tally['solved']} of {len(graded)}, for {earned} of {stars} stars.{left_out}"


def _as_json(folder: Path, graded: Mapping[Exercise, Grade]) -> str:
    rows = [
        {
            **exercise._asdict(),
            **grade._asdict(),
            "page": grade.page and str(page_of(folder, exercise)),
        }
        for exercise, grade in graded.items()
    ]
    earned, stars = _stars(graded)
    return json.dumps({"exercises": rows, "stars_earned": earned, "stars": stars}, indent=1)
