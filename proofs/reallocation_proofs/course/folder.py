"""The student's folder: writing it, and grading what is in it."""

import os
import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from reallocation import InputError
from reallocation.files.whole_file import write_folder

from . import part_algorithm, part_contracts, part_lemmas
from .exercise import Exercise, Grade, Part, asset

PARTS = (part_algorithm.PART, part_contracts.PART, part_lemmas.PART)
EXERCISES = [exercise for part in PARTS for exercise in part.exercises]

_LIST = "exercises.txt"
"""The numbers of a folder's exercises. A folder without this file has all of them."""


def numbered(numbers: Collection[str]) -> list[Exercise]:
    """Return the exercises that these numbers name, such as "1" for a part and "3.2" for one."""
    return [each for each in EXERCISES if each.number in numbers or each.part in numbers]


def exercises_in(folder: Path) -> list[Exercise]:
    """Return the exercises that the folder was written with, or none if it holds no course."""
    if listed := numbered((_text(folder / _LIST) or "").split()):
        return listed
    return EXERCISES if any(os.path.exists(folder / each.file) for each in EXERCISES) else []


def write(folder: Path, wanted: Sequence[Exercise], solved: bool) -> tuple[list[str], list[str]]:
    """Write the files that are missing. Returns their names, and those of files that differ.

    If the folder gains exercises, their list grows, and so does a README that nobody has edited.
    """
    had = exercises_in(folder)
    has = [each for each in EXERCISES if each in had or each in wanted]
    files = {"README.md": _readme(has)}
    unwanted = {each.file for each in EXERCISES} - {each.file for each in wanted}
    for part in parts_of(wanted):
        texts = {**part.files(), **(part.solutions() if solved else {})}
        files |= {name: text for name, text in texts.items() if name not in unwanted}
    new = {name: text for name, text in files.items() if not os.path.lexists(folder / name)}
    if has != (had or EXERCISES):
        new[_LIST] = "".join(f"{each.number}\n" for each in has)
        if _text(folder / "README.md") == _readme(had):
            new["README.md"] = files["README.md"]
    write_folder(folder, {name: text.encode() for name, text in new.items()})
    return list(new), [name for name, text in files.items() if _text(folder / name) != text]


def parts_of(exercises: Sequence[Exercise]) -> list[Part]:
    return [part for part in PARTS if any(each in exercises for each in part.exercises)]


def _readme(exercises: Sequence[Exercise]) -> str:
    """Return the README without the other parts' sections, or their rows in its first table."""
    text = asset("README.md")
    for number in {part.number for part in PARTS} - {each.part for each in exercises}:
        text = re.sub(rf"(?ms)^## Part {number}:.*?(?=^## |\Z)", "", text)
        text = re.sub(rf"(?m)^\|[^|]*\| {number}\. .*\n", "", text)
    return text.rstrip() + "\n"


def page_of(folder: Path, exercise: Exercise) -> Path:
    return folder / "failures" / f"{exercise.number}.html"


def grades(
    folder: Path, wanted: Sequence[Exercise], seconds: float | None
) -> Iterator[tuple[Exercise, Grade]]:
    """Grade in order, and keep `page_of` each exercise up to date."""
    for part in PARTS:
        for exercise in (each for each in part.exercises if each in wanted):
            grade = _grade(part, exercise, folder / exercise.file, seconds)
            page = page_of(folder, exercise)
            with suppress(OSError):
                page.unlink()
            try:
                if grade.page:
                    write_folder(page.parent, {page.name: grade.page.encode()})
            except InputError as error:
                grade = Grade(grade.status, f"{grade.message}\nNo page was drawn: {error}")
            yield exercise, grade


def _grade(part: Part, exercise: Exercise, file: Path, seconds: float | None) -> Grade:
    if lack := part.lack():
        return Grade("left out", lack)
    if (text := _text(file)) is None:
        again = f"realloc course FOLDER --only {exercise.number}"
        return Grade("unsolved", f"{exercise.file} cannot be read. For a new one: {again}")
    if text == part.files()[exercise.file]:
        return Grade("unsolved", f"Not begun: open {exercise.file}.")
    return part.grade(exercise, file.absolute(), seconds)


def _text(path: Path) -> str | None:
    """Read an ordinary file, or return None. To read a pipe might take for ever."""
    try:
        return path.read_text("utf-8-sig", errors="replace") if path.is_file() else None
    except OSError:
        return None
