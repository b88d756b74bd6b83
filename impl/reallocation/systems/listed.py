"""The moves in the user's own order and rounds, as `--listed` writes them."""

from collections.abc import Sequence
from itertools import groupby

from ..answer import Move
from ..data.text.notes import Notes
from ..data.text.problems import refuse
from ..data.validation.steps import round_numbers, step_problems
from .survey import Survey
from .tables import Row


def listed_moves(survey: Survey) -> list[Move]:
    rows = [survey.rows[step.item] for step in survey.listed]
    if not any(row["round"] for row in rows):
        return [Move(*step) for step in survey.listed]
    rounds: list[int] = []
    for _, of_one_file in groupby(rows, key=lambda row: row.place.rpartition(", ")[0]):
        own = _rounds(list(of_one_file), survey.notes)
        shift = max(0, rounds[-1] + 1 - own[0]) if rounds else 0  # each file follows the last
        rounds += [number + shift for number in own]
    return [Move(*step, number) for step, number in zip(survey.listed, rounds, strict=True)]


def _rounds(rows: Sequence[Row], notes: Notes) -> Sequence[int]:
    """Number the rounds of one file. If it has none, each move is a round."""
    if not any(row["round"] for row in rows):
        return range(1, len(rows) + 1)
    labels = [row.text("round") for row in rows]
    refuse(step_problems(labels, lambda i: f"{rows[i].place}, column round", notes, "round"))
    return round_numbers(labels)
