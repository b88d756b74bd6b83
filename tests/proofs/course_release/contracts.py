"""Part 2: the three contracts. README.md says how they are graded.

Each is called after every step of cases (I), (II) and (III), and returns True if all is well.
Here warehouses and items are numbers from 0, and an item is also called an edge.

    network.capacity[w]    how many items fit in warehouse w
    network.source[e]      where item e starts
    network.target[e]      where it must end

    rule                   "I", "II" or "III"
    edge                   the item that was scanned, moved, or put at the front of P

`before` and `after` are the states on either side of the step:

    state.place[e]         where item e is; `place` is a tuple
    state.unscanned        the set of items that have never been scanned
    state.path             P, as a tuple of items
    state.pointer          the warehouse at which the pointer is

Our kernel turns P one item at a time, so one case (III) may be several steps here. Keep nothing
from one call to the next: the grader makes many runs, and all that you need is in the arguments.
"""

from reallocation_spec.network import Network
from reallocation_spec.rules import State


def each_edge_scanned_once(
    network: Network, before: State, rule: str, edge: int, after: State
) -> bool:
    """Exercise 2.1: case (I) never scans an item that has been scanned before."""
    return rule != "I" or len(after.unscanned) == len(before.unscanned) - 1


def capacity_never_exceeded(
    network: Network, before: State, rule: str, edge: int, after: State
) -> bool:
    """Exercise 2.2: after the step, no warehouse holds more items than its capacity."""
    there = network.target[edge]
    return after.place.count(there) <= network.capacity[there]


def case_three_yields_cycle(
    network: Network, before: State, rule: str, edge: int, after: State
) -> bool:
    """Exercise 2.3: whenever case (III) is applied, P was a cycle: it ended where it began."""
    return rule != "III" or network.source[before.path[0]] == before.pointer
