"""Checking a balancer's list, in which an item may leave its target and come back."""

from collections.abc import Sequence
from dataclasses import replace

from reallocation_spec.clusters import Cluster
from reallocation_spec.network import ANYWHERE

from .api import Fault, check_plan


def check_with_returns(
    cluster: Cluster,
    edges: Sequence[int],
    places: Sequence[int],
    rounds: Sequence[int] | None,
    sources: Sequence[int | None],
) -> Fault | None:
    """To the checker, an item at its target stays. So each that leaves it gets a further target.

    That is a new warehouse, its alone and with room for it. It goes there after all the listed
    moves, so this move cannot fail, and changes nothing that they meet.
    """
    away = _returning(cluster, edges, places)
    if not away:
        return check_plan(cluster, edges, places, rounds, sources)
    exits = range(cluster.vertex_count, cluster.vertex_count + len(away))
    target, via = list(cluster.target), list(cluster.via)
    for edge, vertex in zip(away, exits, strict=True):
        target[edge], via[edge] = vertex, frozenset([ANYWHERE])
    room = [max((amount for _, amount in cluster.needs[edge]), default=0) for edge in away]
    longer = replace(
        cluster,
        vertex_count=exits.stop,
        target=target,
        via=via,
        capacity=[(*each, *room) for each in cluster.capacity],
        max_moves=cluster.max_moves if (cluster.max_moves or 0) < len(edges) else None,
    )
    rounds = rounds and (*rounds, *range(rounds[-1] + 1, rounds[-1] + 1 + len(away)))
    sources = (*sources, *(cluster.target[edge] for edge in away))
    return check_plan(longer, (*edges, *away), (*places, *exits), rounds, sources)


def _returning(cluster: Cluster, edges: Sequence[int], places: Sequence[int]) -> list[int]:
    """The items that leave their target, and end there."""
    place, left = list(cluster.source), set()
    for edge, there in zip(edges, places, strict=True):
        if edge in cluster.edges:
            if place[edge] == cluster.target[edge]:
                left.add(edge)
            place[edge] = there
    return [edge for edge in left if place[edge] == cluster.target[edge]]
