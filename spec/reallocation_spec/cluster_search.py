"""The fewest moves and rounds of a cluster, by trying everything. Slow, and plainly right."""

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from .clusters import Cluster, Round, at_most, is_safe, within_parallel


class Cost(NamedTuple):
    """Moves count first: `rounds` is the fewest among the plans with the fewest moves."""

    moves: int
    rounds: int


def least_cost(cluster: Cluster) -> Cost | None:
    """Dijkstra's search over placements; None if there is no plan.

    Without `parallel`, a round is one move.
    """
    queue = [(Cost(0, 0), tuple(cluster.source))]
    seen: set[tuple[int, ...]] = set()
    while queue:
        cost, place = heappop(queue)
        if place == tuple(cluster.target):
            return cost if at_most(cost.moves, cluster.max_moves) else None
        if place not in seen:
            seen.add(place)
            for moves in _safe_rounds(cluster, place, ()):
                after = tuple(dict(moves).get(edge, here) for edge, here in enumerate(place))
                heappush(queue, (Cost(cost.moves + len(moves), cost.rounds + 1), after))
    return None


def _safe_rounds(cluster: Cluster, place: Sequence[int], begun: Round) -> Iterator[Round]:
    """Those that add later items to `begun`. Every part of a safe round is safe."""
    for edge in cluster.edges[begun[-1][0] + 1 if begun else 0 :]:
        for there in cluster.vertices:
            moves = (*begun, (edge, there))
            if is_safe(cluster, place, moves) and within_parallel(cluster, place, moves):
                yield moves
                if cluster.parallel is not None:
                    yield from _safe_rounds(cluster, place, moves)
