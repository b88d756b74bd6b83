"""The named postconditions of one step. Each takes constant time."""

from collections.abc import Callable

from .ghost import ON_PATH, UNSCANNED, Run, Step
from .kernel import DONE, MOVE, NEXT_SEARCH, ROTATE, SCAN, STUCK


def capacity_never_exceeded(run: Run, result: Step) -> bool:
    """After a Move, the warehouse that took the item is within its capacity."""
    if result.case != MOVE:
        return True
    there = run.network.target[result.edge]
    return run.load[there] <= run.network.capacity[there]


def each_edge_scanned_once(run: Run, result: Step) -> bool:
    """Case (I) takes an unscanned edge out of the pointer's vertex."""
    return result.case != SCAN or (
        result.status == UNSCANNED and run.network.source[result.edge] == result.pointer
    )


def case_three_yields_cycle(run: Run, result: Step) -> bool:
    """At case (III), and when stuck, P ends where it begins."""
    return result.case not in (ROTATE, STUCK) or (
        run.kernel.lo < run.kernel.hi and result.start == result.pointer
    )


def every_move_is_legal(run: Run, result: Step) -> bool:
    """Case (II) moves an edge of P, so one that has not moved yet, to the pointer's vertex."""
    return result.case != MOVE or (
        result.status == ON_PATH and run.network.target[result.edge] == result.pointer
    )


def measure_falls(run: Run, result: Step) -> bool:
    """Cases (I)-(III) lower the measure, so they number at most 3m; case (IV) at most n."""
    if result.case in (SCAN, MOVE, ROTATE):
        return 0 <= run.measure() < result.measure
    if result.case == NEXT_SEARCH:
        return run.measure() == result.measure and run.searches <= run.network.vertex_count
    return result.case in (STUCK, DONE)


def stuck_only_after_a_whole_turn(run: Run, result: Step) -> bool:
    """The kernel gives up only when case (III) has rotated every edge of P."""
    return result.case != STUCK or run.kernel.mid == run.kernel.hi


def every_item_delivered(run: Run, result: Step) -> bool:
    """At the end there has been one Move for each item."""
    return result.case != DONE or run.kernel.done == run.moves == len(run.network.source)


CONTRACTS: tuple[Callable[[Run, Step], bool], ...] = (
    capacity_never_exceeded,
    each_edge_scanned_once,
    case_three_yields_cycle,
    every_move_is_legal,
    measure_falls,
    stuck_only_after_a_whole_turn,
    every_item_delivered,
)
