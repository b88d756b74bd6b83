"""From a problem to the kernel's input. This runs on a million items, so it works on columns."""

from collections.abc import Sequence
from itertools import compress, repeat
from operator import floordiv
from typing import NamedTuple

from reallocation_core.solve import fits_at_the_end
from reallocation_spec.network import ANYWHERE

from ....data.columns import free_space, pick
from ..problem import Group, Overlay, Problem, shared_needs


class UnitCase(NamedTuple):
    """The kernel's input: items of size 1, and no loops."""

    places: Sequence[int]
    source: Sequence[int]
    target: Sequence[int]


def unit_case(problem: Problem) -> UnitCase | None:
    """Give an input that keeps the Vacancy Rule and has the same plans, if there is one."""
    if any(isinstance(column, Overlay) for column in problem.capacity.values()):
        return None  # it would take resources times warehouses
    places = places_for_equal_items(problem)
    if places is not None and not problem.legal_start:
        places = _without_overfull(problem, places)
    if places is None or not fits_at_the_end(places, problem.target):
        return None
    return UnitCase(places, problem.source, problem.target)


def places_for_equal_items(problem: Problem) -> Sequence[int] | None:
    """Count how many of the items each warehouse holds, or give None if their needs differ."""
    if (needs := shared_needs(problem.needs)) is None:
        return None
    each: list[Sequence[int]] = []
    for resource, amount in needs:
        column = problem.capacity[resource]
        room = pick(column, problem.vertices) if isinstance(column, Group) else column
        each.append(room if amount == 1 else list(map(floordiv, room, repeat(amount))))
    if not each:
        return [len(problem.source)] * problem.vertex_count
    return each[0] if len(each) == 1 else list(map(min, *each))


def _without_overfull(problem: Problem, places: Sequence[int]) -> Sequence[int] | None:
    """Raise each overfull warehouse to its load, which is exact if no item may ever go there."""
    places = list(map(max, places, repeat(0)))
    free = free_space(places, problem.source, 1)
    if overfull := [vertex for vertex, space in enumerate(free) if space < 0]:
        homes = compress(problem.source, problem.via)  # who parks may come back
        visited = set(problem.target).union(homes, *set(problem.via))
        if ANYWHERE in visited or not visited.isdisjoint(overfull):
            return None
    for vertex in overfull:
        places[vertex] -= free[vertex]
    return places
