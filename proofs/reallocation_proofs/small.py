"""Small networks, all of them."""

from collections.abc import Iterator
from itertools import permutations, product

from reallocation_spec.graph import Graph
from reallocation_spec.network import Network, unit_network


def graphs(vertices: int, most_edges: int) -> Iterator[Graph]:
    """Every loop-free multigraph, with each vertex's edges in every order, sorted by source."""
    for count in range(most_edges + 1):
        for edges in product(permutations(range(vertices), 2), repeat=count):
            source, target = tuple(s for s, _ in edges), tuple(t for _, t in edges)
            if list(source) == sorted(source):
                yield Graph(vertices, source, target)


def networks(vertices: int, most_edges: int, *, vacancy_rule: bool = True) -> Iterator[Network]:
    """Each graph with every capacity from the least allowed to one more than is ever needed.

    The least is what the start takes and, under the Vacancy Rule, what the end takes.
    """
    for graph in graphs(vertices, most_edges):
        loads = [(graph.source.count(v), graph.target.count(v)) for v in graph.vertices]
        choices = [range(max(load) if vacancy_rule else load[0], max(load) + 2) for load in loads]
        for capacity in product(*choices):
            yield unit_network(capacity, graph.source, graph.target)
