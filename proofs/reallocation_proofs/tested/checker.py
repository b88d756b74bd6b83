"""The checker that runs, compiled or not, against the Python definitions.

Coq proves the verdicts of its source. This also covers the way in, and what each fault names.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import fields
from random import Random
from typing import get_args

from reallocation_core.checker.api import Fault, check_certificate, check_plan
from reallocation_core.checker.faults import Kind
from reallocation_spec.certificates import Parkings, Search, TooFewMoves
from reallocation_spec.cluster_certificates import Certificate, is_certificate
from reallocation_spec.clusters import (
    Cluster,
    Parallel,
    Round,
    at_most,
    can_move,
    capacity_of,
    counters,
    held,
    is_plan,
    is_safe,
    load,
    within_parallel,
)

from ..outcome import demand
from .answers import certificates_near, plans_near, random_cluster


def columns(rounds: Sequence[Round]) -> tuple[list[int], list[int], list[int]]:
    """The edge, the vertex and the round of each move. Any new number begins a new round."""
    moves = [(*move, number % 3) for number, moves in enumerate(rounds) for move in moves]
    return [m[0] for m in moves], [m[1] for m in moves], [m[2] for m in moves]


def _require_true(cluster: Cluster, rounds: Sequence[Round], fault: Fault) -> None:
    """The fault is at the first move that the definitions refuse, and its numbers are right."""
    place, step = list(cluster.source), 0
    for moves in rounds:
        for begun in (moves[: count + 1] for count in range(len(moves))):
            step += 1
            legal = is_safe(cluster, place, begun) and within_parallel(cluster, place, begun)
            if not (legal and at_most(step, cluster.max_moves)):
                demand(fault.step == step, f"{rounds}: {fault} is not at step {step}", cluster)
                if fault.kind == "overflow":
                    _require_overflow(cluster, place, begun, fault)
                if fault.kind in ("crowded", "round_too_large"):
                    _require_crowded(cluster, place, begun, fault)
                return
        place = [dict(moves).get(edge, here) for edge, here in enumerate(place)]
    astray = next(e for e in cluster.edges if place[e] != cluster.target[e])
    expected = Fault("undelivered", edge=astray, vertex=place[astray])
    demand(fault == expected, f"{rounds}: {fault}, not {expected}", cluster)


def _require_overflow(cluster: Cluster, place: Sequence[int], begun: Round, fault: Fault) -> None:
    (edge, vertex), resource = begun[-1], fault.resource or 0
    at_worst = held(cluster, place, vertex) + [e for e, there in begun if there == vertex]
    amount = load(cluster, at_worst, resource)
    named = (fault.edge, fault.vertex, fault.amount) == (edge, vertex, amount)
    demand(named and amount > capacity_of(cluster, resource, vertex), f"{begun}: {fault}", cluster)


def _require_crowded(cluster: Cluster, place: Sequence[int], begun: Round, fault: Fault) -> None:
    counter = limit, _ = fault.limit or "", fault.vertex or fault.resource or 0
    count = sum(counter in counters(cluster, edge, place[edge], there) for edge, there in begun)
    most = getattr(cluster.parallel, limit)
    demand(fault.amount == count == most + 1, f"{begun}: {fault}", cluster)


def _require_way_out(cluster: Cluster, certificate: Certificate, fault: Fault) -> None:
    """The Move that the fault names is legal, and where it leads is not listed."""
    named = (
        certificate.searches[fault.search or 0]
        if isinstance(certificate, TooFewMoves)
        else certificate
    )
    assert isinstance(named, Search | Parkings) and named.items and named.placements
    items, edge, there = named.items, fault.edge or 0, fault.vertex or 0

    def places(at: Sequence[tuple[int, int]]) -> list[int]:
        """An item that is left out is nowhere."""
        ends = enumerate(zip(cluster.source, cluster.target, strict=True))
        return [dict(at).get(e, s) if e in items else s if s == t else -1 for e, (s, t) in ends]

    start = named.placements[fault.placement or 0]
    cost, after = start.parked + (there != cluster.target[edge]), places((*start.at, (edge, there)))
    is_listed = any(places(p.at) == after and p.parked <= cost for p in named.placements)
    is_true = can_move(cluster, places(start.at), edge, there) and not is_listed
    demand(is_true and fault.amount == cost, f"{certificate}: {fault}", cluster)


def _judge_plan(cluster: Cluster, rounds: Sequence[Round]) -> list[str | None]:
    """Hold the checker to the definitions, and say what came up."""
    edges, places, numbers = columns(rounds)
    fault = check_plan(cluster, edges, places, None if len(rounds) == len(edges) else numbers)
    demand((fault is None) == is_plan(cluster, rounds), f"{rounds}: {fault}", cluster)
    if fault:
        _require_true(cluster, rounds, fault)
    return [fault.kind, fault.limit] if fault else ["plan"]


def _judge_certificate(cluster: Cluster, certificate: Certificate) -> str:
    fault = check_certificate(cluster, certificate)
    right = (fault is None) == is_certificate(cluster, certificate)
    demand(right, f"{certificate}: {fault}", cluster)
    if fault and fault.kind == "not_closed":
        _require_way_out(cluster, certificate, fault)
    return fault.kind if fault else type(certificate).__name__


def checker_matches_definitions(deep: bool) -> str:
    random, seen = Random(0), Counter[str | None]()
    count = 60_000 if deep else 8_000
    for _ in range(count):
        cluster = random_cluster(random)
        for each, rounds in plans_near(random, cluster):
            seen.update(_judge_plan(each, rounds))
        seen.update(_judge_certificate(*each) for each in certificates_near(random, cluster))
    answers = "plan", "OverfullTarget", "Deadlock", "TooFewMoves", "Search"
    expected = {*get_args(Kind), *(limit.name for limit in fields(Parallel)), *answers}
    demand(expected - seen.keys() == {"misplaced"}, "some kind of answer never came up", seen)
    return (
        f"{4 * count:,} plans and {5 * count:,} certificates, with resources, groups kept apart, "
        "parking, overfull starts, lists of placements, rounds and all five limits"
    )
