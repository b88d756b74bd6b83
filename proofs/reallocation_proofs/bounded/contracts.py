"""The contracts and the invariant on every small graph, by CrossHair."""

from functools import partial

from reallocation_spec.graph import Graph

from ..outcome import Outcome
from ..small import graphs
from ..workers import as_finished


def confirm(text: str, graph: Graph) -> Outcome:
    """Only for a worker process: see `harness`."""
    from .harness import check_graph

    return check_graph(text, graph)


def check(text: str) -> Outcome:
    """`--deep` keeps this bound: CrossHair is slow, and the solvers prove this for all sizes."""
    vertices, edges = 3, 3
    chosen = list(graphs(vertices, edges))
    for _, outcome in as_finished("CrossHair", partial(confirm, text), chosen):
        if outcome.status != "holds":
            return outcome
    return Outcome(
        "holds",
        f"all {len(chosen):,} graphs with up to {vertices} vertices and {edges} edges (sorted by "
        "source), any capacities; each confirmed over all paths, and its false twin refuted",
    )
