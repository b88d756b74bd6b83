"""Small deadlocks to show, and disjoint ones to count."""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import combinations

from ....data.columns import pick
from ..job import Job
from ..problem import Problem
from .peeling import greatest
from .pieces import connected, cut

Edges = tuple[int, ...]

COUNT = "a count of deadlocks"

SHRINKING_WORK = 200_000
"""How many edges may be looked at to make the deadlocks of one component small."""

EXACT_UP_TO = 12
"""In a component of up to this many edges, every subset can be tried."""


def small(problem: Problem, deadlock: Edges, job: Job) -> Edges:
    """Find a deadlock inside this one, short enough to read if that can be found cheaply."""
    first = greatest(problem, job, connected(problem, deadlock)[0]) or deadlock
    if any(problem.via[edge] for edge in first):
        return next(_shrunk_in_turn(problem, first, job))
    alone = cut(problem, first).problem  # so that no step costs as much as the whole problem
    return pick(first, next(_shrunk_in_turn(alone, tuple(alone.edges), job)))


def disjoint(problem: Problem, job: Job, *, thorough: bool = False) -> list[Edges]:
    """Find disjoint deadlocks for direct moves; if `thorough`, the most in each small component."""
    direct = problem.without_via()
    groups: list[Edges] = []
    for edges in connected(direct, greatest(direct, job)):
        job.tick("counting deadlocks", grace=True)
        alone = cut(direct, edges).problem
        found: Iterable[Edges]
        if thorough and len(edges) <= EXACT_UP_TO and job.has_time("counting deadlocks"):
            found = _most_disjoint(alone, job)
        else:
            found = _shrunk_in_turn(alone, tuple(alone.edges), job)
        groups += (pick(edges, group) for group in found)
    return groups


def _shrunk_in_turn(problem: Problem, rest: Edges, job: Job) -> Iterator[Edges]:
    """Find disjoint deadlocks inside the deadlock `rest`, each minimal while work and time last."""
    work = 0
    while group := rest:
        for edge in rest:
            if work > SHRINKING_WORK or not job.has_time("looking for small deadlocks"):
                break
            if edge in group:
                work += len(group)
                group = greatest(problem, job, [e for e in group if e != edge]) or group
        yield group
        rest = greatest(problem, job, list(set(rest).difference(group)))


def _most_disjoint(problem: Problem, job: Job) -> tuple[Edges, ...]:
    edges = problem.edges
    minimal: list[frozenset[int]] = []
    for count in range(2, len(edges) + 1):
        for subset in map(frozenset, combinations(edges, count)):
            if not any(map(subset.issuperset, minimal)) and greatest(problem, job, list(subset)):
                minimal.append(subset)

    @cache
    def packed(left: frozenset[int]) -> tuple[Edges, ...]:
        options = ((tuple(sorted(g)), *packed(left - g)) for g in minimal if g <= left)
        return max(options, key=len, default=())

    return packed(frozenset(edges))
