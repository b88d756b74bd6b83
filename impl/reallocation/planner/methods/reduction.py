"""From a cluster to the smallest problem that has the same plans."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress
from operator import eq, not_

from reallocation_spec.clusters import Cluster

from ...data.columns import any_equal, pick
from .problem import Column, Group, Problem, Room, Slot, columns_for, room_left, totals


def moving_part(cluster: Cluster, *, legal_start: bool = False) -> tuple[Problem, Sequence[int]]:
    """Give the cluster without its loops, which only lower capacities, and the edges that it keeps.

    This runs on a million items, so it works on whole columns.
    """
    source, target, needs, via = cluster.source, cluster.target, cluster.needs, cluster.via
    edges: Sequence[int] = cluster.edges
    capacity = empty_room(cluster)
    if any_equal(source, target):
        stays = list(map(eq, source, target))
        capacity = room_left(capacity, list(compress(source, stays)), list(compress(needs, stays)))
        edges = tuple(compress(edges, map(not_, stays)))
        source, target = pick(source, edges), pick(target, edges)
        needs, via = pick(needs, edges), pick(via, edges)
    problem = Problem(
        cluster.vertex_count, source, target, capacity, needs, via, legal_start, cluster.max_moves
    )
    return problem, edges


def empty_room(cluster: Cluster) -> Room:
    """Give the capacities of the resources that any item needs."""
    measured = len(cluster.capacity)
    return {
        resource: column(cluster.capacity[resource]) if resource < measured else Group()
        for resource, column in columns_for(cluster.needs, cluster.vertex_count).items()
    }


def overfull_targets(problem: Problem) -> dict[Slot, int]:
    """Give the excess at the end, for each warehouse and resource that an arrival needs."""
    final = problem.room_with(problem.target)
    return {
        (resource, vertex): -final[resource][vertex]
        for vertex, needs in zip(problem.target, problem.needs, strict=True)
        for resource, _ in needs
        if final[resource][vertex] < 0
    }


def binding_part(problem: Problem) -> Problem:
    """Drop the resources and groups that can never stop a move."""
    binding = _binding(problem)
    if len(binding) == len(problem.capacity):
        return problem
    kept = {old: tuple(need for need in old if need[0] in binding) for old in set(problem.needs)}
    capacity = {resource: problem.capacity[resource] for resource in sorted(binding)}
    return replace(problem, capacity=capacity, needs=pick(kept, problem.needs))


def _binding(problem: Problem) -> set[int]:
    """Find what may run short: a direct item may be at both ends, one that parks anywhere."""
    direct = [edge for edge in problem.edges if not problem.via[edge]]
    needs, target = pick(problem.needs, direct), pick(problem.target, direct)
    spare = room_left(problem.capacity, pick(problem.source, direct) + target, needs + needs)
    binding = {
        resource
        for vertex, own in zip(target, needs, strict=True)
        for resource, _ in own
        if spare[resource][vertex] < 0
    }
    for resource, roaming in totals(compress(problem.needs, problem.via)).items():
        if roaming > _least(spare[resource]):
            binding.add(resource)
    return binding


def _least(column: Column | Group) -> int:
    """Give the least room anywhere. An overlay is too long to read, so it is taken to be 0."""
    if isinstance(column, Group):
        return min([1, *column.values()])
    return min(column) if isinstance(column, list) else 0
