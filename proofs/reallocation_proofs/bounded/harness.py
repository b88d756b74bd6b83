"""The run of `crosshair_checks`, on any one graph and with the invariant too.

Importing CrossHair switches icontract off for the process, so only a worker may import this.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import cache, wraps

import icontract
from crosshair.core_and_libs import analyze_function, run_checkables
from crosshair.options import AnalysisKind, AnalysisOptionSet
from crosshair.statespace import AnalysisMessage, MessageType
from crosshair.tracers import NoTracing
from crosshair.util import CrossHairInternal

from reallocation_core.contracts import CONTRACTS
from reallocation_core.invariant import INVARIANT
from reallocation_core.precondition import precondition
from reallocation_core.source import load_kernel
from reallocation_spec.graph import Graph
from reallocation_spec.network import Network, unit_network

from ..crosshair_checks import first_fault
from ..outcome import Outcome

_OPTIONS = AnalysisOptionSet(
    analysis_kind=[AnalysisKind.icontract],
    per_condition_timeout=300,
    per_path_timeout=100,
    max_uninteresting_iterations=10**6,
    report_all=True,
)

_load = cache(load_kernel)


def _traced_if_needed(check: Callable[..., bool]) -> Callable[..., bool]:
    """The same check, which changes nothing, but quicker where it reads no unknown capacity.

    CrossHair's tracing slows all code many times over. Without it, arithmetic on an unknown raises.
    """

    @wraps(check)
    def quicker(*state: object) -> bool:
        with NoTracing(), suppress(CrossHairInternal):  # type: ignore[no-untyped-call]
            return check(*state)
        return check(*state)

    return quicker


_CHECKS = [*map(_traced_if_needed, CONTRACTS)], [*map(_traced_if_needed, INVARIANT)]


def _analyse(harness: Callable[..., object]) -> list[AnalysisMessage]:
    return run_checkables(analyze_function(harness, _OPTIONS))


def check_graph(text: str, graph: Graph) -> Outcome:
    """`graph` has at most four vertices."""
    kernel = _load(text)

    def network(*capacity: int) -> Network:
        return unit_network(capacity[: graph.vertex_count], graph.source, graph.target)

    @icontract.require(lambda a, b, c, d: precondition(network(a, b, c, d)))
    @icontract.ensure(lambda result: result is None)
    def capacities(a: int, b: int, c: int, d: int) -> str | None:
        return first_fault(network(a, b, c, d), *_CHECKS, kernel)

    @icontract.require(lambda a, b, c, d: precondition(network(a, b, c, d)))
    @icontract.ensure(lambda result: result is not None)
    def false_twin(a: int, b: int, c: int, d: int) -> str | None:
        return first_fault(network(a, b, c, d), *_CHECKS, kernel)

    messages = _analyse(capacities)
    said = f"source={graph.source} target={graph.target}: {'; '.join(m.message for m in messages)}"
    states = [message.state for message in messages]
    if {MessageType.POST_FAIL, MessageType.EXEC_ERR} & set(states):
        return Outcome("fails", said)
    if states != [MessageType.CONFIRMED]:
        return Outcome("unknown", said)
    if [message.state for message in _analyse(false_twin)] != [MessageType.POST_FAIL]:
        return Outcome("unknown", f"{said}, but the false twin was not refuted")
    return Outcome("holds", said)
