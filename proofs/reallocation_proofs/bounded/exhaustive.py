"""The spec's statements against each other and against the kernel, on every small network.

Each check returns what it covered, or raises `AssertionError` with a network.
"""

from collections.abc import Sequence
from itertools import chain, combinations

from reallocation_core.checked import new_run
from reallocation_core.kernel import NEXT_SEARCH
from reallocation_core.solve import order_edges
from reallocation_spec import rules, theorems
from reallocation_spec.brute_force import shortest_plan
from reallocation_spec.network import Network, all_delivered, within_capacity

from ..outcome import demand
from ..small import networks


def _covered(count: int, sizes: Sequence[tuple[int, int]]) -> str:
    bounds = ", or ".join(f"{n} vertices and up to {m} edges" for n, m in sizes)
    return f"all {count:,} networks with {bounds}, and at most one spare place in each warehouse"


def theorem_1_agrees(deep: bool) -> str:
    sizes = ((3, 5), (4, 3)) if deep else ((3, 4), (4, 3))
    every = [network for n, m in sizes for network in networks(n, m, vacancy_rule=False)]
    for network in every:
        a, b = theorems.condition_a(network), theorems.condition_b(network)
        verdicts = {
            "(a) and (b)": theorems.theorem_1(network),
            "(a) and (b')": a and theorems.condition_b_prime(network),
            "brute force": shortest_plan(network) is not None,
            "kernel": a and not order_edges(network.capacity, network.source, network.target).stuck,
        }
        demand(len(set(verdicts.values())) == 1, f"the verdicts differ: {verdicts}", network)
        demand(b != _has_sealed_set(network), "(b) and `is_sealed` disagree", network)
        demand(theorems.theorem_2(_counting_planner, network), "Theorem 2 fails", network)
    return _covered(len(every), sizes)


def _has_sealed_set(network: Network) -> bool:
    sizes = range(network.vertex_count + 1)
    subsets = chain.from_iterable(combinations(network.vertices, size) for size in sizes)
    return any(theorems.is_sealed(network, subset.__contains__) for subset in subsets)


def _counting_planner(network: Network) -> tuple[Sequence[int], int]:
    kernel, steps = new_run(network).kernel, 0
    for edge in network.edges:
        kernel.link(edge)
    while steps <= 4 * len(network.source) + network.vertex_count and kernel.step() <= NEXT_SEARCH:
        steps += 1
    return kernel.order, steps


def any_choice_works(deep: bool) -> str:
    sizes = ((3, 5), (4, 3)) if deep else ((3, 4), (4, 3))
    feasible = [each for n, m in sizes for each in networks(n, m) if theorems.theorem_1(each)]
    for network in feasible:
        _explore_rules(network)
    return _covered(len(feasible), sizes).replace("networks", "feasible networks")


def _explore_rules(network: Network) -> None:
    """Level by level, so that a run that never ends would show as one that is too long."""
    level = {rules.initial(network)}
    # Each edge takes (I), (II) and at most one (III), and may begin and end a search.
    for _ in range(5 * len(network.source) + 1):
        following = set()
        for state in level:
            demand(within_capacity(network, state.place), f"overflow in {state}", network)
            steps = list(rules.successors(network, state))
            finished = rules.is_final(state) and all_delivered(network, state.place)
            demand(bool(steps) or finished, f"no rule applies in {state}", network)
            if any(rule == "III" for rule, _ in steps):
                begins = network.source[state.path[0]]
                demand(begins == state.pointer, f"P is no cycle in {state}", network)
            following |= {after for _, after in steps}
        level = following
    demand(not level, "a run does not end", network)
