"""The network, free space and Move; Definition 3 (the problem) and 4 (the Vacancy Rule).

The paper's Move rewrites the graph. Here the graph stands still and `place[e]` says where item e
is, so "e has become a loop" reads `place[e] == target[e]`. At the start, `place` is `source`.
"""

from collections.abc import Mapping, MutableSequence, Sequence
from dataclasses import dataclass

from .graph import Graph
from .words import forall, tally

ANYWHERE = -1
"""In a `via` set: every vertex."""

Plan = Sequence[tuple[int, int]]
"""Moves in order, each an edge and the vertex it goes to."""


@dataclass(frozen=True)
class Network(Graph):
    """N = (G, c, d, W), with the limit H. A loop is an item that stays put."""

    capacity: Sequence[int]
    size: Sequence[int]
    via: Sequence[frozenset[int]]
    max_moves: int | None = None


def unit_network(capacity: Sequence[int], source: Sequence[int], target: Sequence[int]) -> Network:
    """The case of Theorems 1 and 2: every d(e) is 1 and every W(e) is empty."""
    count = len(source)
    return Network(len(capacity), source, target, capacity, (1,) * count, (frozenset(),) * count)


def load(network: Network, place: Sequence[int]) -> Mapping[int, int]:
    return tally(network.edges, lambda e: place[e], lambda e: network.size[e])


def free_space(network: Network, place: Sequence[int], vertex: int) -> int:
    """b(v)."""
    return network.capacity[vertex] - load(network, place)[vertex]


def within_capacity(network: Network, place: Sequence[int]) -> bool:
    held = load(network, place)
    return forall(network.vertices, lambda v: held[v] <= network.capacity[v])


def may_go(network: Network, edge: int, here: int, there: int) -> bool:
    """An item goes to its target, into its set W(e), or back home. At its target it stays."""
    if here in (network.target[edge], there) or there not in network.vertices:
        return False
    ends, via = (network.target[edge], network.source[edge]), network.via[edge]
    return there in ends or there in via or ANYWHERE in via


def can_move(network: Network, place: Sequence[int], edge: int, there: int) -> bool:
    """Move(e) is legal: the free space where it goes is at least d(e) (erratum 1)."""
    return (
        edge in network.edges
        and may_go(network, edge, place[edge], there)
        and free_space(network, place, there) >= network.size[edge]
    )


def move(place: MutableSequence[int], edge: int, there: int) -> None:
    """Move(e). The item goes on taking space where it lands (erratum 6)."""
    place[edge] = there


def all_delivered(network: Network, place: Sequence[int]) -> bool:
    return forall(network.edges, lambda e: place[e] == network.target[e])


def is_instance(network: Network) -> bool:
    """Definition 3, INSTANCE: edges join vertices, and no warehouse is overfull at the start."""
    return (
        forall(network.edges, lambda e: network.source[e] in network.vertices)
        and forall(network.edges, lambda e: network.target[e] in network.vertices)
        and forall(network.edges, lambda e: network.size[e] >= 1)
        and within_capacity(network, network.source)
    )


def within_limit(network: Network, moves: int) -> bool:
    return network.max_moves is None or moves <= network.max_moves


def is_plan(network: Network, plan: Plan) -> bool:
    """Definition 3, QUESTION: is there a sequence of Moves of which this is true?"""
    place = list(network.source)
    for edge, there in plan:
        if not can_move(network, place, edge, there):
            return False
        move(place, edge, there)
    return all_delivered(network, place) and within_limit(network, len(plan))


def vacancy_rule(network: Network) -> bool:
    """Definition 4: everything fits at the start, and everything fits at the end."""
    return within_capacity(network, network.source) and within_capacity(network, network.target)
