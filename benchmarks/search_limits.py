"""Where the search stops coping, and how few rounds it finds.

    python benchmarks/search_limits.py [--seeds 3] [--time-limit 3] [--rounds] [FAMILY ...]

Prints a Markdown table. A cell says how many of the seeded instances were settled within the
limit, which means a shortest plan or "infeasible"; after a plus, how many more got a plan that
may not be the shortest; and the median seconds. With --rounds, it gives for each instance the
rounds found, their lower bound and the seconds. All seconds are processor time, the limit too.
"""

import argparse
from collections import Counter
from collections.abc import Callable, Sequence
from importlib import import_module
from random import Random
from statistics import median
from time import process_time
from unittest.mock import patch

from reallocation import Instance, Item, Warehouse, plan

ITEMS_PER_WAREHOUSE = 5
LARGEST_SIZE = 100
COUNTS = (20, 80, 1_000, 10_000)


def rebalancing(count: int, seed: int, spare: int) -> Instance:
    """Every item moves, to a warehouse that is about to lose much, so loads stay about level.

    Each capacity is the larger of the first load and the last, plus `spare`.
    """
    random = Random(seed)
    vertices = range(max(4, count // ITEMS_PER_WAREHOUSE))
    sizes = sorted((random.randint(1, LARGEST_SIZE) for _ in range(count)), reverse=True)
    sources = [random.choice(vertices) for _ in sizes]
    first, last, items = [0] * len(vertices), [0] * len(vertices), []
    for source, size in zip(sources, sizes, strict=True):
        first[source] += size
    for number, (source, size) in enumerate(zip(sources, sizes, strict=True)):
        options = (v for v in random.sample(vertices, min(len(vertices), 30)) if v != source)
        target = min(options, key=lambda v: last[v] - first[v])
        last[target] += size
        items.append(Item(f"i{number}", f"w{source}", f"w{target}", size))
    return Instance([Warehouse(f"w{v}", max(first[v], last[v]) + spare) for v in vertices], items)


def closed_walk(count: int, seed: int) -> Instance:
    """Items of size 1 along a random closed walk, with one free place in each warehouse."""
    random, vertices = Random(seed), range(max(4, count // ITEMS_PER_WAREHOUSE))
    walk = [f"w{random.choice(vertices)}" for _ in range(count)]
    items = [Item(f"i{number}", walk[number - 1], walk[number]) for number in range(count)]
    random.shuffle(items)
    return Instance([Warehouse(name, held + 1) for name, held in Counter(walk).items()], items)


def with_spare_warehouse(count: int, seed: int) -> Instance:
    instance = rebalancing(count, seed, 10)
    spare = Warehouse("spare", 3 * LARGEST_SIZE)
    return Instance([*instance.warehouses, spare], instance.items).with_via("*")


def three_partition(count: int, seed: int) -> Instance:
    """The shape that makes the problem NP-complete. A plan exists, by construction.

    Small items go one way and large ones the other. There is room for exactly one large item, so
    the small ones must leave in threes that add up to it.
    """
    random, large = Random(seed), 10_000
    small = []
    for _ in range(count // 4):
        pair = [random.randint(large // 4 + 1, 3 * large // 8 - 1) for _ in range(2)]
        small += [*pair, large - sum(pair)]
    random.shuffle(small)
    items = [Item(f"small{n}", "A", "B", size) for n, size in enumerate(small)]
    items += [Item(f"large{n}", "B", "A", large) for n in range(count // 4)]
    return Instance([Warehouse("A", sum(small)), Warehouse("B", sum(small) + large)], items)


def apart_ring(count: int, seed: int) -> Instance:
    """One apart group in a ring, which is a deadlock."""
    random = Random(seed)
    items = [
        Item(f"i{k}", f"w{k}", f"w{(k + 1) % count}", random.randint(1, 9)) for k in range(count)
    ]
    warehouses = [Warehouse(f"w{k}", 20) for k in range(count)]
    return Instance(warehouses, items, apart=[[item.id for item in items]])


def many_resources(count: int, seed: int) -> Instance:
    """Two items that block each other in all of `count` resources, beside as many idle hosts."""
    random = Random(seed)
    needs = {f"r{k}": random.randint(1, 9) for k in range(count)}
    idle = [Warehouse(f"w{k}", "unlimited") for k in range(count)]
    items = [Item("x", "A", "B", needs), Item("y", "B", "A", needs)]
    return Instance([Warehouse("A", needs), Warehouse("B", needs), *idle], items)


def lopsided_swaps(count: int, seed: int, spare: int = 99) -> Instance:
    """Pairs that must swap and may park anywhere. Each host lacks one resource or the other."""
    random, warehouses, items = Random(seed), [], []
    for k in range(count):
        needs = {"cpu": random.randint(51, 99), "ram": random.randint(51, 99)}
        room = {"cpu": 200, "ram": 100} if k % 2 else {"cpu": 100, "ram": 200}
        warehouses.append(Warehouse(f"w{k}", room))
        items.append(Item(f"i{k}", f"w{k}", f"w{k ^ 1}", needs))
    warehouses.append(Warehouse("spare", {"cpu": spare, "ram": spare}))
    return Instance(warehouses, items).with_via("*")


FAMILIES: dict[str, Callable[[int, int], Instance]] = {
    "size-1": closed_walk,
    "spare-30": lambda count, seed: rebalancing(count, seed, 30),
    "spare-20": lambda count, seed: rebalancing(count, seed, 20),
    "spare-10": lambda count, seed: rebalancing(count, seed, 10),
    "parking": with_spare_warehouse,
    "3-partition": three_partition,
    "apart-ring": apart_ring,
    "resources": many_resources,
    "lopsided": lopsided_swaps,
    "lopsided-stuck": lambda count, seed: lopsided_swaps(count, seed, spare=0),
}


def settled_cell(instances: Sequence[Instance], time_limit: float) -> str:
    settled, unproven, seconds = 0, 0, []
    for instance in instances:
        started = process_time()
        answer = plan(instance, time_limit=time_limit)
        seconds.append(process_time() - started)
        if "may not be the shortest" in (answer.guarantee or ""):
            unproven += 1
        elif answer.verdict != "unknown":
            settled += 1
    return f"{settled}{f'+{unproven}' if unproven else ''}, {median(seconds):.2f} s"


def rounds_cell(instances: Sequence[Instance], time_limit: float) -> str:
    results = []
    for instance in instances:
        started = process_time()
        answer = plan(instance.with_parallel(), time_limit=time_limit)
        seconds = process_time() - started
        if answer.feasible:
            found = f"{answer.moves[-1].round} (at least {answer.fewest_rounds})"
        else:
            found = answer.verdict
        results.append(f"{found}, {seconds:.1f} s")
    return "; ".join(results)


def main() -> None:
    parser = argparse.ArgumentParser(description="Where the search stops coping.")
    parser.add_argument("families", nargs="*", metavar="FAMILY", help=", ".join(FAMILIES))
    parser.add_argument("--items", type=int, nargs="+", default=COUNTS)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--time-limit", type=float, default=3.0)
    parser.add_argument("--rounds", action="store_true")
    options = parser.parse_args()
    families = options.families or list(FAMILIES)
    if unknown := set(families) - set(FAMILIES):
        parser.error(f"no such family: {', '.join(sorted(unknown))}")
    import_module("ortools.sat.python.cp_model")  # so that no instance pays for the import
    cell = rounds_cell if options.rounds else settled_cell
    print(f"| Items | {' | '.join(families)} |\n|---:|{'---|' * len(families)}")
    for count in options.items:
        cells = (
            cell([FAMILIES[name](count, seed) for seed in range(options.seeds)], options.time_limit)
            for name in families
        )
        print(f"| {count:,} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    # So that other work on the machine does not decide which instances are settled.
    with patch("reallocation.planner.methods.job.monotonic", process_time):
        main()
