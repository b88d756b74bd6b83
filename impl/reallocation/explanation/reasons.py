"""Why one step keeps each of the three named contracts, and the count behind case (III)."""

from typing import NamedTuple

from ..core.kernel import MOVE, ROTATE, SCAN, STUCK
from .subject import Subject
from .trace import Event, State
from .wording import count


class Count(NamedTuple):
    """At the pointer's vertex: the edges of P out of it and into it, and the items moved there."""

    vertex: int
    leaving: list[int]
    entering: list[int]
    arrived: list[int]


def count_at_pointer(subject: Subject, state: State) -> Count:
    """P must not be empty."""
    source, target = subject.network.source, subject.network.target
    here = target[state.path[-1]]
    return Count(
        here,
        leaving=[edge for edge in state.path if source[edge] == here],
        entering=[edge for edge in state.path if target[edge] == here],
        arrived=[edge for edge in state.moves if target[edge] == here],
    )


def count_in_words(subject: Subject, state: State) -> str:
    """The pointer's vertex must be finished and full."""
    vertex, leaving, _, arrived = count_at_pointer(subject, state)
    here, capacity = subject.warehouse(vertex), subject.network.capacity[vertex]
    return (
        f"{here} holds {len(leaving)} leaving along P + {len(arrived)} arrived = {capacity}, its "
        f"capacity. Had P begun elsewhere, {len(leaving) + 1} entering + {len(arrived)} arrived "
        f"= {capacity + 1} would end in it."
    )


def reasons(subject: Subject, event: Event) -> dict[str, str]:
    """By the name of the contract."""
    return {
        "capacity_never_exceeded": _capacity(subject, event),
        "each_edge_scanned_once": _scanned_once(subject, event),
        "case_three_yields_cycle": _cycle(subject, event),
    }


def _capacity(subject: Subject, event: Event) -> str:
    if event.case != MOVE:
        return "No item moves, so nothing can overflow."
    (edge,) = event.edges
    there = subject.network.target[edge]
    capacity = subject.network.capacity[there]
    load = capacity - event.before.free[there]
    return (
        f"{subject.item(edge)} takes {subject.goal(edge)} from {load} to {count(load + 1, 'item')}"
        f", and its capacity is {capacity:,}. {subject.home(edge)} only loses an item."
    )


def _scanned_once(subject: Subject, event: Event) -> str:
    if event.case == SCAN:
        (edge,) = event.edges
        item, home = subject.item(edge), subject.home(edge)
        if event.after.first[subject.network.source[edge]] == edge:
            return f"{item} stays on the list of {home}, so it can be scanned again."
        return f"Scanning {item} strikes it off the list of {home} for good."
    if event.case == MOVE:
        return f"Nothing is scanned. {subject.item(event.edges[0])} leaves P, and joins no list."
    if event.case == ROTATE:
        return "Nothing is scanned. P keeps the same edges, in another order."
    return "Nothing is scanned."


def _cycle(subject: Subject, event: Event) -> str:
    if event.case == SCAN:
        return f"Not (III). P stays a trail: {subject.item(event.edges[0])} begins at the pointer."
    if event.case == MOVE:
        return "Not (III). P stays a trail: it loses its last edge, and the pointer steps back."
    if event.case not in (ROTATE, STUCK):
        return "Not (III). P is empty."
    path = event.before.path
    if event.before.free[subject.network.target[path[-1]]] > 0:
        begin, end = subject.home(path[0]), subject.goal(path[-1])
        return f"The count needs a full warehouse, and {end} is not. P runs from {begin} to {end}."
    return count_in_words(subject, event.before)
