"""The one door to the proved checker: a cluster and an answer in, the first fault or None out."""

from array import array
from collections.abc import Sequence
from dataclasses import astuple
from functools import partial
from typing import Any

from reallocation_spec.certificates import Deadlock, OverfullTarget, Placement, Search, TooFewMoves
from reallocation_spec.cluster_certificates import Certificate
from reallocation_spec.clusters import Cluster, Needs, Parallel
from reallocation_spec.network import ANYWHERE

from . import faults
from .faults import Fault
from .proved import LIMITS, OK, Checker, Group, Pairs, Placements
from .sources import UNSTATED, first_misplaced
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
    checker, moves = _new_checker(cluster), (column(edges), column(places))
    code = checker.plan(*moves, rounds, _limit(cluster.max_moves))
    fault = None if code == OK else faults.of_plan(cluster, checker, code, edges, places)
    if sources is not None:
        are_numbers = isinstance(sources, array)
        stated: Any = sources if are_numbers else [UNSTATED if v is None else v for v in sources]
        until = fault.step if fault else None
        if found := first_misplaced(checker.source, *moves, column(stated[:until])):
            move, vertex = found
            return Fault("misplaced", move + 1, edges[move], vertex)
    return fault


def check_certificate(cluster: Cluster, certificate: Certificate) -> Fault | None:
    """A `Search` without its items shows nothing, and gets the fault "empty"."""
    checker, max_moves = _new_checker(cluster), _limit(cluster.max_moves)
    match certificate:
        case OverfullTarget(vertex):
            code = checker.overfull_target(column([vertex])[0])
        case Deadlock(items):
            code = checker.deadlock(_group(sorted(items, key=partial(_roaming_needs, cluster))))
        case Search(_, items, placements):
            code = checker.search(_group(items or ()), _listed(placements or ()), max_moves)
        case TooFewMoves(needed, deadlocks, searches):
            lists = tuple((s.parkings, _group(s.items), _listed(s.placements)) for s in searches)
            code = checker.too_few_moves(needed, tuple(map(_group, deadlocks)), lists, max_moves)
    return None if code == OK else faults.of_certificate(cluster, checker, code, certificate)


def _new_checker(cluster: Cluster) -> Checker:
    linear = 8 * (cluster.vertex_count + len(cluster.source))
    return Checker(
        cluster.vertex_count,
        column(cluster.source),
        column(cluster.target),
        tuple(cluster.capacity),
        tuple(cluster.needs),
        tuple(cluster.via),
        column([_limit(most) for most in astuple(cluster.parallel or Parallel())]),
        load=Table(min(len(cluster.capacity) * cluster.vertex_count, linear)),
        traffic=Table(LIMITS * cluster.vertex_count if cluster.parallel else 0),
        listed=Table(),
        parked=Table(),
        filled=filled,
    )


def _roaming_needs(cluster: Cluster, edge: int) -> Needs:
    """The order in which items that may go anywhere are quickest to check. Any order is right."""
    return cluster.needs[edge] if edge in cluster.edges and ANYWHERE in cluster.via[edge] else ()


def _group(items: Sequence[int]) -> Group:
    return tuple(column(items))


def _listed(placements: Sequence[Placement[int]]) -> Placements:
    def pairs(at: Sequence[tuple[int, int]]) -> Pairs:
        return tuple(zip(column([e for e, _ in at]), column([v for _, v in at]), strict=True))

    return tuple((pairs(each.at), each.parked) for each in placements)


def _limit(limit: int | None) -> int:
    return -1 if limit is None else limit
