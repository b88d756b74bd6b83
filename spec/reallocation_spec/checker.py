"""The checker of plans and certificates, for any sizes and `via` sets, in linear time.

Each function returns the first fault, or None when there is none. It searches for nothing and
shares no code with the planner.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from heapq import nlargest
from typing import Literal, NamedTuple

from .certificates import Deadlock, OverfullTarget, TooFewMoves
from .network import ANYWHERE, Network, may_go

Kind = Literal[
    "no_such_edge",
    "no_such_vertex",
    "not_allowed",
    "overflow",
    "too_long",
    "undelivered",
    "fits",
    "empty",
    "stays_put",
    "repeated",
    "can_move",
    "miscounted",
    "within_limit",
]


class Fault(NamedTuple):
    """`step` counts from 1. `amount` is the load of `vertex`, or a number of moves."""

    kind: Kind
    step: int | None = None
    edge: int | None = None
    vertex: int | None = None
    amount: int | None = None


def check_plan(network: Network, plan: Iterable[tuple[int, int]]) -> Fault | None:
    edges, target, size, limit = network.edges, network.target, network.size, network.max_moves
    place = list(network.source)
    free = _free_space(network, place, size)
    for step, (edge, there) in enumerate(plan, start=1):
        if edge not in edges:
            return Fault("no_such_edge", step)
        here = place[edge]
        delivers = there == target[edge] and there != here
        if not (delivers or may_go(network, edge, here, there)):
            return Fault("not_allowed", step, edge, there)
        free[here] += size[edge]
        free[there] -= size[edge]
        place[edge] = there
        if free[there] < 0:
            return Fault("overflow", step, edge, there, network.capacity[there] - free[there])
        if limit is not None and step > limit:
            return Fault("too_long", step)
    for edge in edges:
        if place[edge] != target[edge]:
            return Fault("undelivered", edge=edge, vertex=place[edge])
    return None


def check_certificate(
    network: Network, certificate: OverfullTarget[int] | Deadlock[int] | TooFewMoves[int]
) -> Fault | None:
    if isinstance(certificate, OverfullTarget):
        return _check_overfull(network, certificate.warehouse)
    if isinstance(certificate, Deadlock):
        return next(_deadlock_faults(network, [certificate.items], direct=False), None)
    moving = sum(network.source[e] != network.target[e] for e in network.edges)
    needed = moving + len(certificate.deadlocks)
    if certificate.needed != needed:
        return Fault("miscounted", amount=needed)
    if network.max_moves is None or needed <= network.max_moves:
        return Fault("within_limit", amount=needed)
    return next(_deadlock_faults(network, certificate.deadlocks, direct=True), None)


def _check_overfull(network: Network, vertex: int) -> Fault | None:
    if vertex not in network.vertices:
        return Fault("no_such_vertex")
    free = _free_space(network, network.target, network.size)[vertex]
    if free >= 0:
        return Fault("fits", vertex=vertex, amount=network.capacity[vertex] - free)
    return None


def _deadlock_faults(
    network: Network, groups: Sequence[Sequence[int]], direct: bool
) -> Iterator[Fault]:
    source, target, size = network.source, network.target, network.size
    staying = [size[e] if source[e] == target[e] else 0 for e in network.edges]
    free = _free_space(network, source, staying)
    seen: set[int] = set()
    for group in groups:
        if not group:
            yield Fault("empty")
        waiting: Counter[int] = Counter()
        for edge in group:
            if edge not in network.edges:
                yield Fault("no_such_edge")
            if source[edge] == target[edge]:
                yield Fault("stays_put", edge=edge)
            if edge in seen:
                yield Fault("repeated", edge=edge)
            seen.add(edge)
            waiting[source[edge]] += size[edge]
        # An item that may go anywhere fits somewhere only if it fits in the roomiest
        # warehouse that is not its own, which is one of these two.
        rooms = () if direct else ((free[v] - waiting[v], v) for v in network.vertices)
        roomiest = [vertex for _, vertex in nlargest(2, rooms)]
        for edge in group:
            via = () if direct else roomiest if ANYWHERE in network.via[edge] else network.via[edge]
            for there in (target[edge], *via):
                if there != source[edge] and size[edge] <= free[there] - waiting[there]:
                    yield Fault("can_move", edge=edge, vertex=there)


def _free_space(network: Network, place: Sequence[int], size: Sequence[int]) -> list[int]:
    free = list(network.capacity)
    for edge, vertex in enumerate(place):
        free[vertex] -= size[edge]
    return free
