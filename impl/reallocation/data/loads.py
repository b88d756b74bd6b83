"""Which warehouses hold too much, with the items in given places."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from reallocation_spec.clusters import Cluster

from .columns import free_space


class Excess(NamedTuple):
    """`load` exceeds the capacity. For a group kept apart, `edges` are the members that meet."""

    resource: int
    vertex: int
    load: int
    edges: tuple[int, ...] = ()


def excesses(
    cluster: Cluster, groups: Sequence[Sequence[int]], place: Sequence[int]
) -> Iterator[Excess]:
    for resource, capacity in enumerate(cluster.capacity):
        sizes = _shared_need(cluster, resource) or need_column(cluster, resource)
        free = free_space(capacity, place, sizes)
        for vertex, room in enumerate(free if min(free, default=0) < 0 else ()):
            if room < 0:
                yield Excess(resource, vertex, capacity[vertex] - room)
    for resource, group in enumerate(groups, start=len(cluster.capacity)):
        if len({place[edge] for edge in group}) == len(group):
            continue
        members: dict[int, list[int]] = {}
        for edge in group:
            members.setdefault(place[edge], []).append(edge)
        for vertex, edges in members.items():
            if len(edges) > 1:
                yield Excess(resource, vertex, len(edges), tuple(edges))


def _shared_need(cluster: Cluster, resource: int) -> int | None:
    """What every item needs of one resource, if all are plainly alike."""
    needs = cluster.needs
    if needs and needs[0] is needs[-1] and needs.count(needs[0]) == len(needs):
        return dict(needs[0]).get(resource, 0)
    return None


def need_column(cluster: Cluster, resource: int) -> Sequence[int]:
    """What each item needs of one resource."""
    needs = cluster.needs
    column = [0] * len(needs)
    for edge, pairs in enumerate(needs):
        for each, amount in pairs:
            if each == resource:
                column[edge] = amount
                break
    return column
