"""The right and the wrong steps on which a student's contract is judged.

A right step is one that the kernel takes. A wrong step starts from a state that the kernel
reaches, applies a case without testing its condition, and breaks the property that the exercise
states. At any other step the contract may say what it likes, so it may ask for more.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from crosshair.tracers import NoTracing

from reallocation_core import kernel
from reallocation_core.ghost import UNSCANNED, Run, Step
from reallocation_core.source import source_kernel
from reallocation_spec.network import Network, vacancy_rule
from reallocation_spec.rules import State

_RULES = {kernel.SCAN: "I", kernel.MOVE: "II", kernel.ROTATE: "III"}


class Call(NamedTuple):
    """A step, as the arguments of a student's contract."""

    network: Network
    before: State
    rule: str
    edge: int
    after: State


def _rescans(network: Network, state: State) -> Iterator[Call]:
    for edge in network.edges:
        if network.source[edge] == state.pointer and edge not in state.unscanned:
            after = State(state.place, state.unscanned, (*state.path, edge), network.target[edge])
            yield Call(network, state, "I", edge, after)


def _overflows(network: Network, state: State) -> Iterator[Call]:
    if state.path:
        edge, place = state.path[-1], list(state.place)
        there = place[edge] = network.target[edge]
        if place.count(there) > network.capacity[there]:
            after = State(tuple(place), state.unscanned, state.path[:-1], network.source[edge])
            yield Call(network, state, "II", edge, after)


def _turns_of_no_cycle(network: Network, state: State) -> Iterator[Call]:
    if _is_open(network, state):
        edge = state.path[-1]
        after = State(state.place, state.unscanned, (edge, *state.path[:-1]), network.source[edge])
        yield Call(network, state, "III", edge, after)


def _is_open(network: Network, state: State) -> bool:
    """Return whether P ends at another warehouse than where it begins."""
    return bool(state.path) and network.source[state.path[0]] != state.pointer


class Mistake(NamedTuple):
    """What a wrong step does, in words, and all such steps from a state."""

    words: str
    steps_from: Callable[[Network, State], Iterator[Call]]

    def steps(self, network: Network) -> Iterator[Call]:
        for before, _, _ in _run(network):
            yield from self.steps_from(network, before)


MISTAKES = {
    "each_edge_scanned_once": Mistake("scans an item that was scanned before", _rescans),
    "capacity_never_exceeded": Mistake("moves an item into a full warehouse", _overflows),
    "case_three_yields_cycle": Mistake("turns a P that is no cycle", _turns_of_no_cycle),
}


def right_steps(network: Network) -> Iterator[Call]:
    """Yield the kernel's steps of cases (I)-(III). Without the Vacancy Rule, none is promised."""
    if vacancy_rule(network):
        for before, step, after in _run(network):
            if step.case in _RULES:
                yield Call(network, before, _RULES[step.case], step.edge, after)


def _run(network: Network) -> Iterator[tuple[State, Step, State]]:
    """Yield each step between its two states, until the kernel ends or turns what is no cycle."""
    run = Run(network, source_kernel(), lambda length, value: [value] * length, list)
    for _ in network.edges:
        run.link()
    before = _state(run)
    while True:
        step, after = run.step(), _state(run)
        yield before, step, after
        if step.case >= kernel.STUCK or (step.case == kernel.ROTATE and _is_open(network, before)):
            return
        before = after


def _state(run: Run) -> State:
    """No capacity is in it, so CrossHair need not trace this, which would be slow."""
    with NoTracing():  # type: ignore[no-untyped-call]
        machine = run.kernel
        unscanned = frozenset(e for e in run.network.edges if run.status[e] == UNSCANNED)
        path = tuple(machine.path[machine.lo : machine.hi])
        return State(tuple(run.place), unscanned, path, machine.pointer)
