"""A plan's moves, with all that decides which of them may share a round."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain

from ..problem import Problem, Slot, take
from .best import Best, Timed
from .gates import Gate

Amounts = Sequence[tuple[int, int]]
"""Pairs of a slot's number and an amount."""


@dataclass(frozen=True)
class FixedMoves:
    """Moves are numbered in a legal order. So are the slots and gates that can hold one up."""

    steps: Sequence[tuple[int, int]]  # each edge, and where it goes
    takes: Sequence[Amounts]
    frees: Sequence[Amounts]
    before: Sequence[int | None]  # the same item's previous move
    after: Sequence[int | None]
    gates: Sequence[tuple[int, ...]]
    widths: Sequence[int]  # by gate
    first_room: Sequence[int]  # by slot
    last_room: Sequence[int]

    def backwards(self) -> "FixedMoves":
        """Give the same moves, with time running from the end to the start."""
        mirrored = replace(self, takes=self.frees, frees=self.takes)
        mirrored = replace(mirrored, before=self.after, after=self.before)
        return replace(mirrored, first_room=self.last_room, last_room=self.first_room)

    def timed(self, rounds: Sequence[int]) -> Iterator[Timed]:
        return ((number, *step) for number, step in zip(rounds, self.steps, strict=True))


def fixed_moves(best: Best) -> FixedMoves:
    problem, gates = best.problem, best.gates
    steps = [(edge, there) for _, edge, there in best.moves]
    before: list[int | None] = []
    after: list[int | None] = [None] * len(steps)
    latest: dict[int, int] = {}
    ends = []
    for move, (edge, there) in enumerate(steps):
        before.append(previous := latest.get(edge))
        if previous is not None:
            after[previous] = move
        latest[edge] = move
        ends.append((problem.source[edge] if previous is None else steps[previous][1], there))
    slots = _slots(problem, steps)

    def amounts(edge: int, vertex: int) -> Amounts:
        return [(slots[r, vertex], n) for r, n in problem.needs[edge] if (r, vertex) in slots]

    first, last = problem.room_with(problem.source), problem.room_with(problem.target)
    passed = [gates.of_move(edge, *pair) for (edge, _), pair in zip(steps, ends, strict=True)]
    return FixedMoves(
        steps,
        [amounts(edge, there) for edge, there in steps],
        [amounts(edge, here) for (edge, _), (here, _) in zip(steps, ends, strict=True)],
        before,
        after,
        *_numbered(passed),
        [first[resource][vertex] for resource, vertex in slots],
        [last[resource][vertex] for resource, vertex in slots],
    )


def _slots(problem: Problem, steps: Sequence[tuple[int, int]]) -> dict[Slot, int]:
    """Number the slots that could not take all their arrivals at once."""
    slack = problem.room_with(problem.source)
    slots: dict[Slot, int] = {}
    for edge, there in steps:
        take(slack, problem.needs[edge], there)
        for resource, _ in problem.needs[edge]:
            if slack[resource][there] < 0:
                slots.setdefault((resource, there), len(slots))
    return slots


def _numbered(passed: Sequence[list[Gate]]) -> tuple[list[tuple[int, ...]], list[int]]:
    """Number the gates that can fill up. Give those that each move passes, and their widths."""
    narrow = [gate for gate, count in Counter(chain(*passed)).items() if count > gate.width]
    number = {gate: index for index, gate in enumerate(narrow)}
    gates = [tuple(number[gate] for gate in own if gate in number) for own in passed]
    return gates, [gate.width for gate in narrow]
