"""The kernel under its contracts, at run time."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from reallocation_spec.network import Network

from .contracts import CONTRACTS
from .errors import ContractError
from .ghost import Run, Step
from .invariant import INVARIANT, QUADRATIC
from .kernel import DONE, STUCK
from .precondition import precondition
from .source import Array, MachineType, source_kernel

SMALL = 100
"""Up to this many vertices and this many edges, the whole invariant runs at every step."""

SWEEPS = 8
"""On larger networks, its linear-time clauses run about this often, which keeps the run linear."""


class _Cells(list[int]):
    """A list without Python's negative indices."""

    def __getitem__(self, index: Any) -> Any:
        if type(index) is not slice and index < 0:
            raise IndexError(index)
        return list.__getitem__(self, index)

    def __setitem__(self, index: Any, value: Any) -> None:
        self[index]
        super().__setitem__(index, value)


def new_run(network: Network, kernel: MachineType | None = None) -> Run:
    """A run on arrays that refuse a negative index. No edge is linked yet."""

    def filled(length: int, value: int) -> Array:
        return _Cells([value] * length)

    network = replace(network, source=_Cells(network.source), target=_Cells(network.target))
    return Run(network, kernel or source_kernel(), filled, _Cells)


def describe(run: Run) -> str:
    """The network and the state of the kernel, on one line."""

    def brief(values: Sequence[int]) -> str:
        return f"{list(values[:20])}{'' if len(values) <= 20 else f' ({len(values)} in all)'}"

    k, network = run.kernel, run.network
    return (
        f"capacity={brief(network.capacity)} source={brief(network.source)} "
        f"target={brief(network.target)} pointer={k.pointer} P={brief(k.path[k.lo : k.hi])} "
        f"free={brief(k.free)} first={brief(k.first)} order={brief(k.order[: k.done])}"
    )


def broken(name: str, run: Run, number: int) -> ContractError:
    """Steps are numbered from 1. Number 0 is all that comes before the first."""
    return ContractError(name, number, describe(run))


def checked_step(run: Run) -> Step:
    """One step, and then every contract. Raises `ContractError` for the first that is broken.

    This is a plain loop, not icontract's decorators. Those are skipped when threads share a
    context, and CrossHair drops a path on which they fail, so it would confirm a wrong kernel.
    """
    number = run.steps + run.searches + 1
    step = run.step()
    for contract in CONTRACTS:
        if not contract(run, step):
            raise broken(contract.__name__, run, number)
    return step


def is_small(network: Network) -> bool:
    return max(network.vertex_count, len(network.source)) <= SMALL


def checked_steps(run: Run) -> Iterator[Step]:
    """Link a new run's edges, then yield each step up to DONE or STUCK. Raises `ContractError`."""
    network = run.network
    if not precondition(network):
        raise broken("precondition", run, 0)
    small = is_small(network)
    clauses = [clause for clause in INVARIANT if small or clause not in QUADRATIC]
    interval = 1 if small else (3 * len(network.source) + network.vertex_count) // SWEEPS

    number = 0

    def check_invariant() -> None:
        for clause in clauses:
            if not clause(run):
                raise broken(f"invariant {clause.__name__}", run, number)

    try:
        for _ in network.edges:
            run.link()
        check_invariant()
        ended = False
        while not ended:
            number += 1
            step = checked_step(run)
            ended = step.case in (DONE, STUCK)
            if ended or number % interval == 0:
                check_invariant()
            yield step
    except IndexError as error:
        raise broken("no_index_out_of_range", run, number) from error
