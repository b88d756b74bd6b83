"""The checker that runs, compiled or not, against the Python definitions.

Coq proves the verdicts of its source. This also covers the way in, and what each fault names.
"""

from collections import Counter
from collections.abc import Sequence
from random import Random
from typing import get_args

from reallocation.checker import Fault, check_certificate, check_plan
from reallocation.checker.faults import Kind
from reallocation_spec.cluster_certificates import is_certificate
from reallocation_spec.clusters import (
    Cluster,
    Round,
    at_most,
    capacity_of,
    held,
    is_plan,
    is_safe,
    load,
    within_parallel,
)

from ..outcome import demand
from .answers import random_certificates, random_cluster, random_plan


def columns(rounds: Sequence[Round]) -> tuple[list[int], list[int], list[int]]:
    """The edge, the vertex and the round of each move."""
    moves = [(*move, number) for number, moves in enumerate(rounds) for move in moves]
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


def checker_matches_definitions(deep: bool) -> str:
    random, seen = Random(0), Counter[str]()
    count = 100_000 if deep else 20_000
    for _ in range(count):
        cluster = random_cluster(random)
        rounds = random_plan(random, cluster)
        edges, places, numbers = columns(rounds)
        fault = check_plan(cluster, edges, places, None if len(rounds) == len(edges) else numbers)
        demand((fault is None) == is_plan(cluster, rounds), f"{rounds}: {fault}", cluster)
        if fault:
            _require_true(cluster, rounds, fault)
        seen[fault.kind if fault else "plan"] += 1
        for certificate in random_certificates(random, cluster):
            fault = check_certificate(cluster, certificate)
            right = (fault is None) == is_certificate(cluster, certificate)
            demand(right, f"{certificate}: {fault}", cluster)
            seen[fault.kind if fault else type(certificate).__name__] += 1
    expected = {*get_args(Kind), "plan", "OverfullTarget", "Deadlock", "TooFewMoves"}
    demand(expected - seen.keys() == {"misplaced"}, "some kind of answer never came up", seen)
    return (
        f"{count:,} plans and {3 * count:,} certificates, with resources, groups kept apart, "
        "parking, overfull starts, rounds and limits"
    )
