"""The moves in the user's own order and rounds, as `--listed` writes them."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from ..answer import Move
from ..data.text.notes import Notes
from ..data.text.problems import refuse
from ..data.validation.steps import step_problems
from .survey import Survey
from .tables import Row


def listed_moves(survey: Survey) -> list[Move]:
    rows = [survey.rows[step.item] for step in survey.listed]
    if not any(row["round"] for row in rows):
        return [Move(*step) for step in survey.listed]
    rounds = [0]
    for _, of_one_file in groupby(rows, key=lambda row: row.place.rpartition(", ")[0]):
        rounds += _rounds(list(of_one_file), rounds[-1], survey.notes)
    return [Move(*step, number) for step, number in zip(survey.listed, rounds[1:], strict=True)]


def _rounds(rows: Sequence[Row], number: int, notes: Notes) -> Iterator[int]:
    """Number one file's rounds, after `number`. In a file with none, each move is a round."""
    has_rounds = any(row["round"] for row in rows)
    labels = [row.text("round") if has_rounds else "" for row in rows]
    refuse(step_problems(labels, lambda i: f"{rows[i].place}, column round", notes))
    for before, label in zip(["", *labels], labels, strict=False):
        if not label or label.casefold() != before.casefold():
            number = max(number + 1, int(label) if label.isdecimal() and len(label) < 10 else 0)
        yield number
