"""Our theorem on evacuation, and the planner, against brute force on every network up to a bound.

A bounded check, not a proof. Parking first nests at five warehouses and four items, which is too
many for every capacity and every `via` set. So there are two families: all tiny networks, and
larger ones in which evacuation matters. Graphs are taken once up to the naming of their vertices.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, combinations, combinations_with_replacement, permutations, product
from typing import NamedTuple

from reallocation import ContractError, Instance, Item, Search, Warehouse, plan
from reallocation_spec.brute_force import shortest_plan
from reallocation_spec.evacuation import evacuation_theorem, full_components, least_moves
from reallocation_spec.network import ANYWHERE, Network, is_instance, unit_network

from ..outcome import demand

Edges = Sequence[tuple[int, int]]


class Bound(NamedTuple):
    warehouses: int
    items: int


TINY = {False: Bound(3, 3), True: Bound(3, 4)}
LARGER = {False: Bound(5, 4), True: Bound(6, 4)}
MOST_CAPACITY = 2
MOST_ENTRIES = 2


def check(deep: bool) -> str:
    """Returns what was covered. Raises `AssertionError` with the first counterexample."""
    tiny, larger = TINY[deep], LARGER[deep]
    counts = [sum(map(_holds, family)) for family in (_tiny(tiny), _with_full_component(larger))]
    return (
        f"{sum(counts):,} unit-size networks up to renaming, each with no limit H and, if "
        f"feasible, with H at and just below the least: all {counts[0]:,} with up to "
        f"{tiny.warehouses} warehouses, {tiny.items} items and capacity {MOST_CAPACITY}, under "
        f"every via set; and all {counts[1]:,} with a full component, up to {larger.warehouses} "
        f"warehouses and {larger.items} items, all moving, at most one place beyond what the "
        f"Vacancy Rule demands, and at most {MOST_ENTRIES} via entries in all"
    )


def _holds(network: Network) -> bool:
    best = shortest_plan(network)
    _agree(network, None if best is None else len(best))
    if best:
        _agree(replace(network, max_moves=len(best)), len(best))
        _agree(replace(network, max_moves=len(best) - 1), None)
    return True


def _agree(network: Network, least: int | None) -> None:
    stated = least_moves(network) if evacuation_theorem(network) else None
    demand(stated == least, f"the theorem gives {stated} moves, brute force {least}", network)
    try:
        answer = plan(_instance(network))
    except ContractError as error:
        raise AssertionError(f"{error}: {network}") from error
    planned = len(answer.moves) if answer.verdict == "feasible" else None
    demand(planned == least, f"the planner gives {planned} moves, brute force {least}", network)
    is_short = answer.certificate is not None and not isinstance(answer.certificate, Search)
    demand(planned is not None or is_short, "the planner gives no short certificate", network)


def _tiny(bound: Bound) -> Iterator[Network]:
    """Items that stay put, and targets that overflow, are included."""
    for count, edges in _graphs(bound, loops=True):
        options = [_via_sets(count, edge) for edge in edges]
        for capacity in product(range(MOST_CAPACITY + 1), repeat=count):
            if is_instance(network := _network(capacity, edges)):
                yield from (replace(network, via=via) for via in product(*options))


def _via_sets(count: int, edge: tuple[int, int]) -> list[frozenset[int]]:
    """Its own two ends add nothing to an item's set, and an item that stays put uses none."""
    if edge[0] == edge[1]:
        return [frozenset()]
    others = [vertex for vertex in range(count) if vertex not in edge]
    subsets = (combinations(others, size) for size in range(len(others) + 1))
    return [*map(frozenset, chain(*subsets)), frozenset([ANYWHERE])]


def _with_full_component(bound: Bound) -> Iterator[Network]:
    for count, edges in _graphs(bound, loops=False):
        sources, targets = [s for s, _ in edges], [t for _, t in edges]
        least = [max(sources.count(v), targets.count(v)) for v in range(count)]
        for spare in (None, *range(count)):
            network = _network([c + (v == spare) for v, c in enumerate(least)], edges)
            if full_components(network):
                yield from (replace(network, via=via) for via in _few_entries(count, edges))


def _few_entries(count: int, edges: Edges) -> Iterator[list[frozenset[int]]]:
    numbers, places = range(len(edges)), (*range(count), ANYWHERE)
    entries = [(edge, v) for edge in numbers for v in places if v not in edges[edge]]
    for size in range(MOST_ENTRIES + 1):
        for chosen in combinations(entries, size):
            yield [frozenset(v for e, v in chosen if e == edge) for edge in numbers]


def _graphs(bound: Bound, *, loops: bool) -> Iterator[tuple[int, Edges]]:
    for count in range(1, bound.warehouses + 1):
        pairs = [(s, t) for s, t in product(range(count), repeat=2) if loops or s != t]
        for size in range(bound.items + 1):
            seen: set[Edges] = set()
            for edges in combinations_with_replacement(pairs, size):
                if edges not in seen:
                    yield count, edges
                    for name in permutations(range(count)):
                        seen.add(tuple(sorted((name[s], name[t]) for s, t in edges)))


def _network(capacity: Sequence[int], edges: Edges) -> Network:
    return unit_network(capacity, [s for s, _ in edges], [t for _, t in edges])


def _instance(network: Network) -> Instance:
    def item(edge: int) -> Item:
        via = tuple("*" if v == ANYWHERE else str(v) for v in network.via[edge])
        return Item(str(edge), str(network.source[edge]), str(network.target[edge]), via=via)

    warehouses = [Warehouse(str(v), network.capacity[v]) for v in network.vertices]
    return Instance(warehouses, map(item, network.edges), network.max_moves)
