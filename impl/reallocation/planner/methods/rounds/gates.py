"""The limits of `Parallel`, all in one form: a move passes gates, and each lets so many through."""

from typing import NamedTuple

from reallocation_spec.clusters import Parallel

from ..problem import Group, Problem


class Gate(NamedTuple):
    """At most `width` moves of a round pass it. It is one `limit`, `of` one warehouse or group."""

    limit: str
    of: int
    width: int


class Gates:
    """The gates of each move. Give it all apart groups: `per_group` counts the harmless too."""

    def __init__(self, problem: Problem, parallel: Parallel) -> None:
        self.parallel = parallel
        groups = {r for r, column in problem.capacity.items() if isinstance(column, Group)}
        total = self._gates(0, "total")
        by_needs = {
            needs: total + [g for r, _ in needs if r in groups for g in self._gates(r, "per_group")]
            for needs in set(problem.needs)
        }
        self.moving = [by_needs[needs] for needs in problem.needs]  # by edge
        self.leaving = [self._gates(v, "per_source", "per_warehouse") for v in problem.vertices]
        self.entering = [self._gates(v, "per_target", "per_warehouse") for v in problem.vertices]

    def of_move(self, edge: int, here: int, there: int) -> list[Gate]:
        return self.moving[edge] + self.leaving[here] + self.entering[there]

    def _gates(self, of: int, *limits: str) -> list[Gate]:
        widths = ((limit, getattr(self.parallel, limit)) for limit in limits)
        return [Gate(limit, of, width) for limit, width in widths if width is not None]
