"""Cutting a problem into smaller ones."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from reallocation_spec.network import ANYWHERE, Plan

from ....data.columns import pick
from ..job import Job
from ..problem import Group, Overlay, Problem, Room, columns_for, extended, fits, give, totals
from ..reduction import binding_part


class Piece(NamedTuple):
    """A problem numbered afresh: its edge e is `edges[e]`, and its vertex v is `vertices[v]`."""

    problem: Problem
    edges: Sequence[int]
    vertices: Sequence[int]

    def lifted(self, plan: Plan) -> Plan:
        return [(self.edges[edge], self.vertices[there]) for edge, there in plan]


def cut(
    problem: Problem, edges: Sequence[int], free: Room | None = None, parking: Iterable[int] = ()
) -> Piece:
    """Make a problem of just these edges, their ends and the `parking` vertices.

    The other edges vanish. But if `free` is given, the piece starts with just that free space.
    """
    source, target = pick(problem.source, edges), pick(problem.target, edges)
    vertices = tuple(dict.fromkeys(chain(parking, source, target)))
    number = {vertex: index for index, vertex in enumerate(vertices)}
    source, target, needs = pick(number, source), pick(number, target), pick(problem.needs, edges)
    whole = problem.capacity if free is None else free
    capacity: Room = {}
    for resource, kind in columns_for(needs, len(vertices)).items():
        if isinstance(column := whole[resource], Group):
            written = number.keys() & column.keys()
            capacity[resource] = Group({number[vertex]: column[vertex] for vertex in written})
        elif kind is list:
            capacity[resource] = list(pick(column, vertices))
        else:  # the free space goes on changing, so the piece needs a copy
            capacity[resource] = Overlay(column.copy(), vertices)
    if free is not None:
        for vertex, own in zip(source, needs, strict=True):
            give(capacity, own, vertex)
    number[ANYWHERE] = ANYWHERE
    via = pick(problem.via, edges)
    kept = {old: frozenset(pick(number, number.keys() & old)) for old in set(via)}
    piece = Problem(
        len(vertices), source, target, capacity, needs, pick(kept, via), problem.legal_start
    )
    return Piece(piece, edges, vertices)


def joined(edges: Sequence[int], ties: Callable[[int], Iterable[Hashable]]) -> list[list[int]]:
    """Group the edges, so that any two that share one of their `ties` are together."""
    sharing: defaultdict[Hashable, list[int]] = defaultdict(list)
    for edge in edges:
        for tie in ties(edge):
            sharing[tie].append(edge)
    root_of: dict[int, int] = {}
    groups: defaultdict[int, list[int]] = defaultdict(list)
    for root in edges:
        stack = [root]
        while stack:
            if (edge := stack.pop()) not in root_of:
                root_of[edge] = root
                for tie in ties(edge):
                    stack += sharing.pop(tie, ())
        groups[root_of[root]].append(root)
    return list(groups.values())


def connected(problem: Problem, edges: Sequence[int]) -> list[list[int]]:
    """Group the edges by connected component."""
    return joined(edges, lambda edge: (problem.source[edge], problem.target[edge]))


def independent(problem: Problem, job: Job) -> list[Piece]:
    """Cut into pieces that share no warehouse, not even to park in: their shortest plans add up.

    Without parking there is no need: tangles are independent too, and smaller.
    """
    if not any(problem.via) or any(ANYWHERE in via for via in problem.via):
        return [Piece(problem, problem.edges, problem.vertices)]
    last_user = dict(zip(problem.via, problem.edges, strict=True))  # so a shared set is read once

    def ties(edge: int) -> Iterable[Hashable]:
        via, ends = problem.via[edge], (problem.source[edge], problem.target[edge])
        return (*ends, via, *(via if last_user[via] == edge else ())) if via else ends

    pieces = []
    for edges in joined(problem.edges, ties):
        job.tick("cutting the problem into pieces")
        parking = sorted(frozenset[int]().union(*set(pick(problem.via, edges))))
        pieces.append(cut(problem, edges, parking=parking))
    return pieces


def with_limbo(problem: Problem, may_park: Iterable[object]) -> Problem:
    """Add one more warehouse, which holds anything and is the only place to park.

    A real plan stays legal if every item that parks waits there instead, from its first move to
    its last. So no real plan is shorter than the shortest here, where none need park twice.
    Nor need any go back home, so what does not bind for direct moves can be dropped.
    """
    problem = binding_part(problem.without_via())
    limbo, nowhere = frozenset([problem.vertex_count]), frozenset[int]()
    capacity: Room = {}
    for resource, total in totals(problem.needs).items():
        if isinstance(column := problem.capacity[resource], Group):
            capacity[resource] = Group({**column, problem.vertex_count: total})
        else:
            capacity[resource] = extended(column, total)
    return replace(
        problem,
        vertex_count=problem.vertex_count + 1,
        capacity=capacity,
        via=tuple(limbo if allowed else nowhere for allowed in may_park),
    )


def parking_places(problem: Problem, edge: int, job: Job) -> list[int]:
    """List where the edge may park and might ever fit, apart from its own two ends."""
    via, ends = problem.via[edge], (problem.source[edge], problem.target[edge])
    places = []
    for vertex in problem.vertices if ANYWHERE in via else sorted(via):
        job.step("looking for places to park")
        if vertex not in ends and fits(problem.capacity, problem.needs[edge], vertex):
            places.append(vertex)
    return places
