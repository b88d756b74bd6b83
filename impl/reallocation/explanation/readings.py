"""The clauses of the invariant, each with the values that it speaks of in one state."""

from collections import Counter
from collections.abc import Callable
from inspect import getdoc
from typing import NamedTuple

from reallocation_core import invariant
from reallocation_core.ghost import Run

from ..data.text.quoting import counted
from .subject import Subject
from .trace import State
from .wording import series

Clause = Callable[[Run], bool]
Reading = Callable[[Subject, State], str]


class Described(NamedTuple):
    name: str
    statement: str


def clauses() -> list[Described]:
    """The whole invariant. The clauses that have a reading come first, in the same order."""
    ordered = dict.fromkeys([*_READINGS, *invariant.INVARIANT])
    return [Described(clause.__name__, getdoc(clause) or "") for clause in ordered]


def readings(subject: Subject, state: State) -> list[str]:
    return [read(subject, state) for read in _READINGS.values()]


def _capacity(subject: Subject, state: State) -> str:
    free = [f"{subject.warehouse(v)} {n:,}" for v, n in enumerate(state.free) if n != 0]
    return f"free: {series(free) or 'nowhere'}"


def _trail(subject: Subject, state: State) -> str:
    if not state.path:
        return "P is empty"
    start, end = subject.home(state.path[0]), subject.goal(state.path[-1])
    return f"{counted(len(state.path), 'edge')}, from {start} to {end}"


def _balance(subject: Subject, state: State) -> str:
    if state.pointer is None or not state.path:
        return "P is empty"
    enters = Counter(subject.network.target[e] for e in state.path)[state.pointer]
    leaves = Counter(subject.network.source[e] for e in state.path)[state.pointer]
    cycle = ", so P is a cycle" if enters == leaves else ""
    return f"at {subject.warehouse(state.pointer)}: {enters} in, {leaves} out{cycle}"


def _hole(subject: Subject, state: State) -> str:
    if not state.search_has_moved:
        return "this search has moved nothing yet"
    behind = (subject.network.source[e] for e in reversed(state.path[state.carried :]))
    free = (v for v in (state.pointer, *behind) if v is not None and state.free[v] > 0)
    return f"the nearest free place is in {subject.warehouse(next(free))}"


def _rotated(subject: Subject, state: State) -> str:
    return f"rotated: {series(map(subject.item, state.path[: state.carried])) or 'none'}"


def _budget(subject: Subject, state: State) -> str:
    return f"{state.steps} + {state.measure} ≤ {3 * len(subject.items)}"


def _counted(subject: Subject, state: State) -> str:
    return f"{state.unscanned} + {len(state.path)} + {len(state.moves)} = {len(subject.items)}"


def _delivered(subject: Subject, state: State) -> str:
    return f"arrivals at: {series(dict.fromkeys(map(subject.goal, state.moves))) or 'none'}"


def _swept(subject: Subject, state: State) -> str:
    searching = state.root in subject.network.vertices
    return f"root: {subject.warehouse(state.root)}" if searching else "every search has ended"


def _emitted(subject: Subject, state: State) -> str:
    return f"order: {series(map(subject.item, state.moves)) or 'empty'}"


_READINGS: dict[Clause, Reading] = {
    invariant.capacity: _capacity,
    invariant.balance: _balance,
    invariant.budget: _budget,
    invariant.hole: _hole,
    invariant.trail: _trail,
    invariant.counted: _counted,
    invariant.rotated: _rotated,
    invariant.delivered: _delivered,
    invariant.swept: _swept,
    invariant.emitted: _emitted,
}
