"""The run of the checked kernel, as a list of the states it went through."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from reallocation_spec.network import Network, free_space, vacancy_rule

from ..core.checked import checked_steps, new_run
from ..core.ghost import Run
from ..core.invariant import is_finished
from ..core.kernel import NEXT_SEARCH, ROTATE


class State(NamedTuple):
    """The first `carried` edges of `path` were carried to the front by case (III)."""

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


class Event(NamedTuple):
    """The kernel's steps `first` to `last`, counted from 1, all of one case."""

    case: int
    edges: tuple[int, ...]
    before: State
    after: State
    first: int
    last: int


class Trace(NamedTuple):
    """There are no events if the Vacancy Rule fails: the kernel does not take such a network."""

    start: State
    events: Sequence[Event]


def trace_of(network: Network) -> Trace:
    if not vacancy_rule(network):
        return Trace(at_rest(network), ())
    start = before = _snapshot(_linked(network))
    run, events = new_run(network), []
    for number, step in enumerate(checked_steps(run), start=1):
        edges, after = (step.edge,) if step.edge >= 0 else (), _snapshot(run)
        events.append(Event(step.case, edges, before, after, number, number))
        before = after
    return Trace(start, events)


def grouped(events: Sequence[Event]) -> list[Event]:
    """The paper's steps: a run of rotations is one case (III), and a run of (IV) is one too."""
    merged: list[Event] = []
    for case, members in groupby(events, key=lambda event: event.case):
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


def _linked(network: Network) -> Run:
    """`checked_steps` first yields after a step, so the state before it needs a run of its own."""
    run = new_run(network)
    for _ in network.edges:
        run.link()
    return run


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
    )
