"""Networks of any size, in shapes that are each aimed at a known way to be slow."""

from collections.abc import Callable, Iterable, Sequence
from random import Random
from typing import NamedTuple

from reallocation_spec.network import Network, unit_network

_Edge = tuple[int, int]


class LargeShape(NamedTuple):
    """`network(items)` has that many items, or up to two fewer. Give at least 6."""

    name: str
    description: str
    slow_if: str
    network: Callable[[int], Network]


def _ring(items: int) -> Network:
    # A search from either end of the list has to rotate most of P to reach this free place.
    return _tight(((v, (v + 1) % items) for v in range(items)), spare=[items // 10])


def _necklace(items: int) -> Network:
    return _tight(_necklace_edges(items), spare=[items // 30 * 2])


def _deadlock(items: int) -> Network:
    return _tight(_necklace_edges(items), spare=[])


def _necklace_edges(items: int) -> Iterable[_Edge]:
    """The even vertices form the ring, and each swaps with the odd one after it."""
    count = items // 3 * 2
    for v in range(0, count, 2):
        yield from ((v, (v + 2) % count), (v, v + 1), (v + 1, v))


def _swaps(items: int) -> Network:
    pairs = range(0, items - 1, 2)
    return _tight((edge for v in pairs for edge in ((v, v + 1), (v + 1, v))), spare=pairs)


def _hub(items: int) -> Network:
    others = range(1, items // 2 + 1)
    return _tight((edge for v in others for edge in ((0, v), (v, 0))), spare=[items // 4])


def _tight(edges: Iterable[_Edge], spare: Sequence[int]) -> Network:
    """Make a network whose warehouses are full, but for one free place in each of `spare`.

    Items are shuffled, so that neither direction of the list is a plan. They are shuffled only
    among their neighbours, so that the time measures the algorithm rather than the memory.
    """
    random = Random(0)
    listed = sorted(enumerate(edges), key=lambda row: row[0] + 30 * random.random())
    source, target = ([edge[end] for _, edge in listed] for end in (0, 1))
    capacity = [0] * (max(source) + 1)
    for vertex in (*source, *spare):
        capacity[vertex] += 1
    return unit_network(capacity, source, target)


SHAPES = (
    LargeShape(
        "ring",
        "one long cycle with one free place",
        "a rotation inserts at the front of an array, or each move searches P or all the items",
        _ring,
    ),
    LargeShape(
        "necklace",
        "a ring with a swap hung on each warehouse",
        "each rotation copies, shifts or searches all of P",
        _necklace,
    ),
    LargeShape(
        "swaps",
        "many separate pairs of warehouses",
        "each search looks for its root from the first warehouse, or clears an array",
        _swaps,
    ),
    LargeShape(
        "hub",
        "one warehouse that swaps with all the others",
        "each visit to a warehouse goes through its items, or takes one from the front of an array",
        _hub,
    ),
    LargeShape(
        "deadlock",
        "a necklace with no free place",
        "the rotations before giving up, or the test for a deadlock, go over P again and again",
        _deadlock,
    ),
)
