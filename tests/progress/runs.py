"""Random clusters with a plan, and random runs of them."""

from reallocation import Instance, Item, Move, Parallel, Warehouse, check


def planned_instance(random, most_moves=14):
    """Make random moves, and then an instance with little more room than they need."""
    hosts = [f"w{number}" for number in range(random.randint(2, 6))]
    source = {f"i{number}": random.choice(hosts) for number in range(random.randint(2, 10))}
    needs = {item: {r: random.choice([0, 1, 1, 2, 3]) for r in "ab"} for item in source}
    apart = [random.sample(sorted(source), 2) for _ in range(random.choice([0, 1, 4]))]
    capacity = {host: dict.fromkeys("ab", 0) for host in hosts}
    place, moves = dict(source), []
    visited = {item: {host} for item, host in source.items()}
    for _ in range(most_moves):
        item, there = random.choice(sorted(source)), random.choice(hosts)
        meets = any(place[other] == there for group in apart if item in group for other in group)
        if there in visited[item] or meets:
            continue
        moves.append(Move(item, place[item], there))
        place[item] = there
        visited[item].add(there)
        for resource in "ab":
            load = sum(needs[other][resource] for other in place if place[other] == there)
            capacity[there][resource] = max(capacity[there][resource], load + random.randint(0, 1))
    instance = Instance(
        [Warehouse(host, capacities=capacity[host]) for host in hosts],
        [Item(i, source[i], place[i], needs=needs[i], via=sorted(visited[i])) for i in source],
        len(moves),
        apart=[*{frozenset(group): group for group in apart}.values()],
        allow_overfull=True,
        parallel=Parallel(*random.choices([None, None, None, 1, 2, 3], k=5)),
    )
    assert check(instance, moves)
    return instance, moves


def numbered(instance, moves):
    items, hosts = instance.item_ids, instance.warehouse_ids
    return [(items.index(move.item), hosts.index(move.target)) for move in moves]
