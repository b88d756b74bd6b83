"""`Progress` against the spec's rule, for every small plan and every order of events.

A bounded check, not a proof. Each plan gets the least capacities with which it holds, so that room
matters and many starts are overfull; or, so that limits matter, room for everything.
"""

import pickle
from collections.abc import Iterator, Sequence
from dataclasses import fields
from itertools import product

from reallocation import Instance, Item, Move, Parallel, Progress, Warehouse
from reallocation_spec.clusters import is_plan
from reallocation_spec.pace import Plan, Stage, State, at_first, may_start, with_stage

from ..outcome import demand

Trips = Sequence[tuple[int, int, int]]
"""Moves, each an item and both its ends."""

WAREHOUSES = 3
MOVES = {False: 3, True: 4}
FAILURES = {False: 1, True: 2}
LIMITS = [*(Parallel(**{limit.name: 1}) for limit in fields(Parallel)), Parallel(2, 2, 1, 2)]
UNIT_NEEDS = [{"a": 1}] * 4
MIXED_NEEDS = [{"a": 2, "b": 0}, {"a": 1, "b": 1}, {"a": 0, "b": 1}, {"a": 1, "b": 2}]


def follows_rule(deep: bool) -> str:
    """Returns what was covered. Raises `AssertionError` with the first counterexample."""
    cases = [case for trips in _plans(MOVES[deep]) for case in _cases(trips)]
    states = sum(explore(instance, plan, FAILURES[deep]) for instance, plan in cases)
    return (
        f"every order of starts, finishes and failures (at most {FAILURES[deep]}), {states:,} "
        f"states in {len(cases):,} cases: all plans of up to {MOVES[deep]} moves among "
        f"{WAREHOUSES} warehouses, up to renaming; each with the least room for one resource and "
        f"for two, with two items kept apart, and under {len(LIMITS)} settings of the limits"
    )


def offered(instance: Instance, plan: Plan, now: State) -> tuple[list[Move], State]:
    """Go through the plan once, and start each move that the rule allows."""
    moves, names = [], instance.warehouse_ids
    for step, (edge, there) in enumerate(plan):
        if now.stages[step] == "waiting" and may_start(instance.cluster, plan, now, step):
            moves.append(Move[None](instance.item_ids[edge], names[now.place[edge]], names[there]))
            now = with_stage(plan, now, step, "in flight")
    return moves, now


def explore(instance: Instance, plan: Plan, failures: int) -> int:
    """Try every event in every state, and count the states. A pickle is all that a run knows."""
    moves = [Move[None](instance.item_ids[e], None, instance.warehouse_ids[v]) for e, v in plan]
    first = pickle.dumps(Progress(instance, moves)), at_first(instance.cluster, plan), failures
    seen, unexplored = {first}, [first]
    while unexplored:
        saved, now, failures = unexplored.pop()
        run: Progress = pickle.loads(saved)
        allowed, started = offered(instance, plan, now)
        is_right = run.done == (set(now.stages) <= {"finished"}) and run.start() == allowed
        demand(is_right, "Progress leaves the rule", (instance, moves, now))
        following = [(pickle.dumps(run), started, failures)]
        endings: list[Stage] = ["finished", "waiting"] if failures else ["finished"]
        for step, new in product(range(len(plan)), endings):
            if now.stages[step] == "in flight":
                run = pickle.loads(saved)
                (run.finish if new == "finished" else run.fail)(moves[step].item)
                after = with_stage(plan, now, step, new)
                following.append((pickle.dumps(run), after, failures - (new == "waiting")))
        unexplored += [each for each in following if each not in seen]
        seen.update(following)
    return len(seen)


def _plans(most_moves: int, begun: Trips = ()) -> Iterator[Trips]:
    """All that begin so. Items and warehouses are numbered in the order in which they come up."""
    yield begun
    place = {item: there for item, _, there in begun}
    named = len({vertex for _, *ends in begun for vertex in ends})
    for item, here, there in product(range(len(place) + 1), *[range(WAREHOUSES)] * 2):
        is_in_order = here <= named and there <= max(named, here + 1)
        if len(begun) < most_moves and is_in_order and there != here == place.get(item, here):
            yield from _plans(most_moves, (*begun, (item, here, there)))


def _cases(trips: Trips) -> Iterator[tuple[Instance, Plan]]:
    """Leaves out those in which the plan does not hold, as when an item leaves its target."""
    roomy = _instance(trips, UNIT_NEEDS, spare=len(trips))
    ids = roomy.item_ids
    groups = [(ids[0], ids[-1])] if len(ids) > 1 else []
    apart = Instance(roomy.warehouses, roomy.items, apart=groups, allow_overfull=True)
    limited = ((apart if each.per_group else roomy).with_parallel(**vars(each)) for each in LIMITS)
    plan = [(item, there) for item, _, there in trips]
    for instance in _instance(trips, UNIT_NEEDS), _instance(trips, MIXED_NEEDS), apart, *limited:
        if is_plan(instance.cluster, [[move] for move in plan]):
            yield instance, plan


def _instance(trips: Trips, needs: Sequence[dict[str, int]], spare: int = 0) -> Instance:
    source = {item: here for item, here, _ in reversed(trips)}
    place, capacities = dict(source), [dict.fromkeys(needs[0], 0) for _ in range(WAREHOUSES)]
    for item, _, there in trips:
        place[item] = there
        for resource in filter(needs[item].__getitem__, needs[item]):
            load = sum(needs[other][resource] for other in place if place[other] == there)
            capacities[there][resource] = max(capacities[there][resource], load + spare)
    warehouses = [Warehouse(str(v), capacities=each) for v, each in enumerate(capacities)]
    items = [Item(str(i), str(source[i]), str(place[i]), needs=needs[i]) for i in sorted(place)]
    return Instance(warehouses, items, allow_overfull=True).with_via("*")
