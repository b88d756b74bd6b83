"""A run as the list of the states that it went through, and how the kernel's is recorded."""

from collections.abc import Sequence
from inspect import getdoc
from typing import NamedTuple

from reallocation_core.checked import is_small, new_run
from reallocation_core.contracts import CONTRACTS
from reallocation_core.ghost import UNSCANNED, Run, Step
from reallocation_core.invariant import INVARIANT
from reallocation_core.kernel import DONE, NEXT_SEARCH, ROTATE, STUCK
from reallocation_core.source import kernel_source, load_kernel
from reallocation_spec.network import Network

from ..data.columns import free_space

BEGIN, HALT = DONE + 1, DONE + 2
"""Two more cases, which only a trace has: a search begins, and the trace gives no further step."""


class State(NamedTuple):
    """The first `carried` edges of `path` were carried to the front by case (III).

    `cells`, `lo` and `first` are the kernel's own `path`, `lo` and `first`.
    `false_clauses` names the clauses of its invariant that do not hold.
    """

    pointer: int | None
    root: int
    path: tuple[int, ...]
    carried: int
    moves: tuple[int, ...]
    free: tuple[int, ...]
    finished: tuple[bool, ...]
    unscanned: int
    steps: int
    search_has_moved: bool
    cells: tuple[int, ...] = ()
    lo: int = 0
    first: tuple[int, ...] = ()
    false_clauses: tuple[str, ...] = ()

    @property
    def measure(self) -> int:
        """The coins that are left."""
        return 3 * self.unscanned + 2 * (len(self.path) - self.carried) + self.carried


class Fault(NamedTuple):
    """The contract or rule that a step breaks, and a sentence about it."""

    name: str
    sentence: str


class Event(NamedTuple):
    """The single steps `first` to `last`, counted from 1, all of one case."""

    case: int
    edges: tuple[int, ...]
    before: State
    after: State
    first: int
    last: int
    fault: Fault | None = None


class Edit(NamedTuple):
    """A change to the kernel's text that makes it wrong."""

    old: str
    new: str


class Trace(NamedTuple):
    """A run up to its end or its first fault.

    `source` is the kernel's text, if a kernel ran. If another program did, `wrong_answer` is what
    `check` finds wrong with its answer.
    """

    start: State
    events: Sequence[Event]
    source: str | None = None
    edit: Edit | None = None
    wrong_answer: str | None = None


def trace_of(network: Network, edit: Edit | None = None) -> Trace:
    """Run the kernel, even without the Vacancy Rule, until it ends or breaks a contract.

    A false clause of the invariant is only recorded, so that the run shows what comes of it.
    """
    source = kernel_source().replace(*edit) if edit else kernel_source()
    run = new_run(network, load_kernel(source))
    if edit:
        run.kernel.path.append(-1)  # so a scan too many reaches its contract, not an IndexError
    for _ in network.edges:
        run.link()
    start = before = _snapshot(run)
    events: list[Event] = []
    while True:  # any run that is too long breaks `measure_falls`
        step, number = run.step(), len(events) + 1
        edges = (step.edge,) if step.edge >= 0 else ()
        after, fault = _snapshot(run), _fault(run, step)
        events.append(Event(step.case, edges, before, after, number, number, fault))
        if fault or step.case in (DONE, STUCK):
            return Trace(start, events, source, edit)
        before = after


def grouped(events: Sequence[Event]) -> list[Event]:
    """The paper's steps: a run of rotations is one case (III), and a run of (IV) is one too."""
    merged: list[Event] = []
    for event in events:
        if merged and merged[-1].case == event.case and _goes_on(event):
            edges = merged[-1].edges + event.edges
            merged[-1] = merged[-1]._replace(edges=edges, after=event.after, last=event.last)
        else:
            merged.append(event)
    return merged


def _goes_on(event: Event) -> bool:
    """A fault is a step of its own, and so is a rotation away from a free place."""
    here = event.before.pointer
    is_full = here is not None and event.before.free[here] < 1
    return not event.fault and (event.case == NEXT_SEARCH or (event.case == ROTATE and is_full))


def at_rest(network: Network, moves: Sequence[int] = ()) -> State:
    """The network after these moves, with no search under way."""
    place = [network.target[e] if e in moves else network.source[e] for e in network.edges]
    free = tuple(free_space(network.capacity, place, 1))
    waiting = len(place) - len(moves)
    finished = (False,) * network.vertex_count
    return State(None, 0, (), 0, tuple(moves), free, finished, waiting, 0, False)


def _fault(run: Run, step: Step) -> Fault | None:
    for contract in CONTRACTS:
        if not contract(run, step):
            return Fault(contract.__name__, f"The contract says: {getdoc(contract)}")
    kernel = run.kernel
    passed = (run.network.source[edge] for edge in kernel.path[kernel.lo : kernel.hi])
    if step.case == STUCK and any(kernel.free[vertex] > 0 for vertex in passed):
        return Fault("theorem_1_sufficient", "The kernel gives up, though P passes a free place.")
    return None


def _snapshot(run: Run) -> State:
    network, kernel, vertices = run.network, run.kernel, run.network.vertices
    # The ghost knows what was scanned, even if a wrong kernel forgets.
    unfinished = {network.source[e] for e in network.edges if run.status[e] == UNSCANNED}
    clauses = INVARIANT if is_small(network) else ()  # only a page shows them
    return State(
        pointer=kernel.pointer if kernel.pointer in vertices else None,
        root=kernel.root,
        path=tuple(kernel.path[kernel.lo : kernel.hi]),
        carried=kernel.mid - kernel.lo,
        moves=tuple(kernel.order[: kernel.done]),
        free=tuple(kernel.free),
        finished=tuple(vertex not in unfinished for vertex in vertices),
        unscanned=run.status.count(UNSCANNED),
        steps=run.steps,
        search_has_moved=run.moved,
        cells=tuple(kernel.path),
        lo=kernel.lo,
        first=tuple(kernel.first),
        false_clauses=tuple(clause.__name__ for clause in clauses if not clause(run)),
    )
