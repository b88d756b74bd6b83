"""The one door to the proved checker: a cluster and an answer in, the first fault or None out."""

from collections.abc import Sequence

from reallocation_spec.certificates import Deadlock, OverfullTarget, TooFewMoves
from reallocation_spec.clusters import Cluster, Parallel

from . import faults
from .faults import Fault
from .proved import OK, Checker
from .sources import first_misplaced
from .table import Table, column, filled

__all__ = ["Fault", "check_certificate", "check_plan"]


def check_plan(
    cluster: Cluster,
    edges: Sequence[int],
    places: Sequence[int],
    rounds: Sequence[int] | None = None,
    sources: Sequence[int | None] | None = None,
) -> Fault | None:
    """Move i takes `edges[i]` to `places[i]`, in round `rounds[i]`, from `sources[i]` if stated."""
    count = len(edges)
    # One at a time, each move has a number that differs from its neighbours'.
    rounds = ((0, 1) * count)[:count] if rounds is None else tuple(rounds)
    if not count == len(places) == len(rounds):
        raise ValueError("the columns of a plan differ in length")
    checker, parallel = _new_checker(cluster), cluster.parallel or Parallel()
    limits = map(_limit, (cluster.max_moves, parallel.total, parallel.per_warehouse))
    moves = column(edges), column(places)
    code = checker.plan(*moves, rounds, *limits)
    fault = None if code == OK else faults.of_plan(cluster, checker, code, edges, places)
    if sources is not None:
        stated = tuple(sources)[: fault.step if fault else None]
        if found := first_misplaced(checker.source, *moves, stated):
            move, vertex = found
            return Fault("misplaced", move + 1, edges[move], vertex)
    return fault


def check_certificate(
    cluster: Cluster, certificate: OverfullTarget[int] | Deadlock[int] | TooFewMoves[int]
) -> Fault | None:
    checker = _new_checker(cluster)
    if isinstance(certificate, OverfullTarget):
        code = checker.overfull_target(column([certificate.warehouse])[0])
    elif isinstance(certificate, Deadlock):
        code = checker.deadlock(tuple(column(certificate.items)))
    else:
        groups = tuple(tuple(column(group)) for group in certificate.deadlocks)
        code = checker.too_few_moves(certificate.needed, groups, _limit(cluster.max_moves))
    return None if code == OK else faults.of_certificate(cluster, checker, code, certificate)


def _new_checker(cluster: Cluster) -> Checker:
    return Checker(
        cluster.vertex_count,
        column(cluster.source),
        column(cluster.target),
        tuple(map(tuple, cluster.capacity)),
        tuple(cluster.needs),
        tuple(cluster.via),
        Table(len(cluster.capacity) * cluster.vertex_count),
        filled,
    )


def _limit(limit: int | None) -> int:
    return -1 if limit is None else limit
