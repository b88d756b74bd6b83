"""Clusters and answers as terms of Coq, in the words of ClusterTwins.v."""

from collections.abc import Iterable, Sequence
from dataclasses import astuple

from reallocation_spec.certificates import (
    Deadlock,
    OverfullTarget,
    Parkings,
    Placement,
    Search,
    TooFewMoves,
)
from reallocation_spec.cluster_certificates import Certificate
from reallocation_spec.clusters import Cluster, Parallel, Round


def listed(values: Iterable[object]) -> str:
    return f"[{'; '.join(map(str, values))}]"


def of_cluster(cluster: Cluster) -> str:
    limits = map(optional, astuple(cluster.parallel or Parallel()))
    parts = [
        str(cluster.vertex_count),
        *map(listed, (cluster.source, cluster.target)),
        *(listed(map(listed, rows)) for rows in (cluster.capacity, cluster.needs, cluster.via)),
        optional(cluster.max_moves),
        f"(listed_limits {' '.join(limits)})",
    ]
    return f"(listed_cluster {' '.join(parts)})"


def resources(cluster: Cluster) -> int:
    return 1 + max((resource for needs in cluster.needs for resource, _ in needs), default=0)


def of_plan(rounds: Sequence[Round]) -> str:
    return listed((number, *move) for number, moves in enumerate(rounds) for move in moves)


def of_certificate(certificate: Certificate) -> str:
    match certificate:
        case OverfullTarget(vertex):
            return f"(OverfullTarget ({vertex}))"
        case Deadlock(items):
            return f"(Deadlock {listed(items)})"
        case Search(_, items, placements):
            return f"(Search {listed(items or ())} {_listing(placements or ())})"
        case TooFewMoves(needed, deadlocks, searches):
            parts = listed(map(listed, deadlocks)), listed(map(_search, searches))
            return f"(TooFewMoves ({needed}) {' '.join(parts)})"


def _search(search: Parkings[int]) -> str:
    return f"({search.parkings}, {listed(search.items)}, {_listing(search.placements)})"


def _listing(placements: Sequence[Placement[int]]) -> str:
    return listed(f"({listed(each.at)}, {each.parked})" for each in placements)


def optional(limit: int | None) -> str:
    return "None" if limit is None else f"(Some ({limit}))"
