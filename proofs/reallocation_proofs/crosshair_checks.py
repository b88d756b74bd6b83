"""The kernel's contracts, for CrossHair's own command:

    crosshair check reallocation_proofs.crosshair_checks --report_all

Each check runs the kernel's source on a few small graphs, with any capacities at all. On the
right kernel, each is "Confirmed over all paths". On a wrong one, CrossHair exits with 1 and shows
a call that goes wrong. This is a bounded check: it says nothing of other graphs.

To have them checked as you edit the kernel, install the checkout with `pip install -e`, and run

    crosshair watch proofs/reallocation_proofs/crosshair_checks.py impl/reallocation_core/kernel.py
"""

# By default CrossHair gives up after a few paths, and then exits with 0.
# crosshair: max_uninteresting_iterations=1000000 per_condition_timeout=300 per_path_timeout=100

from collections.abc import Callable, Sequence
from enum import Enum

from icontract import ensure, require

from reallocation_core import contracts
from reallocation_core.checked import new_run
from reallocation_core.ghost import Run, Step
from reallocation_core.kernel import DONE, STUCK
from reallocation_core.precondition import precondition
from reallocation_core.source import MachineType, source_kernel
from reallocation_spec.network import Network, unit_network

KERNEL = source_kernel()


class Shape(Enum):
    """Items among four warehouses. "ab" is an item that must go from a to b."""

    TRAP = "ab ba ca"  # moving the third item first would leave a deadlock
    RING = "ab bc ca"  # case (III) turns until it finds a free place, or is stuck
    FIGURE_OF_EIGHT = "bc cb ab ba"  # a turn may stop at an edge that is still unscanned
    TWO_SWAPS = "ab ba cd dc"  # a second search begins after the first has moved items
    PARALLEL = "ab ab ba"


def network(shape: Shape, a: int, b: int, c: int, d: int) -> Network:
    """The shape, with these four capacities."""
    items = shape.value.split()
    source = ["abcd".index(item[0]) for item in items]
    target = ["abcd".index(item[1]) for item in items]
    return unit_network([a, b, c, d], source, target)


def first_fault(
    network: Network,
    checked: Sequence[Callable[[Run, Step], bool]],
    invariant: Sequence[Callable[[Run], bool]] = (),
    kernel: MachineType = KERNEL,
) -> str | None:
    """Run the kernel to its end, and say which of these contracts or clauses breaks first."""
    run = new_run(network, kernel)
    for _ in network.edges:
        run.link()
    most_steps = 3 * len(network.source) + network.vertex_count + 1
    for number in range(1, most_steps + 1):
        step = run.step()
        for contract in checked:
            if not contract(run, step):
                return f"{contract.__name__} breaks at step {number}"
        for clause in invariant:
            if not clause(run):
                return f"invariant {clause.__name__} breaks at step {number}"
        if step.case in (DONE, STUCK):
            return None
    return f"the run has not ended after {most_steps} steps"


@require(lambda shape, a, b, c, d: precondition(network(shape, a, b, c, d)))
@ensure(lambda result: result is None)
def capacity_never_exceeded(shape: Shape, a: int, b: int, c: int, d: int) -> str | None:
    """No Move overfills the warehouse that takes the item."""
    return first_fault(network(shape, a, b, c, d), [contracts.capacity_never_exceeded])


@require(lambda shape, a, b, c, d: precondition(network(shape, a, b, c, d)))
@ensure(lambda result: result is None)
def each_edge_scanned_once(shape: Shape, a: int, b: int, c: int, d: int) -> str | None:
    """Case (I) never walks along an edge for a second time."""
    return first_fault(network(shape, a, b, c, d), [contracts.each_edge_scanned_once])


@require(lambda shape, a, b, c, d: precondition(network(shape, a, b, c, d)))
@ensure(lambda result: result is None)
def case_three_yields_cycle(shape: Shape, a: int, b: int, c: int, d: int) -> str | None:
    """Whenever case (III) applies, the path ends where it begins."""
    return first_fault(network(shape, a, b, c, d), [contracts.case_three_yields_cycle])


@require(lambda shape, a, b, c, d: precondition(network(shape, a, b, c, d)))
@ensure(lambda result: result is None)
def every_contract_holds(shape: Shape, a: int, b: int, c: int, d: int) -> str | None:
    """The three above and the others, such as that every item is delivered."""
    return first_fault(network(shape, a, b, c, d), contracts.CONTRACTS)
