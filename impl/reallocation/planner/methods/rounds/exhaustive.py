"""Every safe round from every placement, breadth first: exact, with any parking, if it ends."""

from collections import Counter
from collections.abc import Iterator

from ..job import Job
from ..problem import give, take
from ..search.legal_moves import LegalMoves
from .best import Best, Timed
from .gates import Gate

MOST_ITEMS = 16

_Placement = tuple[int, ...]
_State = tuple[_Placement, int]
"""Where each edge is, and how many more parkings are allowed."""


def explore(best: Best, work: float, job: Job) -> None:
    """Tighten the bounds until they close, or `work` rounds have been tried."""
    problem, legal = best.problem, LegalMoves(best.problem, job, "trying every round")
    start, goal = (tuple(problem.source), best.parkings), tuple(problem.target)
    parent, level, depth = {start: start}, [start], 0
    while not best.closed:
        following = []
        for state in level:
            for after in _Rounds(best, legal, state).ends():
                job.tick("trying every round")
                if (work := work - 1) < 0:
                    return
                if after not in parent:
                    parent[after] = state
                    following.append(after)
                    if after[0] == goal:
                        best.offer(_moves(parent, after))
                        return
        level, depth = following, depth + 1
        best.at_least(depth + 1)


def _moves(parent: dict[_State, _State], state: _State) -> Iterator[Timed]:
    number = 0
    while (before := parent[state]) != state:
        for edge, (here, there) in enumerate(zip(before[0], state[0], strict=True)):
            if here != there:
                yield number, edge, there
        state, number = before, number - 1


class _Rounds:
    """The safe rounds from one state, built up move by move."""

    def __init__(self, best: Best, legal: LegalMoves, state: _State) -> None:
        self.problem, self.gates, self.legal = best.problem, best.gates, legal
        self.place, self.parkings = list(state[0]), state[1]
        self.room = self.problem.room_with(self.place)
        self.passed = Counter[Gate]()

    def ends(self, first_edge: int = 0) -> Iterator[_State]:
        """Give where the round so far ends, and each that adds moves of edges from this one on."""
        yield tuple(self.place), self.parkings
        moves = self.legal.of(self.place, self.room, park=self.parkings > 0, first=first_edge)
        for edge, here, there in moves:
            gates = self.gates.of_move(edge, here, there)
            if all(self.passed[gate] < gate.width for gate in gates):
                yield from self._with_move(edge, here, there, gates)

    def _with_move(self, edge: int, here: int, there: int, gates: list[Gate]) -> Iterator[_State]:
        needs, parks = self.problem.needs[edge], there != self.problem.target[edge]
        take(self.room, needs, there)
        self.passed.update(gates)
        self.place[edge], self.parkings = there, self.parkings - parks
        yield from self.ends(edge + 1)
        self.place[edge], self.parkings = here, self.parkings + parks
        self.passed.subtract(gates)
        give(self.room, needs, there)
