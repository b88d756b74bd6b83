"""Which instances have traces, and the network of the paper that such an instance amounts to."""

from typing import NamedTuple

from reallocation_spec.network import Network, unit_network

from ...data.columns import free_space, pick
from ...data.text.quoting import listing
from ...instance import Instance
from ...planner.methods.linear.unit_case import places_for_equal_items
from ...planner.methods.reduction import moving_part


class NamedNetwork(NamedTuple):
    """`network` has unit sizes and no loops: items that stay put have lowered its capacities."""

    network: Network
    warehouses: tuple[str, ...]
    items: tuple[str, ...]


def out_of_scope(instance: Instance) -> str | None:
    """Return why the instance has no trace, or None if it has one."""
    problem, edges = moving_part(instance.cluster)
    one_of_each_size = dict(zip(problem.needs, edges, strict=True)).values()
    sizes = (instance.items[edge].needs.values() for edge in one_of_each_size)
    free_at_the_start = problem.room_with(problem.source).get(0, ())
    features = {
        "several resources": len(instance.resources) > 1,
        "a moving item whose size is not 1": any(set(size) != {1} for size in sizes),
        "an item that may park": any(problem.via),
        "items kept apart": instance.apart,
        "an overfull start": min(free_at_the_start, default=0) < 0,
        "moves in parallel": instance.parallel is not None,
    }
    if beyond := listing(words for words, present in features.items() if present):
        return f"a trace is for unit sizes and direct moves, and this instance has {beyond}"
    return None


def named_network(instance: Instance) -> NamedNetwork:
    """Return the paper's network for an instance that is not `out_of_scope`."""
    problem, edges = moving_part(instance.cluster)
    places = places_for_equal_items(problem)
    assert places is not None
    network = unit_network(places, problem.source, problem.target)
    return NamedNetwork(network, instance.warehouse_ids, pick(instance.item_ids, edges))


def fits_at_the_end(network: Network) -> bool:
    """Return whether the items fit at their targets: the half of the Vacancy Rule left to check."""
    return min(free_space(network.capacity, network.target, 1), default=0) >= 0
