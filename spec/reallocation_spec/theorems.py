"""Theorems 1 and 2, for networks with unit sizes and direct moves."""

from collections.abc import Callable, Sequence

from .graph import Component, arcs, connected_components, minimal_components
from .network import Network, free_space, is_plan, vacancy_rule, within_limit
from .words import exists, forall


def is_full(network: Network, inside: Callable[[int], bool]) -> bool:
    """No vertex of the set has free space at the start."""
    start = network.source
    return forall(network.vertices, lambda v: not inside(v) or free_space(network, start, v) < 1)


def has_free_space(network: Network, component: Component) -> bool:
    return not is_full(network, component.__contains__)


def condition_a(network: Network) -> bool:
    """(a): the Vacancy Rule holds."""
    return vacancy_rule(network)


def condition_b(network: Network) -> bool:
    """(b): every connected component of two or more vertices has free space."""
    return all(has_free_space(network, c) for c in connected_components(network) if len(c) >= 2)


def is_sealed(network: Network, inside: Callable[[int], bool]) -> bool:
    """(b) fails here: some edge is in this set, none enters or leaves it, and it is full."""
    source, target = network.source, network.target
    return (
        exists(network.edges, lambda e: inside(source[e]) and source[e] != target[e])
        and forall(network.edges, lambda e: inside(source[e]) == inside(target[e]))
        and is_full(network, inside)
    )


def condition_b_prime(network: Network) -> bool:
    """(b'): every minimal strong component that touches an edge has free space (erratum 3)."""
    touched = {vertex for arc in arcs(network) for vertex in arc}
    return all(has_free_space(network, c) for c in minimal_components(network) if c & touched)


def moving_edges(network: Network) -> list[int]:
    """The paper's E, which has no loops."""
    return [e for e in network.edges if network.source[e] != network.target[e]]


def theorem_1(network: Network) -> bool:
    """Theorem 1 (i): a plan exists exactly when this is true. H must reach m (erratum 4)."""
    enough_moves = within_limit(network, len(moving_edges(network)))
    return condition_a(network) and condition_b(network) and enough_moves


def theorem_2(planner: Callable[[Network], tuple[Sequence[int], int]], network: Network) -> bool:
    """Theorem 2: on a feasible network, the planner orders the edges in linear time.

    A planner returns its order and how many steps of constant cost it took. The paper's O(m)
    becomes 3m for cases (I)-(III) and n for case (IV) (erratum 7).
    """
    if not theorem_1(network):
        return True
    order, steps = planner(network)
    plan = [(edge, network.target[edge]) for edge in order]
    return is_plan(network, plan) and steps <= 3 * len(network.edges) + network.vertex_count
