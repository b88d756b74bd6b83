"""The one door to the kernel: plain integers in, an order or a deadlock out."""

from array import array
from collections.abc import Sequence
from typing import Any, NamedTuple

from librt.vecs import vec
from mypy_extensions import i64

from reallocation_spec.network import unit_network

from . import kernel, vacancy
from .arrays import filled_vec

COMPILED = not kernel.__file__.endswith(".py")


class Ordering(NamedTuple):
    """Every edge in a safe order or, if `stuck`, the edges of one component without free space."""

    stuck: bool
    edges: Sequence[int]


def fits_at_the_end(capacity: Sequence[int], target: Sequence[int]) -> bool:
    """Items of size 1 fit at their targets. If they also fit now, that is the Vacancy Rule."""
    return vacancy.can_hold(vacancy.Warehouses(tuple(capacity), filled), as_array(target))


def order_edges(
    capacity: Sequence[int], source: Sequence[int], target: Sequence[int], *, checked: bool = False
) -> Ordering:
    """Run the kernel. The network must have no loops and keep the Vacancy Rule at unit sizes."""
    if checked:
        return _order_checked(capacity, source, target)
    # More than m places are as good as m, and m fits in 64 bits.
    if max(capacity, default=0) > len(source):
        capacity = [min(places, len(source)) for places in capacity]
    machine = kernel.Kernel(as_array(capacity), as_array(source), as_array(target), filled)
    if kernel.run(machine) == kernel.STUCK:
        return Ordering(True, list(machine.path[machine.lo : machine.hi]))
    return Ordering(False, array("q", bytes(machine.order) if COMPILED else machine.order))


def _order_checked(
    capacity: Sequence[int], source: Sequence[int], target: Sequence[int]
) -> Ordering:
    from .checked import checked_steps, new_run

    run = new_run(unit_network(capacity, source, target))
    if sum(step.case == kernel.STUCK for step in checked_steps(run)):
        return Ordering(True, run.kernel.path[run.kernel.lo : run.kernel.hi])
    return Ordering(False, array("q", run.kernel.order))


def as_array(values: Sequence[int]) -> Any:
    """The kernel is typed for `vec[i64]`; uncompiled, it runs faster on lists."""
    return vec[i64](array("q", values)) if COMPILED else list(values)


def filled(length: int, value: int) -> Any:
    return filled_vec(length, value) if COMPILED else [value] * length
