"""Cutting a network without loops into smaller ones."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from reallocation_spec.network import ANYWHERE, Network, Plan

from ...data.columns import pick


class Piece(NamedTuple):
    """A network numbered afresh: its edge e is `edges[e]`, and its vertex v is `vertices[v]`."""

    network: Network
    edges: Sequence[int]
    vertices: Sequence[int]

    def lifted(self, plan: Plan) -> Plan:
        return [(self.edges[edge], self.vertices[there]) for edge, there in plan]


def cut(network: Network, edges: Sequence[int], parking: Mapping[int, int]) -> Piece:
    """These edges, their ends, and the vertices of `parking` with the capacities that it gives."""
    source, target = pick(network.source, edges), pick(network.target, edges)
    capacity = {**parking, **{v: network.capacity[v] for v in chain(source, target)}}
    number = {vertex: index for index, vertex in enumerate(capacity)} | {ANYWHERE: ANYWHERE}
    via = pick(network.via, edges)
    kept = {old: frozenset(number[v] for v in number.keys() & old) for old in set(via)}
    piece = Network(
        len(capacity),
        tuple(map(number.__getitem__, source)),
        tuple(map(number.__getitem__, target)),
        tuple(capacity.values()),
        pick(network.size, edges),
        tuple(map(kept.__getitem__, via)),
    )
    return Piece(piece, edges, tuple(capacity))


def connected(
    network: Network, edges: Sequence[int], links: Iterable[tuple[int, int]] = ()
) -> list[list[int]]:
    """The edges by connected component. `links` join further pairs of vertices."""
    neighbours: defaultdict[int, list[int]] = defaultdict(list)
    for one, other in chain(((network.source[e], network.target[e]) for e in edges), links):
        neighbours[one].append(other)
        neighbours[other].append(one)
    root_of: dict[int, int] = {}
    components: defaultdict[int, list[int]] = defaultdict(list)
    for edge in edges:
        stack = [root := network.source[edge]]
        while stack:
            if (vertex := stack.pop()) not in root_of:
                root_of[vertex] = root
                stack += neighbours[vertex]
        components[root_of[root]].append(edge)
    return list(components.values())


def independent(network: Network) -> list[Piece]:
    """Pieces that share no warehouse, not even to park in: their shortest plans add up."""
    if any(ANYWHERE in via for via in network.via):
        return [Piece(network, network.edges, network.vertices)]
    user = dict(zip(network.via, network.source, strict=True))
    links = chain(
        ((network.source[e], user[via]) for e, via in enumerate(network.via) if via),
        ((source, vertex) for via, source in user.items() for vertex in via),
    )
    pieces = []
    for edges in connected(network, network.edges, links):
        parking = sorted(frozenset[int]().union(*set(pick(network.via, edges))))
        pieces.append(cut(network, edges, {v: network.capacity[v] for v in parking}))
    return pieces


def without_via(network: Network) -> Network:
    return replace(network, via=(frozenset[int](),) * len(network.via))


def with_limbo(network: Network, may_park: Iterable[object]) -> Network:
    """The network with one more warehouse, which holds anything and is the only place to park.

    A real plan stays legal if every item that parks waits there instead, from its first move to
    its last. So no real plan is shorter than the shortest here, where none need park twice.
    """
    limbo, nowhere = frozenset([network.vertex_count]), frozenset[int]()
    return replace(
        network,
        vertex_count=network.vertex_count + 1,
        capacity=(*network.capacity, sum(network.size)),
        via=tuple(limbo if allowed else nowhere for allowed in may_park),
    )


def parking_places(network: Network, edge: int) -> list[int]:
    """Where the edge may park and might ever fit, apart from its own two ends."""
    via, ends = network.via[edge], (network.source[edge], network.target[edge])
    allowed = network.vertices if ANYWHERE in via else sorted(via)
    return [v for v in allowed if v not in ends and network.capacity[v] >= network.size[edge]]
