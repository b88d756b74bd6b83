"""What a fault is about, read from the checker where it stopped. No verdict depends on this."""

from collections.abc import Sequence
from typing import Literal, NamedTuple, get_args

from reallocation_spec.certificates import Deadlock, OverfullTarget, TooFewMoves
from reallocation_spec.cluster_certificates import moving_edges
from reallocation_spec.clusters import Cluster, capacity_of

from . import proved
from .proved import Checker

Kind = Literal[
    "no_such_edge",
    "no_such_vertex",
    "repeated",  # in one round, or in a certificate
    "not_allowed",
    "overflow",
    "crowded",  # more moves of a round at one warehouse than `per_warehouse`
    "round_too_large",
    "too_long",
    "undelivered",
    "fits",
    "empty",
    "stays_put",
    "can_move",
    "miscounted",
    "within_limit",
    "misplaced",  # the item is in `vertex`, and the move says otherwise
]

_KINDS: dict[int, Kind] = {
    getattr(proved, k.upper()): k for k in get_args(Kind) if k != "misplaced"
}


class Fault(NamedTuple):
    """`step` counts from 1. `amount` is a load of `resource` in `vertex`, or a count of moves."""

    kind: Kind
    step: int | None = None
    edge: int | None = None
    vertex: int | None = None
    resource: int | None = None
    amount: int | None = None


def of_plan(
    cluster: Cluster, checker: Checker, code: int, edges: Sequence[int], places: Sequence[int]
) -> Fault:
    kind = _KINDS[code]
    if kind == "undelivered":
        place = checker.place
        edge = next(e for e in cluster.edges if place[e] != cluster.target[e])
        return Fault(kind, edge=edge, vertex=place[edge])
    step, edge, there = checker.at + 1, edges[checker.at], places[checker.at]
    if kind == "overflow":
        resource, amount = next(n for n in cluster.needs[edge] if n[1] > checker.room(n[0], there))
        load = _load(cluster, checker, resource, there) + amount
        return Fault(kind, step, edge, there, resource, load)
    if kind == "crowded":
        busiest = max(there, checker.place[edge], key=checker.traffic.__getitem__)
        return Fault(kind, step, edge, busiest, amount=checker.traffic[busiest] + 1)
    if kind in ("not_allowed", "repeated"):
        return Fault(kind, step, edge, there)
    return Fault(kind, step)


def of_certificate(
    cluster: Cluster,
    checker: Checker,
    code: int,
    certificate: OverfullTarget[int] | Deadlock[int] | TooFewMoves[int],
) -> Fault:
    kind, edge = _KINDS[code], checker.at
    match certificate, kind:
        case OverfullTarget(vertex), "fits":
            return Fault(kind, vertex=vertex, resource=0, amount=_load(cluster, checker, 0, vertex))
        case Deadlock(), "can_move":
            ways = (cluster.target[edge], *cluster.vertices)
            return Fault(kind, edge=edge, vertex=next(v for v in ways if checker.can_move(edge, v)))
        case TooFewMoves(), "can_move":
            return Fault(kind, edge=edge, vertex=cluster.target[edge])
        case TooFewMoves(_, groups), "miscounted" | "within_limit":
            return Fault(kind, amount=len(moving_edges(cluster)) + len(groups))
        case _, "stays_put" | "repeated":
            return Fault(kind, edge=edge)
    return Fault(kind)


def _load(cluster: Cluster, checker: Checker, resource: int, vertex: int) -> int:
    return capacity_of(cluster, resource, vertex) - checker.room(resource, vertex)
