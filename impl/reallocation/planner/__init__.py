"""From an instance to a checked answer."""

from collections.abc import Callable

from reallocation_spec.certificates import Deadlock, OverfullTarget, TooFewMoves
from reallocation_spec.network import load

from ..answer import Answer, Moves
from ..audit import check
from ..core.solve import order_edges
from ..errors import ContractError
from ..instance import Instance

__all__ = ["plan"]


def plan(
    instance: Instance,
    *,
    checked: bool = False,
    time_limit: float | None = None,
    progress: Callable[[str], None] | None = None,
) -> Answer:
    """A plan, or why none exists. Every answer has passed the spec's checker."""
    answer = _direct_unit(instance, checked)
    if (audit := check(instance, answer)).status == "wrong":
        raise ContractError("every answer passes the checker", audit.step or 0, audit.message)
    return answer


def _direct_unit(instance: Instance, checked: bool) -> Answer:
    network, names, items = instance.network, instance.warehouse_ids, instance.item_ids
    if set(network.size) - {1} or any(network.via):
        return Answer("unknown", reason="sizes and evacuation are not covered")
    final = load(network, network.target)
    for vertex in network.vertices:
        if final[vertex] > network.capacity[vertex]:
            return Answer("infeasible", certificate=OverfullTarget(names[vertex]))
    moving = [e for e in network.edges if network.source[e] != network.target[e]]
    capacity = list(network.capacity)
    for edge in network.edges:
        capacity[network.source[edge]] -= network.source[edge] == network.target[edge]
    source, target = [network.source[e] for e in moving], [network.target[e] for e in moving]
    stuck, edges = order_edges(capacity, source, target, checked=checked)
    ids = tuple(items[moving[e]] for e in edges)
    if stuck:
        return Answer("infeasible", certificate=Deadlock(ids))
    if network.max_moves is not None and len(moving) > network.max_moves:
        return Answer("infeasible", certificate=TooFewMoves[str](len(moving)))
    here, there = (names[source[e]] for e in edges), (names[target[e]] for e in edges)
    return Answer("feasible", Moves(ids, here, there))
