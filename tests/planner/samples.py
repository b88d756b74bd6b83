"""Instances for the planner's tests, and an oracle for them."""

from collections import Counter
from dataclasses import replace
from random import Random

from reallocation import Instance, Item, Parallel, Warehouse
from reallocation.planner.methods.reduction import moving_part
from reallocation_spec.brute_force import shortest_plan
from reallocation_spec.cluster_search import least_cost


def written(capacities, *items, max_moves=None):
    """`written("A3 B2", "A B", "B A 2 via C")`. The items are named 0, 1, ..."""
    warehouses = [Warehouse(word[0], int(word[1:])) for word in capacities.split()]
    parsed = []
    for number, item in enumerate(items):
        move, _, via = item.partition(" via ")
        source, target, *size = move.split()
        parsed.append(Item(str(number), source, target, int(*size or [1]), tuple(via.split())))
    return Instance(warehouses, parsed, max_moves)


def tight(
    seed, *, sizes=(1, 2, 3, 4), items=(3, 6), warehouses=(3, 4), via=0.5, spare=(0, 0, 1, 2)
):
    """Each capacity is the larger of the first load and the last, plus a little."""
    random = Random(seed)
    names = [f"w{v}" for v in range(random.randint(*warehouses))]
    first, last, chosen = dict.fromkeys(names, 0), dict.fromkeys(names, 0), []
    for number in range(random.randint(*items)):
        source, size = random.choice(names), random.choice(sizes)
        target = min(random.sample(names, 3), key=lambda v: (v == source, last[v] - first[v]))
        target = source if random.random() < 0.05 else target
        places = random.sample([*names, "*"], random.randint(1, 2)) * (random.random() < via)
        chosen.append(Item(f"i{number}", source, target, size, tuple(places)))
        first[source] += size
        last[target] += size
    room = [Warehouse(v, max(first[v], last[v]) + random.choice(spare)) for v in names]
    return Instance(room, chosen)


def cluster(seed, *, items=(3, 5), via=0.3):
    """Tight, with any of: a second resource, items kept apart, equal needs, an overfull start."""
    random = Random(seed)
    names = [f"w{v}" for v in range(random.randint(3, 4))]
    resources = random.choice([["cpu"], ["cpu", "ram"], ["cpu", "ram"]])
    sizes = random.choice([(1,), (2,), (0, 1), (0, 1, 2, 3), (1, 2, 3)])
    overfull = random.random() < 0.4
    first, last, chosen = Counter(), Counter(), []
    for number in range(random.randint(*items)):
        source, needs = random.choice(names), {r: random.choice(sizes) for r in resources}
        target = min(names, key=lambda v: (v == source, last[v, "cpu"] - first[v, "cpu"]))
        target = random.choice(names) if random.random() < 0.25 else target
        places = random.sample([*names, "*"], random.randint(1, 2)) * (random.random() < via)
        chosen.append(Item(f"i{number}", source, target, needs, tuple(places)))
        first.update({(source, r): amount for r, amount in needs.items()})
        last.update({(target, r): amount for r, amount in needs.items()})

    def capacity(slot):
        if overfull and random.random() < 0.4:
            return max(0, last[slot] - (random.random() < 0.2))
        return max(first[slot], last[slot]) + random.choice([0, 0, 1, 1, 2, 9])

    groups = [random.sample(chosen, random.choice([2, 2, 3])) for _ in range(random.randint(0, 2))]
    apart = [
        [item.id for item in group]
        for group in groups
        if overfull or len({item.source for item in group}) == len(group)
        if random.random() < 0.1 or len({item.target for item in group}) == len(group)
    ]
    room = [Warehouse(v, {r: capacity((v, r)) for r in resources}) for v in names]
    return Instance(room, chosen, apart=apart, allow_overfull=overfull)


def in_parallel(instance, seed):
    limits = [Parallel(), Parallel(), Parallel(2), Parallel(None, 1), Parallel(3, 2)][seed % 5]
    return instance.with_parallel(limits.total, limits.per_warehouse)


def changed(instance, warehouses, items, apart=None):
    return Instance(
        warehouses,
        items,
        instance.max_moves,
        apart=instance.apart if apart is None else apart,
        allow_overfull=instance.allow_overfull,
        parallel=instance.parallel,
    )


def least_cost_of(instance):
    """The fewest moves, then the fewest rounds, by the spec's search; None if there is no plan."""
    return least_cost(instance.cluster)


def cost(answer):
    return None if length(answer) is None else (len(answer.moves), answer.moves.round_count)


def problem_of(instance):
    return moving_part(instance.cluster)[0]


def least_moves(instance):
    """By the spec's breadth-first search; None if there is no plan."""
    plan = shortest_plan(instance.network)
    return None if plan is None else len(plan)


def length(answer):
    assert answer.verdict != "unknown", answer.reason
    return len(answer.moves) if answer.verdict == "feasible" else None


def shuffled(instance, seed):
    random = Random(seed)
    warehouses, items = list(instance.warehouses), list(instance.items)
    random.shuffle(warehouses)
    random.shuffle(items)
    return changed(instance, warehouses, items)


def backwards(instance):
    items = [replace(item, source=item.target, target=item.source) for item in instance.items]
    return changed(instance, instance.warehouses, items)


def three_partition(groups, *, via=()):
    """Hard for any search: the small items must leave A in threes that add up to a large one."""
    random, large, small = Random(groups), 10**6, []
    for _ in range(groups):
        pair = [random.randint(large // 4 + 1, 3 * large // 8 - 1) for _ in range(2)]
        small += [*pair, large - sum(pair)]
    random.shuffle(small)
    items = [Item(f"s{n}", "A", "B", size, via) for n, size in enumerate(small)]
    items += [Item(f"l{n}", "B", "A", large, via) for n in range(groups)]
    total = sum(small)
    room = [Warehouse("A", total), Warehouse("B", total + large), Warehouse("C", total)]
    return Instance(room, items)
