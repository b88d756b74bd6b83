"""The kernel's contracts, for hypothesis:

    pytest --pyargs reallocation_proofs.hypothesis_checks

Each test runs the kernel's source on seeded random networks. On a wrong kernel it fails, and shows
a small network that breaks the contract. This is testing: it says nothing of other networks.
`crosshair_checks` is its twin, which takes fewer graphs and every capacity.
"""

from collections import Counter
from collections.abc import Callable
from itertools import pairwise
from typing import TypeVar

from hypothesis import HealthCheck, Phase, given, settings, strategies

from reallocation_core import contracts
from reallocation_core.checked import checked_steps, new_run
from reallocation_core.ghost import Run, Step
from reallocation_core.kernel import ROTATE, STUCK
from reallocation_core.source import MachineType
from reallocation_spec.network import Network, unit_network

from .crosshair_checks import first_fault
from .outcome import demand

Example = TypeVar("Example")


@strategies.composite
def networks(draw: strategies.DrawFn, most_items: int = 20) -> Network:
    """Draw a network that the kernel may be given: items along closed walks, with little room.

    A closed walk through full warehouses is what leads to case (III), and to a deadlock.
    """
    vertices = range(draw(strategies.integers(2, 6)))
    vertex = strategies.sampled_from(vertices)
    walks = draw(strategies.lists(strategies.lists(vertex, min_size=2), min_size=1, max_size=3))
    edges = [edge for walk in walks for edge in pairwise([*walk, walk[0]])]
    edges += draw(strategies.lists(strategies.tuples(vertex, vertex), max_size=2))
    edges = draw(strategies.permutations([(s, t) for s, t in edges if s != t][:most_items]))
    source, target = [s for s, _ in edges], [t for _, t in edges]
    spare = draw(strategies.lists(vertex, max_size=2))
    capacity = [max(source.count(v), target.count(v)) + spare.count(v) for v in vertices]
    return unit_network(capacity, source, target)


def seeded(examples: int, shrink: bool = True) -> settings:
    """Settings under which every run tries the same examples."""
    return settings(
        max_examples=examples,
        derandomize=True,
        database=None,
        deadline=None,
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
        phases=[Phase.generate, Phase.shrink] if shrink else [Phase.generate],
    )


def _check(network: Network, contract: Callable[[Run, Step], bool]) -> None:
    fault = first_fault(network, [contract])
    assert fault is None, fault


@settings(seeded(200), report_multiple_bugs=True)
@given(networks())
def test_capacity_never_exceeded(network: Network) -> None:
    """No Move overfills the warehouse that takes the item."""
    _check(network, contracts.capacity_never_exceeded)


@settings(seeded(200), report_multiple_bugs=True)
@given(networks())
def test_each_edge_scanned_once(network: Network) -> None:
    """Case (I) never walks along an edge for a second time."""
    _check(network, contracts.each_edge_scanned_once)


@settings(seeded(200), report_multiple_bugs=True)
@given(networks())
def test_case_three_yields_cycle(network: Network) -> None:
    """Whenever case (III) applies, the path ends where it begins."""
    _check(network, contracts.case_three_yields_cycle)


def test_every_contract_holds() -> None:
    """The three above, the other contracts, and the invariant."""
    contracts_hold(deep=False)


def contracts_hold(deep: bool, kernel: MachineType | None = None, shrink: bool = True) -> str:
    """Check every contract and the invariant, for `realloc prove`. Return what was covered."""
    cases: Counter[int] = Counter()

    def holds(network: Network) -> None:
        cases.update(step.case for step in checked_steps(new_run(network, kernel)))

    count = for_all(networks(20), seeded(1000 if deep else 300, shrink), holds)
    return f"{count:,} tight networks of up to 20 items, with {reached(cases)}"


def for_all(
    examples: strategies.SearchStrategy[Example], how: settings, holds: Callable[[Example], None]
) -> int:
    """Call `holds` on each example, and return how many there were."""
    count = 0

    @how
    @given(examples)
    def each(example: Example) -> None:
        nonlocal count
        count += 1
        holds(example)

    each()
    return count


def reached(cases: Counter[int]) -> str:
    """Say how often the hard cases came up. A test that never met them has shown too little."""
    demand(bool(cases[ROTATE] and cases[STUCK]), "case (III) or stuck was never reached", cases)
    return f"{cases[ROTATE]:,} rotations and {cases[STUCK]:,} stuck runs"
