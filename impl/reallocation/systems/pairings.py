"""Plan with any pairing of copies, so that a "no" is about the hosts and not about our pairs.

If `[1, 2]` must become `[3, 4]`, then 1 to 3 may deadlock where 1 to 4 does not. A certificate
names the items that are stuck, so only their groups are worth pairing in another way.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from heapq import heappop, heappush
from itertools import count, islice, permutations
from time import monotonic

from ..answer import Answer, Planned
from ..data.columns import Numbers
from ..instance import Instance, instance_of, model_of
from ..planner import plan
from .origin import Origin
from .replicas import is_one_way

MOST_TRIES = 200

Pairing = frozenset[tuple[int, int]]
"""The items that get another target than they had, each with that target."""


def plan_any_pairing(instance: Instance, origin: Origin, seconds: float) -> tuple[Pairing, Planned]:
    """Find a pairing that has a plan. The verdict is "infeasible" only if none can have one."""
    deadline, unchanged = monotonic() + seconds, Pairing()
    first = answer = plan(instance, time_limit=seconds)
    pairing, seen = unchanged, {unchanged}
    queue: list[tuple[int, int, Pairing]] = []  # the fewest stuck items first, then the latest
    for tries in count(1):
        if answer.verdict != "infeasible":
            return pairing, answer
        stuck = _stuck_items(instance, answer)
        others = (each for each in _others(instance, origin, pairing, stuck) if each not in seen)
        for other in islice(others, MOST_TRIES):
            seen.add(other)
            heappush(queue, (len(stuck), -len(seen), other))
        if not queue:
            return unchanged, first
        if tries == MOST_TRIES or (left := deadline - monotonic()) <= 0:
            break
        *_, pairing = heappop(queue)
        answer = plan(paired_as(instance, pairing), time_limit=left)
    reason = "no order exists for the ways that were tried to pair the copies, and there are more"
    return unchanged, Answer("unknown", reason=reason, suggestions=first.suggestions)


def paired_as(instance: Instance, pairing: Pairing) -> Instance:
    if not pairing:
        return instance
    model, changed = model_of(instance), dict(pairing)
    target = Numbers.of(changed.get(edge, old) for edge, old in enumerate(model.cluster.target))
    return instance_of(replace(model, cluster=replace(model.cluster, target=target)))


def _stuck_items(instance: Instance, answer: Planned) -> set[str]:
    """An overfull target names none, and a search too large to list may concern any."""
    items: Sequence[str] | None = getattr(answer.certificate, "items", ())
    return set(instance.item_ids if items is None else items)


def _others(instance: Instance, origin: Origin, now: Pairing, stuck: set[str]) -> Iterator[Pairing]:
    """Yield the pairings that differ from this one in a group with a stuck item."""
    cluster, names = model_of(instance).cluster, instance.warehouse_ids
    edge_of = {item: edge for edge, item in enumerate(instance.item_ids)}
    for group in origin.groups:
        if len(group.items) < 2 or stuck.isdisjoint(group.items):
            continue
        edges = map(edge_of.__getitem__, group.items)
        movers = [edge for edge in edges if cluster.source[edge] != cluster.target[edge]]
        rest = {pair for pair in now if pair[0] not in movers}
        for targets in permutations(cluster.target[edge] for edge in movers):
            pairs = list(zip(movers, targets, strict=True))
            if is_one_way(((names[cluster.source[e]], names[v]) for e, v in pairs), origin.hosts):
                yield Pairing(rest | {(e, v) for e, v in pairs if v != cluster.target[e]})
