"""The one validator of answers: a draft becomes the fields of an `Answer`, or an error."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain, pairwise
from operator import le
from typing import Any

from ..amounts import is_count, not_a_count
from ..ids import are_ids, not_an_id
from ..moves import Moves
from ..text.notes import Notes
from ..text.problems import Remark, refuse, within
from ..text.quoting import near_match, quoted
from .drafts import AnswerDraft, MovesDraft

VERDICTS = ("feasible", "infeasible", "unknown")


def validated_answer(draft: AnswerDraft, notes: Notes) -> dict[str, Any]:
    parts = {"moves": len(draft.moves.items) > 0, "certificate": draft.others.get("certificate")}
    misfits = bad_verdict(draft.verdict, **parts, name=draft.name)
    moves = validated_moves(draft.moves, notes, [*draft.problems, *misfits])
    return {"verdict": draft.verdict, "moves": moves, **draft.others}


def validated_moves(
    moves: MovesDraft, notes: Notes, problems: Sequence[Remark] = (), *, in_order: bool = True
) -> Moves:
    """Check the names, rounds and steps. Unless they run `in_order`, other counts do not matter."""
    order = _bad_order(moves, notes, in_order) if any(moves.steps) or moves.counters else ()
    refuse(chain(problems, _bad_names(moves), _bad_rounds(moves), order))
    absent = (None,) * len(moves.items)
    rounds = moves.rounds if _has_rounds(moves) else None
    return Moves(moves.items, moves.sources or absent, moves.targets or absent, rounds)


def bad_verdict(
    verdict: object, moves: object, certificate: object, name: str = ""
) -> Iterator[Remark]:
    """Find an unknown verdict, and moves or a certificate that do not go with it."""
    if verdict not in VERDICTS:
        hint = near_match(str(verdict), VERDICTS)
        cause = f"{quoted(str(verdict))} is not one of {', '.join(VERDICTS)}{hint}"
        yield Remark(within(name, "verdict"), cause)
        return
    if moves and verdict != "feasible":
        yield Remark(within(name, "moves"), f"an answer that is {verdict} has none")
    if certificate is not None and verdict != "infeasible":
        yield Remark(within(name, "certificate"), f"an answer that is {verdict} has none")


def _bad_names(moves: MovesDraft) -> Iterator[Remark]:
    for field, names in {"item": moves.items, "from": moves.sources, "to": moves.targets}.items():
        for row, name in enumerate(() if names is None or are_ids(names) else names):
            if name is None and field != "item":
                continue
            if not (isinstance(name, str) and (moves.takes_any_text or are_ids([name]))):
                yield Remark(moves.where("moves", row, field), not_an_id(name))


def _has_rounds(moves: MovesDraft) -> bool:
    return any(number is not None for number in moves.rounds or ())


def _bad_rounds(moves: MovesDraft) -> Iterator[Remark]:
    """Find rounds that fall, and moves with no round beside moves with one."""
    rounds = moves.rounds
    if not (rounds and _has_rounds(moves)):
        return
    rising = set(map(type, rounds)) == {int} and all(map(le, rounds, rounds[1:]))
    if rising and is_count(rounds[0], 0) and is_count(rounds[-1], 0):
        return
    for row, (before, number) in enumerate(pairwise([0, *rounds])):
        place = moves.where("moves", row, "round")
        if number is None:
            yield Remark(place, "is missing. Either every move has a round, or none has")
        elif not is_count(number, 0):
            yield Remark(place, not_a_count(number, 0))
        elif is_count(before, 0) and number < before:
            yield Remark(place, f"{number} follows {before}. Sort the moves by round")


def _bad_order(moves: MovesDraft, notes: Notes, in_order: bool) -> Iterator[Remark]:
    """Find steps that fall or, with neither steps nor rounds, a fall in any count of the moves."""
    from .steps import note_shared_steps, order_problems, step_problems

    def place(field: str, row: int) -> str:
        return moves.where("moves", row, field)

    yield from step_problems(moves.steps, partial(place, "step"), notes)
    if in_order and not _has_rounds(moves):
        note_shared = partial(note_shared_steps, notes=notes, is_table=bool(moves.step_header))
        note_shared(moves.steps, moves.step_header or "step", partial(place, "step"))
        for name, labels in moves.counters.items():
            note_shared(labels, name, partial(place, name))
        for name, labels in () if any(moves.steps) else moves.counters.items():
            yield from order_problems(labels, partial(place, name), notes)
