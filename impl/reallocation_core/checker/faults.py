"""What a fault is about, read from the checker where it stopped. No verdict depends on this."""

from collections.abc import Sequence
from dataclasses import fields
from typing import Literal, NamedTuple, get_args

from reallocation_spec.certificates import Deadlock, OverfullTarget, Placement, Search, TooFewMoves
from reallocation_spec.cluster_certificates import Certificate, moving_edges
from reallocation_spec.clusters import Cluster, Parallel, capacity_of

from . import proved
from .proved import Checker

Kind = Literal[
    "no_such_edge",
    "no_such_vertex",
    "repeated",  # in one round, or in a certificate
    "not_allowed",
    "overflow",
    "crowded",  # a round has `amount` moves at `vertex`, or of the group `resource`: past `limit`
    "round_too_large",  # the same, where the limit is `total`
    "too_long",
    "undelivered",
    "fits",
    "empty",
    "stays_put",
    "can_move",
    "miscounted",
    "within_limit",
    "no_start",  # a list of placements lacks the start with `parked` 0
    "has_goal",  # a `placement` has all the items at their targets
    "not_closed",  # from it, `edge` can go to `vertex`; that is not listed with `amount` or less
    "misplaced",  # the item is in `vertex`, and the move says otherwise
]

_KINDS: dict[int, Kind] = {
    getattr(proved, k.upper()): k for k in get_args(Kind) if hasattr(proved, k.upper())
}


class Fault(NamedTuple):
    """`step` counts from 1. `amount` is a load of `resource` in `vertex`, or a count of moves.

    `limit` names a field of `Parallel`. `search` and `placement` are indices, from 0, into a
    certificate's `searches` and into a list of `placements`.
    """

    kind: Kind
    step: int | None = None
    edge: int | None = None
    vertex: int | None = None
    resource: int | None = None
    amount: int | None = None
    limit: str | None = None
    search: int | None = None
    placement: int | None = None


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
        return _of_counter(checker, step, edge)
    if kind in ("not_allowed", "repeated"):
        return Fault(kind, step, edge, there)
    return Fault(kind, step)


def _of_counter(checker: Checker, step: int, edge: int) -> Fault:
    subject, index = divmod(checker.crowded, proved.LIMITS)
    limit, amount = fields(Parallel)[index].name, checker.traffic[checker.crowded]
    if limit == "total":
        return Fault("round_too_large", step, amount=amount, limit=limit)
    vertex, group = (None, subject) if limit == "per_group" else (subject, None)
    return Fault("crowded", step, edge, vertex, group, amount, limit)


def of_certificate(
    cluster: Cluster, checker: Checker, code: int, certificate: Certificate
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
        case TooFewMoves(_, groups, searches), "miscounted" | "within_limit":
            parkings = len(groups) + sum(each.parkings for each in searches)
            return Fault(kind, amount=len(moving_edges(cluster)) + parkings)
        case Search(_, _, placements), "no_start" | "has_goal" | "not_closed":
            return _of_list(cluster, checker, kind, placements or ())
        case TooFewMoves(_, _, searches), "no_start" | "has_goal" | "not_closed":
            last = checker.searches - 1
            return _of_list(cluster, checker, kind, searches[last].placements)._replace(search=last)
        case _, "stays_put" | "repeated":
            return Fault(kind, edge=edge)
    return Fault(kind)


def _of_list(
    cluster: Cluster, checker: Checker, kind: Kind, placements: Sequence[Placement[int]]
) -> Fault:
    index, edge, there = checker.at_placement, checker.at, checker.at_vertex
    if kind == "not_closed":
        cost = placements[index].parked + (there != cluster.target[edge])
        return Fault(kind, edge=edge, vertex=there, amount=cost, placement=index)
    return Fault(kind, placement=index if kind == "has_goal" else None)


def _load(cluster: Cluster, checker: Checker, resource: int, vertex: int) -> int:
    return capacity_of(cluster, resource, vertex) - checker.room(resource, vertex)
