"""From a network to the kernel's input. These run on a million items, so they work on columns."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress, repeat
from operator import eq, floordiv, ne
from typing import NamedTuple

from reallocation_spec.network import Network

from ..data.columns import free_space, pick


class UnitCase(NamedTuple):
    """The kernel's input. Its edge e is the network's `edges[e]`, and one place holds `size`."""

    places: Sequence[int]
    source: Sequence[int]
    target: Sequence[int]
    edges: Sequence[int]
    size: int


def unit_case(network: Network) -> UnitCase | None:
    """The moving items as items of size 1, or None if their sizes differ.

    The result keeps the Vacancy Rule, as the kernel demands, unless there is an `overfull_target`.
    """
    moving, edges = moving_part(network)
    size = moving.size[0] if edges else 1
    if moving.size.count(size) != len(edges):
        return None
    places = moving.capacity if size == 1 else list(map(floordiv, moving.capacity, repeat(size)))
    return UnitCase(places, moving.source, moving.target, edges, size)


def overfull_target(network: Network) -> int | None:
    """The first warehouse that cannot hold all that must end up in it."""
    free = free_space(network.capacity, network.target, network.size)
    if min(free, default=0) >= 0:
        return None
    return next(vertex for vertex, space in enumerate(free) if space < 0)


def moving_part(network: Network) -> tuple[Network, Sequence[int]]:
    """The network without its loops, which only lower capacities, and the edges that it keeps."""
    source, target = network.source, network.target
    if not any(map(eq, source, target)):
        return network, network.edges
    stays = list(map(eq, source, target))
    capacity = free_space(network.capacity, compress(source, stays), compress(network.size, stays))
    edges = list(compress(network.edges, map(ne, source, target)))
    return replace(only(network, edges), capacity=capacity), edges


def only(network: Network, edges: Sequence[int]) -> Network:
    """The network with these edges alone, numbered afresh."""
    return replace(
        network,
        source=pick(network.source, edges),
        target=pick(network.target, edges),
        size=pick(network.size, edges),
        via=pick(network.via, edges),
    )
