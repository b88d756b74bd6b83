"""Evacuation, where the moving items have one size. This theorem is ours, not the paper's.

The paper names the sets W(e), and solves the case where they are empty. There a component without
free space is hopeless (Theorem 1 (b)). With W, one of its items may wait elsewhere while the
others move, at the price of one more Move.

Why that is enough: at some moment every vertex of a component that can be solved has a free
place, and a full component borrows that place and gives it back. Why nothing less will do: the
first item to move in a full component cannot go to its target, nor to any other full component
in which nothing has moved yet.

At unit sizes the theorem is proved in Coq, as the claim `evacuation_theorem`. A common size above
1, or items of other sizes that stay put, are covered only by the argument above.
"""

from .graph import Component, connected_components, reachable
from .network import Network, free_space, may_go, vacancy_rule, within_limit
from .theorems import moving_edges


def has_place(network: Network, component: Component) -> bool:
    """One of its vertices can take one more moving item. An isolated vertex is a component too."""
    size = max((network.size[edge] for edge in moving_edges(network)), default=1)
    return any(free_space(network, network.source, vertex) >= size for vertex in component)


def full_components(network: Network) -> set[Component]:
    """The components that have edges and no place."""
    return {c for c in connected_components(network) if len(c) >= 2 and not has_place(network, c)}


def live_vertices(network: Network) -> frozenset[int]:
    """A component is live if it has a place, or if one of its items may park in a live one."""
    components = connected_components(network)
    lends_to = {
        (parking, vertex)
        for component in components
        for edge in moving_edges(network)
        for parking in network.vertices
        if network.source[edge] in component
        and may_go(network, edge, network.source[edge], parking)
        for vertex in component
    }
    return reachable((v for c in components if has_place(network, c) for v in c), lends_to)


def least_moves(network: Network) -> int:
    """A Move for each moving item, and one more for each full component."""
    return len(moving_edges(network)) + len(full_components(network))


def evacuation_theorem(network: Network) -> bool:
    """A plan exists exactly when this is true, and then the shortest has `least_moves` Moves."""
    live = live_vertices(network)
    return (
        vacancy_rule(network)
        and all(component <= live for component in full_components(network))
        and within_limit(network, least_moves(network))
    )
