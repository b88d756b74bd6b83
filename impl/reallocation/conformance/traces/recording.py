"""Our own kernel's run, written as a trace."""

from collections.abc import Iterator

from reallocation_core import kernel
from reallocation_core.solve import as_array, filled
from reallocation_spec.network import Network

from ...errors import InputError
from ...instance import Instance
from .replay import Step
from .scope import fits_at_the_end, named_network, out_of_scope


def trace_of(instance: Instance) -> list[dict[str, str]]:
    """The run that gives the moves of `plan`. If there is no plan, it is the run as far as it gets.

    Raises `InputError` unless the instance has unit sizes and direct moves.
    """
    if reason := out_of_scope(instance):
        raise InputError(f"there is no trace: {reason}")
    network, warehouses, items = named_network(instance)

    def written(step: Step) -> dict[str, str]:
        if step.rule == "search":
            return {"rule": step.rule, "warehouse": warehouses[step.subject]}
        if step.rule == "IV":
            return {"rule": step.rule}
        return {"rule": step.rule, "item": items[step.subject]}

    return list(map(written, _steps(network))) if fits_at_the_end(network) else []


def _steps(network: Network) -> Iterator[Step]:
    """The kernel also visits vertices that are finished, and turns P one edge at a time."""
    places = [min(room, len(network.source)) for room in network.capacity]  # to fit in 64 bits
    source, target = as_array(network.source), as_array(network.target)
    run = kernel.Kernel(as_array(places), source, target, filled)
    for edge in network.edges:
        run.link(edge)
    before = kernel.NEXT_SEARCH
    while (case := run.step()) <= kernel.NEXT_SEARCH:
        if before == kernel.ROTATE and case != kernel.ROTATE:
            yield Step("III", run.path[run.lo])
        if before == kernel.NEXT_SEARCH and case == kernel.SCAN:
            yield Step("search", run.root)
        if case == kernel.SCAN:
            yield Step("I", run.path[run.hi - 1])
        elif case == kernel.MOVE:
            yield Step("II", run.order[run.done - 1])
        elif case == kernel.NEXT_SEARCH and before != kernel.NEXT_SEARCH:
            yield Step("IV")
        before = case
