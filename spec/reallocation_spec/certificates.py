"""Reasons why no plan exists. They are ours: the paper only takes feasible networks.

`Name` is a number inside the spec, and an id in an answer.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from .network import Network, may_go
from .words import exists, forall, tally

Name = TypeVar("Name", int, str)


@dataclass(frozen=True)
class OverfullTarget(Generic[Name]):
    """What must end up in this warehouse exceeds its capacity."""

    warehouse: Name


@dataclass(frozen=True)
class Deadlock(Generic[Name]):
    """None of these items can be the first of them to move."""

    items: tuple[Name, ...]


@dataclass(frozen=True)
class TooFewMoves(Generic[Name]):
    """A move for each moving item and one for each disjoint direct deadlock come to more than H."""

    needed: int
    deadlocks: tuple[tuple[Name, ...], ...] = ()


@dataclass(frozen=True)
class Search:
    """A complete search found no plan. There is nothing short to check."""

    solver: str


def is_deadlock(network: Network, listed: Callable[[int], bool], *, direct: bool) -> bool:
    """While the listed items wait, none fits where it may go (if `direct`: at its target)."""
    source, target, size = network.source, network.target, network.size
    pinned = tally(
        network.edges,
        lambda e: source[e],
        lambda e: size[e] if listed(e) or source[e] == target[e] else 0,
    )

    def blocked(edge: int, there: int) -> bool:
        allowed = there == target[edge] if direct else may_go(network, edge, source[edge], there)
        return not allowed or pinned[there] + size[edge] > network.capacity[there]

    def waits(edge: int) -> bool:
        return source[edge] != target[edge] and forall(network.vertices, lambda v: blocked(edge, v))

    return exists(network.edges, listed) and forall(
        network.edges, lambda e: not listed(e) or waits(e)
    )
