"""`realloc course`."""

import json
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

import click

from reallocation import InputError
from reallocation.cli import exits
from reallocation.conformance.process import unwind_when_terminated
from reallocation.data.text.quoting import counted, printable

from . import reports
from .classroom import grade_all
from .exercise import SECONDS, Exercise, Grades
from .folder import EXERCISES, PARTS, exercises_in, grades, numbered, parts_of, write


@click.command("course")
@click.argument(
    "folders",
    nargs=-1,
    required=True,
    metavar="FOLDER...",
    type=click.Path(readable=False, path_type=Path),
)
@click.option("--grade", is_flag=True, help="Say which exercises are solved, and what is wrong.")
@click.option(
    "--only",
    multiple=True,
    type=click.Choice([part.number for part in PARTS] + [each.number for each in EXERCISES]),
    metavar="NUMBER",
    help="Write or grade only this part, such as 1, or this exercise, such as 3.2. "
    "You may give this several times.",
)
@click.option("--solutions", is_flag=True, help="Write the course with every exercise solved.")
@click.option(
    "--timeout",
    type=click.IntRange(min=1, max=86_400),
    metavar="SECONDS",
    help=f"Stop each run of Python or Coq after this long. The default is {SECONDS}, or sooner if "
    "Python hangs on one network.",
)
@click.option(
    "--format",
    "form",
    type=click.Choice(["text", "json", "csv"]),
    help="Print the grades as text (the default), as JSON, or as CSV with a row for each folder.",
)
def command(
    folders: Sequence[Path],
    grade: bool,
    only: tuple[str, ...],
    solutions: bool,
    timeout: int | None,
    form: str | None,
) -> int:
    """Write exercises into FOLDER, or grade one folder or a class.

    In about a week you write the algorithm, then its three contracts, and then prove its lemmas
    in Coq. Begin with README.md in the folder. Your work is never overwritten. The solutions and
    the shipped proofs are in every installation, a student's too.

    Grading runs the code in each folder, with your rights. The exit code is 0 if all exercises
    are solved, and else 1.
    """
    if grade:
        if solutions:
            raise InputError("--solutions writes a folder: run it first, and then --grade")
        return _grade(list(dict.fromkeys(folders)), only, timeout, form or "text")
    if timeout or form or len(folders) > 1:
        raise InputError("--timeout, --format and several folders need --grade")
    (folder,) = folders
    _hand_out(folder, numbered(only) or exercises_in(folder) or EXERCISES, solutions)
    return exits.YES


def _hand_out(folder: Path, wanted: Sequence[Exercise], solved: bool) -> None:
    written, kept = write(folder, wanted, solved)
    _say(f"Wrote {counted(len(written), 'file')}. Begin with {folder / 'README.md'}.")
    if kept:
        again = "For all solutions, name a new folder."
        again = again if solved else "To get a starter again, move yours away."
        _say(f"Kept as they were: {', '.join(kept)}.", again)
    for part in parts_of(wanted):
        if lack := part.lack():
            _say(f"Part {part.number} will be left out of grading here: {lack}")


def _grade(folders: Sequence[Path], only: Sequence[str], seconds: int | None, form: str) -> int:
    """Grade all folders on the same exercises: `only`, or else those that any of them has."""
    present = {each.number for folder in folders for each in exercises_in(folder)}
    if not present:
        raise InputError(
            f"{folders[0]}: holds no course. Name its folder, or to write one omit --grade"
        )
    unwind_when_terminated()
    wanted = numbered(only or present)
    if len(folders) == 1 and form != "csv":
        results = [_grade_one(folders[0], wanted, seconds, form)]
    else:
        results = _grade_class(folders, wanted, seconds, form)
    solved = all(each.status == "solved" for graded in results for each in graded.values())
    return exits.YES if solved else exits.NO


def _grade_one(folder: Path, wanted: Sequence[Exercise], seconds: int | None, form: str) -> Grades:
    graded = {}
    for exercise, result in grades(folder, wanted, seconds):
        graded[exercise] = result
        if form == "text":
            _say(*reports.lines(folder, exercise, result))
    if form == "text":
        _say("", reports.summary(graded))
    else:
        click.echo(json.dumps(reports.as_json(folder, graded), indent=1))
    return graded


def _grade_class(
    folders: Sequence[Path], wanted: Sequence[Exercise], seconds: int | None, form: str
) -> list[Grades]:
    """Report progress on standard error, and then print the folders in the order given."""
    by_folder: dict[Path, Grades] = {folder: {} for folder in folders}
    with closing(grade_all(folders, wanted, seconds)) as results:
        for done, (folder, graded) in enumerate(results, start=1):
            by_folder[folder] = graded
            reasons = dict.fromkeys(g.message for g in graded.values() if g.status == "left out")
            progress = [f"[{done}/{len(folders)}] {folder}:", reports.summary(graded), *reasons]
            click.echo(printable(" ".join(progress)), err=True)
    for folder, graded in by_folder.items():
        if any(each.status == "left out" for each in graded.values()):
            click.echo(printable(f"{folder} has 0 stars for what could not be graded."), err=True)
    if form == "text":
        _say(*reports.as_table(by_folder))
    elif form == "csv":
        click.echo(reports.as_csv(by_folder), nl=False)
    else:
        rows = [{"folder": str(f), **reports.as_json(f, graded)} for f, graded in by_folder.items()]
        click.echo(json.dumps({"folders": rows}, indent=1))
    return list(by_folder.values())


def _say(*lines: str) -> None:
    for line in lines:
        click.echo(printable(line))
