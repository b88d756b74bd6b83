"""A solution of part 2."""

from reallocation_spec.network import Network
from reallocation_spec.rules import State


def each_edge_scanned_once(
    network: Network, before: State, rule: str, edge: int, after: State
) -> bool:
    return rule != "I" or edge in before.unscanned


def capacity_never_exceeded(
    network: Network, before: State, rule: str, edge: int, after: State
) -> bool:
    return all(after.place.count(w) <= room for w, room in enumerate(network.capacity))


def case_three_yields_cycle(
    network: Network, before: State, rule: str, edge: int, after: State
) -> bool:
    return rule != "III" or network.source[before.path[0]] == network.target[before.path[-1]]
