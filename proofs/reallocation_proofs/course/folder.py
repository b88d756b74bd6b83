"""The student's folder: writing it, and grading what is in it."""

import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from reallocation import InputError
from reallocation.files.whole_file import write_whole

from . import part_algorithm, part_contracts, part_lemmas
from .exercise import Exercise, Grade, Part, asset

PARTS = (part_algorithm.PART, part_contracts.PART, part_lemmas.PART)
EXERCISES = [exercise for part in PARTS for exercise in part.exercises]


def write(folder: Path) -> tuple[list[str], list[str]]:
    """Write the files that are missing. Returns their names, and those of files that differ."""
    files = {"README.md": asset("README.md")}
    for part in PARTS:
        files |= part.files()
    written, kept = [], []
    for name, text in files.items():
        path = folder / name
        if not os.path.lexists(path):
            _save(path, text)
            written.append(name)
        elif _text(path) != text:
            kept.append(name)
    return written, kept


def page_of(folder: Path, exercise: Exercise) -> Path:
    return folder / "failures" / f"{exercise.number}.html"


def grades(
    folder: Path, wanted: Sequence[Exercise], seconds: float | None
) -> Iterator[tuple[Exercise, Grade]]:
    """Grade in order, and keep `page_of` each exercise up to date."""
    if not any(os.path.exists(folder / exercise.file) for exercise in EXERCISES):
        raise InputError(
            f"{folder}: holds no course. Name its folder, or to write one omit --grade"
        )
    for part in PARTS:
        for exercise in (each for each in part.exercises if each in wanted):
            grade = _grade(part, exercise, folder.resolve() / exercise.file, seconds)
            if grade.page:
                _save(page_of(folder, exercise), grade.page)
            else:
                with suppress(OSError):
                    page_of(folder, exercise).unlink()
            yield exercise, grade


def _grade(part: Part, exercise: Exercise, file: Path, seconds: float | None) -> Grade:
    if lack := part.lack():
        return Grade("left out", lack)
    if (text := _text(file)) is None:
        return Grade(
            "unsolved", f"{exercise.file} cannot be read. For a new one: realloc course FOLDER"
        )
    if text == part.files()[exercise.file]:
        return Grade("unsolved", f"Not begun: open {exercise.file}.")
    return part.grade(exercise, file, seconds or part.seconds)


def _text(path: Path) -> str | None:
    try:
        return path.read_text("utf-8-sig", errors="replace")
    except OSError:
        return None


def _save(path: Path, text: str) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{path.parent}: cannot write: {error.strerror}") from error
    write_whole(path, text.encode())
