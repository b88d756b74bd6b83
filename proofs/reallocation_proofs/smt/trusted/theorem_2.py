"""The statements about the kernel: for each claim, what must be true of every call.

A run is one call of `__init__`, one of `link` for each edge, and calls of `step` until it returns
DONE or STUCK. P is the list of edges `path[lo:hi]`.

The statements need a little memory beside the kernel's own, such as where each item is. How that
is kept need not be trusted, since the goals say how each part must start and change.
"""

from collections.abc import Callable, Iterator, Sequence
from copy import copy
from typing import Any, NamedTuple, Protocol

from reallocation_core.source import Array, Machine
from reallocation_spec.certificates import is_deadlock
from reallocation_spec.network import Network, all_delivered, can_move, move, within_capacity
from reallocation_spec.theorems import is_sealed
from reallocation_spec.words import exists, forall, tally

from . import executor
from .guard import DONE, MOVE, NEXT_SEARCH, ROTATE, SCAN, STUCK

_UNSCANNED, _ON_PATH = 0, 1


class State(Protocol):
    kernel: Machine
    place: Array  # where each item is
    status: Array  # for each edge: unscanned, on P, or anything else
    linked: int  # calls of `link` so far
    steps: int  # cases (I)-(III) so far
    searches: int  # cases (IV) so far


class Call(NamedTuple):
    """One call of `link` or `step`. `case` is what `step` returned, or None for `link`."""

    network: Network
    before: State
    after: State
    case: int | None


Goals = Iterator[tuple[str, Callable[[], bool]]]
"""Each goal's name and statement."""


def capacity_never_exceeded(call: Call) -> Goals:
    """Case (II) adds one legal Move to `order`. Nothing else changes `order`, or moves an item."""
    network, before, after, case = call
    old, new = before.kernel, after.kernel
    expected = copy(before.place)
    if case == MOVE:
        edge = new.order[old.done]
        there = network.target[edge]
        move(expected, edge, there)
        yield "legal Move", lambda: can_move(network, before.place, edge, there)
    yield "no other Move", lambda: _agree(network.edges, after.place, expected)
    yield "no overflow", lambda: within_capacity(network, after.place)
    yield "order grows by it", lambda: new.done == old.done + (1 if case == MOVE else 0)
    yield "order stays", lambda: _agree(range(old.done), new.order, old.order)


def each_edge_scanned_once(call: Call) -> Goals:
    """Case (I) puts on P an edge that was unscanned, and no edge becomes unscanned again."""
    network, before, after, case = call

    def was_scanned(edge: int) -> bool:
        return before.status[edge] != _UNSCANNED

    def is_scanned(edge: int) -> bool:
        return after.status[edge] != _UNSCANNED

    def stays_scanned(edge: int) -> bool:
        return not was_scanned(edge) or is_scanned(edge)

    def newly_scanned(edge: int) -> bool:
        return edge in network.edges and not was_scanned(edge) and is_scanned(edge)

    yield "stays scanned", lambda: forall(network.edges, stays_scanned)
    if case == SCAN:
        yield "newly scanned", lambda: newly_scanned(after.kernel.path[after.kernel.hi - 1])


def case_three_yields_cycle(call: Call) -> Goals:
    if call.case == ROTATE:
        yield "P is a cycle", lambda: _is_cycle(call.network, call.before.kernel)


def at_most_3m_steps(call: Call) -> Goals:
    """That each step is of constant cost is the guard's part, and that of `is_small` below."""
    network, before, after, case = call
    steps = before.steps + (1 if case in (SCAN, MOVE, ROTATE) else 0)
    searches = before.searches + (1 if case == NEXT_SEARCH else 0)
    yield "few steps", lambda: steps == after.steps <= 3 * len(network.source)
    yield "few searches", lambda: searches == after.searches <= network.vertex_count


def plan_is_complete(call: Call) -> Goals:
    network, _, after, case = call
    if case == DONE:
        kernel = after.kernel
        yield "all delivered", lambda: all_delivered(network, after.place)
        yield "order has m Moves", lambda: len(kernel.order) == kernel.done == len(network.source)


def theorem_1_sufficient(call: Call) -> Goals:
    """A stuck run shows that (b) fails, and P is a deadlock. So under (a) and (b), it is DONE."""
    network, _, after, case = call
    if case != STUCK:
        return

    def listed(edge: int) -> bool:
        return after.status[edge] == _ON_PATH

    def agrees(edge: int) -> bool:
        return listed(edge) == _is_on_path(after.kernel, edge)

    enters = tally(network.edges, lambda e: network.target[e], lambda e: 1 if listed(e) else 0)
    yield "sealed", lambda: is_sealed(network, lambda v: enters[v] > 0)
    yield "deadlock", lambda: is_deadlock(network, listed, direct=True)
    yield "P is a cycle", lambda: _is_cycle(network, after.kernel)
    yield "P lists it", lambda: forall(network.edges, agrees)


STATEMENTS = (
    capacity_never_exceeded,
    each_edge_scanned_once,
    case_three_yields_cycle,
    at_most_3m_steps,
    plan_is_complete,
    theorem_1_sufficient,
)
"""Each has the name of its claim."""

INDICES = "no_index_out_of_range"
"""The seventh claim. The executor collects its goals, and every other claim builds on it."""

BUILDS_ON = {
    "plan_is_complete": ("capacity_never_exceeded", "at_most_3m_steps"),
    "theorem_1_sufficient": ("capacity_never_exceeded", "at_most_3m_steps", "plan_is_complete"),
}


def at_the_start(network: Network, state: State) -> Goals:
    """After `__init__`. Every claim rests on these."""
    yield "counters start", lambda: 0 == state.linked == state.steps == state.searches
    yield "run links every edge", lambda: len(state.kernel.source) == len(network.source)
    yield "order is empty", lambda: state.kernel.done == 0
    yield "all at home", lambda: _agree(network.edges, state.place, network.source)


def links_are_counted(call: Call) -> bool:
    """The induction uses `linked` to tell which of the two loops of `run` it is in."""
    return call.after.linked == call.before.linked + (1 if call.case is None else 0)


def is_small(network: Network, kernel: Machine, top: int) -> bool:
    """No number or array outgrows the input, where `top` is any bound on the capacities.

    Python's integers have no limit, so without this a step need not take constant time.
    """

    def within(value: Any, bound: int) -> bool:
        if not isinstance(value, executor.Array):
            return bool(-bound <= value <= bound)
        cells: Any = value
        return len(cells) <= bound and forall(range(len(cells)), lambda i: within(cells[i], bound))

    size = top + 4 * (network.vertex_count + len(network.source) + 1)
    is_bound = top >= 0 and forall(network.vertices, lambda v: within(network.capacity[v], top))
    return not is_bound or all(within(value, size) for value in vars(kernel).values())


def _is_cycle(network: Network, kernel: Machine) -> bool:
    """P has edges, all different, and each ends where the next begins, round to the first."""
    path, lo, hi = kernel.path, kernel.lo, kernel.hi

    def fits(i: int) -> bool:
        edge = path[i]
        following = path[i + 1 if i + 1 < hi else lo]
        return (
            edge in network.edges
            and network.target[edge] == network.source[following]
            and forall(range(lo, i), lambda j: path[j] != edge)
        )

    return 0 <= lo < hi <= len(path) and forall(range(lo, hi), fits)


def _is_on_path(kernel: Machine, edge: int) -> bool:
    return exists(range(kernel.lo, kernel.hi), lambda i: kernel.path[i] == edge)


def _agree(cells: range, one: Sequence[int], other: Sequence[int]) -> bool:
    return forall(cells, lambda i: one[i] == other[i])
