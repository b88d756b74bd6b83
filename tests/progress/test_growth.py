"""The work for each move does not grow with the plan. Work is lines of Python that are run."""

import sys
from collections import deque

import pytest

from reallocation import Instance, Item, Move, Progress


def roomy(ends, groups=(), **limits):
    """Item i goes between `ends[i]`, in this order. Each group lists numbers of items."""
    items = [Item(f"i{number}", *pair) for number, pair in enumerate(ends)]
    hosts = dict.fromkeys((host for pair in ends for host in pair), len(ends))
    apart = [[f"i{number}" for number in group] for group in groups]
    instance = Instance(hosts, items, apart=apart, allow_overfull=True).with_parallel(**limits)
    return instance, list(instance.item_ids)


def separate(count):
    return [(f"from{n}", f"to{n}") for n in range(count)]


def out_of_hub(count):
    return [("hub", f"to{n}") for n in range(count)]


def into_hub(count):
    return [(f"from{n}", "hub") for n in range(count)]


def through_hub(count):
    """Every item parks in the hub's one place."""
    items = [Item(f"i{n}", f"from{n}", f"to{n}", via=["hub"]) for n in range(count)]
    hosts = dict.fromkeys(["hub", *(host for pair in separate(count) for host in pair)], 1)
    return Instance(hosts, items), [Move(i.id, None, to) for i in items for to in ("hub", i.target)]


def hub_and_others(count):
    return [(f"from{n}" if n % 2 else "hub", f"to{n}") for n in range(count)]


def two_groups_in_turn(count):
    """Half of the items are in both groups, and wait while the rest keep one or the other full."""
    both = range(2, count // 2)
    groups = [[first, *both, *range(count // 2 + first, count, 2)] for first in (0, 1)]
    return roomy(separate(count), groups, per_group=1)


def hub_and_group_in_turn(count):
    """Likewise, half of the items leave the hub and are in the group."""
    both, alone = range(2, count // 2), [1, *range(count // 2, count, 2)]
    ends = [(f"from{n}" if n in alone else "hub", f"to{n}") for n in range(count)]
    return roomy(ends, [[*both, *alone]], per_group=1, per_source=1)


def apart_from_all(count):
    """The last item waits for all others to leave the hub. Each is a resource that it needs."""
    pairs = [(n, count) for n in range(count)]
    return roomy([*out_of_hub(count), ("last", "hub")], pairs, per_source=1)


SHAPES = {
    "one at a time": lambda n: roomy(separate(n), total=1),
    "all at once": lambda n: roomy(separate(n)),
    "out of a hub": lambda n: roomy(out_of_hub(n), per_source=1),
    "into a hub": lambda n: roomy(into_hub(n), per_target=1),
    "both ways at a hub": lambda n: roomy(out_of_hub(n) + into_hub(n), per_warehouse=1),
    "a hub under two limits": lambda n: roomy(hub_and_others(n), total=2, per_source=1),
    "one group": lambda n: roomy(separate(n), [range(n)], per_group=1, per_warehouse=1),
    "a hub with one place": through_hub,
    "two groups in turn": two_groups_in_turn,
    "a hub and a group in turn": hub_and_group_in_turn,
    "apart from all": apart_from_all,
}


def carry_out(instance, moves):
    """The oldest move ends first. Some fail once, and `start` is asked after every event."""
    run, flying, failed = Progress(instance, moves), deque(), set()
    while not run.done:
        flying += run.start()
        item = flying.popleft().item
        if item.endswith("7") and item not in failed:
            failed.add(item)
            run.fail(item)
        else:
            run.finish(item)


def lines_run(function, *arguments):
    count, before = 0, sys.gettrace()

    def counter(*_):
        nonlocal count
        count += 1
        return counter

    sys.settrace(counter)
    try:
        function(*arguments)
    finally:
        sys.settrace(before)
    return count


@pytest.mark.parametrize("shape", SHAPES)
def test_five_times_the_moves_take_five_times_the_work(shape):
    small, large = (lines_run(carry_out, *SHAPES[shape](count)) for count in (60, 300))
    assert large < 5.5 * small
