"""An answer as CSV: a table of moves or, with no plan, of the JSON answer's fields."""

import csv
import io
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice
from typing import Any

from ..answer import Answer, Moves
from ..errors import InputError
from .cells import guarded
from .json_output import answer_fields, json_line

_ROWS_A_PIECE = 10_000


def answer_csv(answer: Answer) -> Iterator[str]:
    if answer.partial:
        raise InputError("format: CSV has no room for a partial plan. Write JSON")
    if answer.verdict != "feasible":
        return _pieces(("field", "value", "group"), _field_rows(answer_fields(answer)))
    moves = Moves.of(answer.moves)
    columns = [(guarded(name or "") for name in names) for names in moves.columns]
    if moves.rounds:
        rounds = map(str, moves.rounds)
        return _pieces(("item", "from", "to", "round"), zip(*columns, rounds, strict=True))
    return _pieces(("item", "from", "to"), zip(*columns, strict=True))


def _field_rows(fields: Mapping[str, Any], group: str = "") -> Iterator[tuple[str, str, str]]:
    """Give each value a row. A placement, and a search without its placements, are JSON."""
    for field, value in fields.items():
        if isinstance(value, dict):
            yield from _field_rows(value)
        elif field == "deadlocks":
            for number, items in enumerate(value, start=1):
                yield from ((field, guarded(item), str(number)) for item in items)
        elif field == "searches":
            for number, search in enumerate(value, start=1):
                placements = {"placements": search.pop("placements")}
                yield field, guarded(json_line(search)), str(number)
                yield from _field_rows(placements, str(number))
        else:
            values = value if isinstance(value, tuple | list) else [value]
            texts = map(json_line if field == "placements" else str, values)
            yield from ((field, guarded(text), group) for text in texts)


def _pieces(header: Sequence[str], body: Iterable[Sequence[str]]) -> Iterator[str]:
    rows = chain([header], body)
    while piece := list(islice(rows, _ROWS_A_PIECE)):
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(piece)
        yield text.getvalue()
