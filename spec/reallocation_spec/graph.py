"""Definitions 1 and 2: the multigraph, and the order of its strong components."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

Component = frozenset[int]


@dataclass(frozen=True)
class Graph:
    """Definition 1. G = (V, E), numbered from 0; edge e runs from `source[e]` to `target[e]`."""

    vertex_count: int
    source: Sequence[int]
    target: Sequence[int]

    @property
    def vertices(self) -> range:
        return range(self.vertex_count)

    @property
    def edges(self) -> range:
        return range(len(self.source))


def arcs(graph: Graph) -> set[tuple[int, int]]:
    """The pairs of different vertices that an edge joins. A loop joins nothing."""
    return {(s, t) for s, t in zip(graph.source, graph.target, strict=True) if s != t}


def reachable(start: Iterable[int], steps: set[tuple[int, int]]) -> Component:
    reached = frozenset(start)
    while new := {t for s, t in steps if s in reached} - reached:
        reached |= new
    return reached


def connected_components(graph: Graph) -> set[Component]:
    both_ways = arcs(graph) | {(t, s) for s, t in arcs(graph)}
    return {reachable([vertex], both_ways) for vertex in graph.vertices}


def strong_components(graph: Graph) -> set[Component]:
    forward = arcs(graph)
    backward = {(t, s) for s, t in forward}
    return {reachable([v], forward) & reachable([v], backward) for v in graph.vertices}


def is_above(graph: Graph, upper: Component, lower: Component) -> bool:
    """Definition 2. Ci > Cj: a path, not only a single edge, leads down (erratum 2)."""
    return upper != lower and lower <= reachable(upper, arcs(graph))


def minimal_components(graph: Graph) -> set[Component]:
    components = strong_components(graph)
    return {c for c in components if not any(is_above(graph, c, other) for other in components)}
