"""What the three parts of the course have in common."""

from collections.abc import Callable, Mapping, Sequence
from importlib.resources import files
from pathlib import Path
from typing import Literal, NamedTuple

SECONDS = 60
"""How long a run of Python or Coq may take, unless the teacher sets a limit."""


class Exercise(NamedTuple):
    """`number` is such as "1.2", and `file` is where in the folder the student writes."""

    number: str
    stars: int
    title: str
    file: str

    @property
    def part(self) -> str:
        return self.number.partition(".")[0]


class Grade(NamedTuple):
    """`message` says what is wrong and what to try. `page` is a failing run, as HTML."""

    status: Literal["solved", "unsolved", "left out"]
    message: str
    page: str | None = None


Grades = Mapping[Exercise, Grade]


class Part(NamedTuple):
    """`files` gives each text to hand out, by its path, and `solutions` the same files solved.

    `lack` says why the part cannot be graded here. `grade` takes an exercise, the student's file,
    and the teacher's time limit if there is one.
    """

    number: str
    exercises: Sequence[Exercise]
    files: Callable[[], Mapping[str, str]]
    solutions: Callable[[], Mapping[str, str]]
    lack: Callable[[], str | None]
    grade: Callable[[Exercise, Path, float | None], Grade]


def asset(name: str) -> str:
    return files(__package__).joinpath("assets", name).read_text("utf-8")
