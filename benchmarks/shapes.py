"""Feasible networks of about m items that are hard on the kernel, each with little free space."""

from collections.abc import Callable
from random import Random
from typing import NamedTuple


class Shape(NamedTuple):
    capacity: list[int]
    source: list[int]
    target: list[int]


def _tight(source: list[int], target: list[int], spare: range) -> Shape:
    capacity = [0] * (max(source) + 1)
    for vertex in source:
        capacity[vertex] += 1
    for vertex in spare:
        capacity[vertex] += 1
    return Shape(capacity, source, target)


def _closed(walk: list[int], spare: int) -> Shape:
    return _tight(walk, [*walk[1:], walk[0]], range(spare, spare + 1))


def closed_walk(m: int) -> Shape:
    """A random tour of m / 10 warehouses, with one free place. Its reads miss the cache."""
    random, n = Random(0), max(3, m // 10)
    walk = list(range(n))
    while len(walk) < m:
        if (vertex := random.randrange(1, n)) != walk[-1]:
            walk.append(vertex)
    return _closed(walk, n // 2)


def shuffled_walk(m: int) -> Shape:
    """The closed walk, with its items in a random order, as a real file lists them."""
    capacity, source, target = closed_walk(m)
    order = list(range(len(source)))
    Random(1).shuffle(order)
    return Shape(capacity, [source[e] for e in order], [target[e] for e in order])


def long_ring(m: int) -> Shape:
    """P grows to all m edges. The free place is half a turn from the start."""
    return _closed(list(range(m)), m // 2)


def hub(m: int) -> Shape:
    """Every spoke swaps an item with the centre."""
    return _closed([vertex for spoke in range(1, m // 2 + 1) for vertex in (0, spoke)], 1)


def parallel_edges(m: int) -> Shape:
    return _closed([0, 1] * (m // 2), 1)


def small_components(m: int) -> Shape:
    """m / 2 separate swaps."""
    return _tight(list(range(m)), [vertex ^ 1 for vertex in range(m)], range(1, m, 2))


def many_rotations(m: int) -> Shape:
    """A ring whose free place is found last, so that all edges but one are rotated."""
    return _closed(list(range(m)), 1)


SHAPES: dict[str, Callable[[int], Shape]] = {
    shape.__name__.replace("_", " "): shape
    for shape in (closed_walk, long_ring, hub, parallel_edges, small_components, many_rotations)
}
