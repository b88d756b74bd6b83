"""The linear-time checker against the definitions, on random answers, right and wrong."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from random import Random
from typing import Any, get_args

from reallocation_spec import checker as installed
from reallocation_spec.certificates import Deadlock, OverfullTarget, TooFewMoves, is_deadlock
from reallocation_spec.checker import Fault, Kind
from reallocation_spec.network import (
    ANYWHERE,
    Network,
    Plan,
    can_move,
    is_plan,
    load,
    may_go,
    move,
    within_limit,
)
from reallocation_spec.theorems import moving_edges

from ..outcome import demand

_FAR = 300
"""CPython shares one object for each small number. Past those, `is` and `==` part ways."""


def _random_network(random: Random, far: bool) -> Network:
    used = range(_FAR, _FAR + 3) if far else range(random.randint(1, 5))
    edges = range(_FAR if far and random.random() < 0.3 else random.randint(0, 5))
    source, target = ([random.choice(used) for _ in edges] for _ in range(2))
    size = [random.choice([1, 1, 2, 3]) for _ in edges]
    via = [frozenset(random.sample([ANYWHERE, *used], random.choice([0, 0, 1, 2]))) for _ in edges]
    if len(edges) == _FAR:
        target = [used[vertex % 3 - 1] for vertex in source]
    network = Network(used.stop, source, target, [], size, via)
    held = load(network, source)
    spare = [random.choice([0, 0, 1, 3]) if v in used else 0 for v in network.vertices]
    limit = random.choice([None, random.randint(0, 5), len(edges) - 1 if edges else 0])
    return replace(
        network, capacity=[held[v] + spare[v] for v in network.vertices], max_moves=limit
    )


def _roaming_swap(random: Random) -> Network:
    """Two items that block each other and may park anywhere, among warehouses with little room.

    Whether they are deadlocked turns on which other warehouse is the roomiest.
    """
    others = range(2, random.randint(3, 5))
    source, target = [0, 1, *others], [1, 0, *(0 for _ in others)]
    size = [3, 3, *(random.randint(1, 4) for _ in others)]
    capacity = [3, 3, *(size[v] + random.randint(0, 3) for v in others)]
    via = [frozenset([ANYWHERE] if home < 2 else []) for home in source]
    return Network(others.stop, source, target, capacity, size, via)


def _random_edge(random: Random, network: Network) -> int:
    count = len(network.source)
    return (
        random.randrange(count) if count and random.random() < 0.95 else random.choice([-1, count])
    )


def _random_plan(random: Random, network: Network) -> Plan:
    moving = moving_edges(network)[:6]
    plan = [(e, network.vertices[network.target[e]]) for e in random.sample(moving, len(moving))]
    for _ in range(random.choice([0, 0, 1, 2])):
        there = random.randint(max(-1, network.vertex_count - 5), network.vertex_count)
        plan.insert(random.randint(0, len(plan)), (_random_edge(random, network), there))
    return plan[: random.choice([len(plan), len(plan), random.randint(0, len(plan))])]


def _plan_fault(network: Network, plan: Plan) -> Fault | None:
    place = list(network.source)
    for step, (edge, there) in enumerate(plan, start=1):
        if edge not in network.edges:
            return Fault("no_such_edge", step)
        if not may_go(network, edge, place[edge], there):
            return Fault("not_allowed", step, edge, there)
        legal = can_move(network, place, edge, there)
        move(place, edge, there)
        if not legal:
            return Fault("overflow", step, edge, there, load(network, place)[there])
        if not within_limit(network, step):
            return Fault("too_long", step)
    astray = (e for e in network.edges if place[e] != network.target[e])
    return next((Fault("undelivered", edge=e, vertex=place[e]) for e in astray), None)


def _overfull_faults(network: Network, vertex: int) -> Iterator[Fault]:
    if vertex not in network.vertices:
        yield Fault("no_such_vertex")
    elif (held := load(network, network.target)[vertex]) <= network.capacity[vertex]:
        yield Fault("fits", vertex=vertex, amount=held)


def _group_faults(
    network: Network, groups: Sequence[Sequence[int]], direct: bool
) -> Iterator[Fault]:
    for edge, times in Counter(edge for group in groups for edge in group).items():
        if edge not in network.edges:
            yield Fault("no_such_edge")
        elif network.source[edge] == network.target[edge]:
            yield Fault("stays_put", edge=edge)
        if times > 1:
            yield Fault("repeated", edge=edge)
    for group in groups:
        if not group:
            yield Fault("empty")
        elif not is_deadlock(network, group.__contains__, direct=direct):
            yield from _ways_out(network, group)


def _ways_out(network: Network, group: Sequence[int]) -> Iterator[Fault]:
    """The legal Moves of listed items, once every other moving item has gone."""
    gone = set(moving_edges(network)) - set(group)
    place = [ANYWHERE if e in gone else network.source[e] for e in network.edges]
    for edge in group:
        for there in network.vertices[-5:]:
            if can_move(network, place, edge, there):
                yield Fault("can_move", edge=edge, vertex=there)


def _count_faults(network: Network, certificate: TooFewMoves[int]) -> Iterator[Fault]:
    needed = len(moving_edges(network)) + len(certificate.deadlocks)
    if certificate.needed != needed:
        yield Fault("miscounted", amount=needed)
    if within_limit(network, needed):
        yield Fault("within_limit", amount=needed)
    yield from _group_faults(network, certificate.deadlocks, direct=True)


def _random_certificates(random: Random, network: Network) -> Iterator[tuple[Any, set[Fault]]]:
    """Each with all that is wrong with it."""

    def group() -> tuple[int, ...]:
        moving = moving_edges(network)[:5]
        chosen = random.sample(moving, random.choice([len(moving), random.randint(0, len(moving))]))
        return (*chosen, _random_edge(random, network)) if random.random() < 0.2 else tuple(chosen)

    vertex = random.randint(max(-1, network.vertex_count - 5), network.vertex_count)
    yield OverfullTarget(vertex), set(_overfull_faults(network, vertex))
    items = group()
    yield Deadlock(items), set(_group_faults(network, [items], direct=False))
    groups = tuple(group() for _ in range(random.choice([0, 1, 1, 2])))
    needed = len(moving_edges(network)) + len(groups) + random.choice([0, 0, 0, 0, -1, 1])
    yield TooFewMoves(needed, groups), set(_count_faults(network, TooFewMoves(needed, groups)))


def checker_matches_definitions(deep: bool, checker: Any = installed) -> str:
    random, seen = Random(0), Counter[str]()
    count = 100_000 if deep else 20_000
    for number in range(count):
        roams, far = number % 20 == 1, number % 20 == 0
        network = _roaming_swap(random) if roams else _random_network(random, far)
        plan = _random_plan(random, network)
        found, expected = checker.check_plan(network, plan), _plan_fault(network, plan)
        demand(found == expected, f"{plan}: {found}, not {expected}", network)
        demand((found is None) == is_plan(network, plan), f"{plan}: Definition 3 differs", network)
        seen[found.kind if found else "plan"] += 1
        for certificate, faults in _random_certificates(random, network):
            found = checker.check_certificate(network, certificate)
            right = found in faults if faults else found is None
            demand(right, f"{certificate}: {found}, not {faults}", network)
            seen[found.kind if found else type(certificate).__name__] += 1
    demand(len(seen) == len(get_args(Kind)) + 4, "some kind of answer never came up", seen)
    return f"{count:,} plans and {3 * count:,} certificates, with sizes, via and H"
