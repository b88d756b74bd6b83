"""What is proved of each transition of the kernel, claim by claim.

Beside the kernel, a `Run` offers `place`, `status` and three counters. How it keeps them need not
be trusted: the goals below say how each must start and change.
"""

from collections.abc import Callable, Iterator, Sequence
from copy import copy
from typing import Any

from reallocation.core.ghost import ON_PATH, UNSCANNED, Machine, Run
from reallocation.core.invariant import path_degree
from reallocation.core.kernel import DONE, MOVE, NEXT_SEARCH, ROTATE, SCAN, STUCK
from reallocation_spec.certificates import is_deadlock
from reallocation_spec.network import Network, all_delivered, can_move, move, within_capacity
from reallocation_spec.theorems import is_sealed
from reallocation_spec.words import exists, forall

CAPACITY, ONCE = "capacity_never_exceeded", "each_edge_scanned_once"
CYCLE, STEPS = "case_three_yields_cycle", "at_most_3m_steps"
COMPLETE, SUFFICIENT = "plan_is_complete", "theorem_1_sufficient"

Goals = Iterator[tuple[str | None, str, Callable[[], bool]]]
"""Each goal's claim, name and statement. Every claim rests on a goal whose claim is None."""


def at_the_start(network: Network, run: Run) -> Goals:
    yield None, "counters start", lambda: 0 == run.linked == run.steps == run.searches
    yield None, "run links every edge", lambda: len(run.kernel.source) == len(network.source)
    yield CAPACITY, "order is empty", lambda: run.kernel.done == 0
    yield CAPACITY, "all at home", lambda: _agree(network.edges, run.place, network.source)


def of_a_call(network: Network, before: Run, after: Run, case: int | None) -> Goals:
    """`case` is what `step` returned, or None after `link`."""
    old, new, edges, m = before.kernel, after.kernel, network.edges, len(network.source)
    steps = before.steps + (case in (SCAN, MOVE, ROTATE))
    searches, place = before.searches + (case == NEXT_SEARCH), copy(before.place)

    def scans(edge: int) -> int:
        """1 if this call marks the edge as scanned; -1 if it takes the mark away."""
        return (before.status[edge] == UNSCANNED) - (after.status[edge] == UNSCANNED)

    def listed(edge: int) -> bool:
        return after.status[edge] == ON_PATH

    if case == MOVE:
        edge = new.order[old.done]
        move(place, edge, there := network.target[edge])
        yield CAPACITY, "legal Move", lambda: can_move(network, before.place, edge, there)
    yield CAPACITY, "no other Move", lambda: _agree(edges, after.place, place)
    yield CAPACITY, "no overflow", lambda: within_capacity(network, after.place)
    yield CAPACITY, "order grows by it", lambda: new.done == old.done + (case == MOVE)
    yield CAPACITY, "order stays", lambda: _agree(range(old.done), new.order, old.order)
    yield None, "links are counted", lambda: after.linked == before.linked + (case is None)
    yield STEPS, "few steps", lambda: steps == after.steps <= 3 * m
    yield STEPS, "few searches", lambda: searches == after.searches <= network.vertex_count
    yield ONCE, "stays scanned", lambda: forall(edges, lambda e: scans(e) >= 0)
    if case == SCAN:
        last = new.path[new.hi - 1]
        yield ONCE, "newly scanned", lambda: last in edges and scans(last) == 1
    if case == ROTATE:
        yield CYCLE, "P is a cycle", lambda: _is_cycle(network, old)
    if case == DONE:
        yield COMPLETE, "all delivered", lambda: all_delivered(network, after.place)
        yield COMPLETE, "order has m Moves", lambda: len(new.order) == new.done == m
    if case == STUCK:
        enters = path_degree(after, network.target)  # any set would do
        yield SUFFICIENT, "sealed", lambda: is_sealed(network, lambda v: enters[v] > 0)
        yield SUFFICIENT, "deadlock", lambda: is_deadlock(network, listed, direct=True)
        yield SUFFICIENT, "P is a cycle", lambda: _is_cycle(network, new)
        yield SUFFICIENT, "P lists it", lambda: forall(edges, lambda e: listed(e) == _on_p(new, e))


def is_small(network: Network, kernel: Machine, top: int) -> bool:
    """No number or array outgrows the input, where `top` bounds the capacities.

    Python's integers have no limit, so without this a step need not take constant time.
    """

    def within(value: Any, bound: int) -> bool:
        if not hasattr(value, "length"):
            return bool(0 - bound <= value <= bound)
        return len(value) <= bound and forall(range(len(value)), lambda i: within(value[i], bound))

    size = top + 4 * (network.vertex_count + len(network.source) + 1)
    given = top >= 0 and forall(network.vertices, lambda v: within(network.capacity[v], top))
    return not given or all(within(value, size) for value in vars(kernel).values())


def _is_cycle(network: Network, k: Machine) -> bool:
    """P has edges, all different, and each ends where the next begins, round to the first."""

    def fits(i: int) -> bool:
        edge, following = k.path[i], k.path[i + 1 if i + 1 < k.hi else k.lo]
        joined = edge in network.edges and network.target[edge] == network.source[following]
        return joined and forall(range(k.lo, i), lambda j: k.path[j] != edge)

    return 0 <= k.lo < k.hi <= len(k.path) and forall(range(k.lo, k.hi), fits)


def _on_p(k: Machine, edge: int) -> bool:
    return exists(range(k.lo, k.hi), lambda i: k.path[i] == edge)


def _agree(cells: range, one: Sequence[int], other: Sequence[int]) -> bool:
    return forall(cells, lambda i: one[i] == other[i])
