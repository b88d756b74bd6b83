"""The run of the checked kernel, as a list of the states it went through."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from reallocation_spec.network import Network, free_space, vacancy_rule

from ..core.checked import checked_steps, new_run
from ..core.contracts import CONTRACTS
from ..core.ghost import MachineType, Run, Step
from ..core.invariant import INVARIANT, is_finished
from ..core.kernel import NEXT_SEARCH, ROTATE
from ..errors import ContractError


class State(NamedTuple):
    """The first `carried` edges of `path` were carried to the front by case (III).

    `cells`, `lo` and `first` are the kernel's own `path`, `lo` and `first`.
    """

    pointer: int | None
    root: int
    path: tuple[int, ...]
    carried: int
    moves: tuple[int, ...]
    free: tuple[int, ...]
    finished: tuple[bool, ...]
    unscanned: int
    measure: int
    steps: int
    search_has_moved: bool
    cells: tuple[int, ...] = ()
    lo: int = 0
    first: tuple[int, ...] = ()


class Event(NamedTuple):
    """The kernel's steps `first` to `last`, counted from 1, all of one case.

    `broke` names the contracts, then the clauses of the invariant, that a wrong kernel made false.
    """

    case: int
    edges: tuple[int, ...]
    before: State
    after: State
    first: int
    last: int
    broke: tuple[str, ...] = ()


class Trace(NamedTuple):
    """There are no events if the Vacancy Rule fails: the kernel does not take such a network."""

    start: State
    events: Sequence[Event]


def trace_of(network: Network, wrong_kernel: MachineType | None = None) -> Trace:
    """A wrong kernel's trace ends at the first step that fails a check. Ours would raise."""
    if not vacancy_rule(network):
        return Trace(at_rest(network), ())
    # `checked_steps` yields neither before the first step nor after a failed one; a twin run does.
    run, twin = new_run(network, wrong_kernel), new_run(network, wrong_kernel)
    for _ in network.edges:
        twin.link()
    start = _snapshot(twin)
    events: list[Event] = []

    def record(step: Step, stepped: Run, broke: tuple[str, ...] = ()) -> None:
        before, number = events[-1].after if events else start, len(events) + 1
        edges = (step.edge,) if step.edge >= 0 else ()
        events.append(Event(step.case, edges, before, _snapshot(stepped), number, number, broke))

    try:
        for step in checked_steps(run):
            record(step, run)
    except ContractError:
        if wrong_kernel is None:
            raise
        *_, step = (twin.step() for _ in range(len(events) + 1))
        record(step, twin, _false_checks(twin, step))
    return Trace(start, events)


def grouped(events: Sequence[Event]) -> list[Event]:
    """The paper's steps: a run of rotations is one case (III), and a run of (IV) is one too."""
    merged: list[Event] = []
    for (case, _), members in groupby(events, key=lambda event: (event.case, event.broke)):
        run = list(members)
        if case in (ROTATE, NEXT_SEARCH):
            edges = tuple(edge for event in run for edge in event.edges)
            run = [run[0]._replace(edges=edges, after=run[-1].after, last=run[-1].last)]
        merged += run
    return merged


def at_rest(network: Network, moves: Sequence[int] = ()) -> State:
    """The network after these moves, with no search under way."""
    place = [network.target[e] if e in moves else network.source[e] for e in network.edges]
    free = tuple(free_space(network, place, vertex) for vertex in network.vertices)
    waiting = len(place) - len(moves)
    finished = (False,) * network.vertex_count
    return State(None, 0, (), 0, tuple(moves), free, finished, waiting, 0, 0, False)


def _false_checks(run: Run, step: Step) -> tuple[str, ...]:
    contracts = (contract.__name__ for contract in CONTRACTS if not contract(run, step))
    return *contracts, *(clause.__name__ for clause in INVARIANT if not clause(run))


def _snapshot(run: Run) -> State:
    kernel, vertices = run.kernel, run.network.vertices
    return State(
        pointer=kernel.pointer if kernel.pointer in vertices else None,
        root=kernel.root,
        path=tuple(kernel.path[kernel.lo : kernel.hi]),
        carried=kernel.mid - kernel.lo,
        moves=tuple(kernel.order[: kernel.done]),
        free=tuple(kernel.free),
        finished=tuple(is_finished(run, vertex) for vertex in vertices),
        unscanned=run.unscanned,
        measure=run.measure(),
        steps=run.steps,
        search_has_moved=run.moved,
        cells=tuple(kernel.path),
        lo=kernel.lo,
        first=tuple(kernel.first),
    )
