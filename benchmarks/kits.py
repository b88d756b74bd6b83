"""Measure the vectors and the strategies of `reallocation.testing` against the kernel's mutants.

    python benchmarks/kits.py [SEEDS]

Each mutant becomes a whole orderer, as a port would be. It is *wrong* if it raises, never ends or
answers wrongly on some instance of up to 12 items: a vector, a drawn one, or one of a search.
"""

import re
import sys
from collections.abc import Callable, Iterable
from itertools import chain, product
from random import Random

from hypothesis import Phase, given, seed, settings
from hypothesis.strategies import SearchStrategy

from reallocation import Instance
from reallocation.conformance import generate
from reallocation.conformance.cases import Scope, vector_cases
from reallocation.conformance.traces.scope import fits_at_the_end, named_network
from reallocation.testing import feasible_instances, infeasible_instances
from reallocation_core.source import kernel_source, load_module
from reallocation_proofs import small
from reallocation_proofs.mutation.equivalent import KERNEL
from reallocation_proofs.mutation.mutants import Mutant, mutants
from reallocation_spec.network import Network, is_plan, unit_network
from reallocation_spec.theorems import theorem_1

SEARCHED = 5_000

Question = tuple[Network, bool]
"""A network that the kernel takes, and whether it has a plan."""


def questions(instances: Iterable[Instance]) -> list[Question]:
    """Leave out what a port decides without the kernel: an overfull target, or too few moves."""
    networks = ((named_network(each).network, each.max_moves) for each in instances)
    return [
        (network, theorem_1(network))
        for network, limit in networks
        if fits_at_the_end(network) and (limit is None or limit >= len(network.source))
    ]


def judge_of(text: str) -> Callable[[Question], bool]:
    """Return a test of whether the kernel with this source answers a question wrongly."""
    try:
        module = load_module(re.sub(r"while (.*):", r"while next(fuel) and (\1):", text))
    except Exception:
        return lambda _: True

    def is_wrong(question: Question) -> bool:
        network, has_plan = question
        vars(module)["fuel"] = iter(range(1, 1000))  # a loop that uses it up raises
        columns = map(list, (network.capacity, network.source, network.target))
        try:
            kernel = module.Kernel(*columns, lambda length, value: [value] * length)
            if module.run(kernel) == module.STUCK:
                return has_plan
            order = kernel.order[: len(network.source)]
            return not is_plan(network, [(edge, network.target[edge]) for edge in order])
        except Exception:
            return True

    return is_wrong


def missed_by(kit: list[Question], candidates: Iterable[Mutant]) -> list[Mutant]:
    return [mutant for mutant in candidates if not any(map(judge_of(mutant.text), kit))]


def vectors() -> list[Question]:
    return questions(case.instance for case in vector_cases(Scope()))


def mirrors(kit: list[Question]) -> list[list[Question]]:
    """Return the kit as four ports see it, which read each of the two lists from either end."""

    def mirrored(network: Network, warehouses: int, items: int) -> Network:
        new = network.vertices[::warehouses]
        ends = ([new[v] for v in end[::items]] for end in (network.source, network.target))
        return unit_network(network.capacity[::warehouses], *ends)

    ways = product((1, -1), repeat=2)
    return [[(mirrored(network, *way), has_plan) for network, has_plan in kit] for way in ways]


def drawn(strategy: SearchStrategy[Instance], number: int) -> list[Question]:
    """Return what a test with Hypothesis's default settings gets on this seed."""
    instances: list[Instance] = []

    @seed(number)
    @settings(max_examples=100, database=None, deadline=None, phases=[Phase.generate])
    @given(strategy)
    def collect(instance: Instance) -> None:
        instances.append(instance)

    collect()
    return questions(instances)


def searched(count: int = SEARCHED) -> list[Question]:
    """Return every network of 3 warehouses and up to 4 items, and many of up to 12 items."""
    random, builders = (
        Random(0),
        (generate.tight, generate.feasible, generate.separate, generate.busy),
    )
    shapes = (generate.Shape(random.randint(2, 12), 12, staying=False) for _ in range(count))
    instances = (random.choice(builders)(random.randint, shape).instance() for shape in shapes)
    return [*((each, theorem_1(each)) for each in small.networks(3, 4)), *questions(instances)]


def main(seeds: int) -> None:
    everyone = mutants(kernel_source())
    strategies = feasible_instances(), infeasible_instances()
    draws = [list(chain(*(drawn(each, number) for each in strategies))) for number in range(seeds)]
    past_vectors = list(
        {mutant for kit in mirrors(vectors()) for mutant in missed_by(kit, everyone)}
    )
    right = missed_by([*chain(*draws), *searched()], past_vectors)
    wrong = [mutant for mutant in everyone if mutant not in right]
    deleted = sum(mutant.change.endswith("=> pass") for mutant in wrong)
    print(f"{len(everyone)} mutants: {len(wrong)} wrong, of which {deleted} delete a statement")
    for mutant in right:
        if not any(re.search(pattern, mutant.change) for pattern in KERNEL):
            print(f"  never wrong, though not listed as equivalent: {mutant.change}")

    escaped = [mutant for mutant in past_vectors if mutant not in right]
    print(f"the vectors catch {len(wrong) - len(escaped)} of {len(wrong)}, in all four mirrors")
    for mutant in escaped:
        print(f"  missed: {mutant.change}")

    misses = [mutant for draw in draws for mutant in missed_by(draw, wrong)]
    print(f"the strategies catch {len(wrong) - len(set(misses))} on each of {seeds} seeds")
    for mutant in dict.fromkeys(misses):
        print(f"  on {seeds - misses.count(mutant)} seeds: {mutant.change}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 50)
