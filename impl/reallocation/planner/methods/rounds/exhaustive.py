"""Every safe round from every placement, breadth first: exact, with any parking, if it ends."""

from collections import Counter
from collections.abc import Iterator

from ..job import Job
from ..problem import fits, give, take
from ..search.pieces import parking_places
from .best import Best, Timed
from .gates import Gate

MOST_ITEMS = 16

_Placement = tuple[int, ...]
_State = tuple[_Placement, int]
"""Where each edge is, and how many more parkings are allowed."""


def explore(best: Best, work: float, job: Job) -> None:
    """Tighten the bounds until they close, or `work` rounds have been tried."""
    problem = best.problem
    options = [  # where each edge may go without being delivered
        [*parking_places(problem, e, job), problem.source[e]] if problem.via[e] else []
        for e in problem.edges
    ]
    start, goal = (tuple(problem.source), best.parkings), tuple(problem.target)
    parent, level, depth = {start: start}, [start], 0
    while not best.closed:
        following = []
        for state in level:
            for after in _Rounds(best, options, state).ends():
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

    def __init__(self, best: Best, options: list[list[int]], state: _State) -> None:
        self.problem, self.gates, self.options = best.problem, best.gates, options
        self.place, self.parkings = list(state[0]), state[1]
        self.room = self.problem.room_with(self.place)
        self.passed = Counter[Gate]()

    def ends(self, first_edge: int = 0) -> Iterator[_State]:
        """Where the round so far ends, and each that adds moves of edges from this one on."""
        yield tuple(self.place), self.parkings
        for edge in self.problem.edges[first_edge:]:
            here, target = self.place[edge], self.problem.target[edge]
            if here == target:
                continue
            for there in (target, *(self.options[edge] if self.parkings else ())):
                if there != here and self._may_join(edge, here, there):
                    yield from self._with_move(edge, here, there)

    def _may_join(self, edge: int, here: int, there: int) -> bool:
        is_open = all(self.passed[g] < g.width for g in self.gates.of_move(edge, here, there))
        return is_open and fits(self.room, self.problem.needs[edge], there)

    def _with_move(self, edge: int, here: int, there: int) -> Iterator[_State]:
        needs, parks = self.problem.needs[edge], there != self.problem.target[edge]
        gates = self.gates.of_move(edge, here, there)
        take(self.room, needs, there)
        self.passed.update(gates)
        self.place[edge], self.parkings = there, self.parkings - parks
        yield from self.ends(edge + 1)
        self.place[edge], self.parkings = here, self.parkings + parks
        self.passed.subtract(gates)
        give(self.room, needs, there)
