"""Why one step keeps or breaks each of the three contracts, and the count of case (III)."""

from typing import NamedTuple

from reallocation_core.kernel import MOVE, ROTATE, SCAN, STUCK

from ..data.text.quoting import counted
from .subject import Subject
from .trace import Event, State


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


def why_count_fails(subject: Subject, state: State) -> str | None:
    """Why the count does not show that P is a cycle, or None if it does. P must not be empty."""
    vertex = subject.network.target[state.path[-1]]
    here, capacity = subject.warehouse(vertex), subject.network.capacity[vertex]
    if not state.finished[vertex]:
        return f"The count needs a finished warehouse, and {here} is not."
    if state.free[vertex] > 0:
        return f"The count needs a full warehouse, and {here} is not."
    if subject.is_overfull_target(vertex):
        ending = counted(subject.ending_in(vertex), "item")
        return (
            f"The count needs the Vacancy Rule, but {ending} must end in {here}, "
            f"whose capacity is {capacity:,}."
        )
    return None


def count_is_decisive(subject: Subject, state: State) -> bool:
    """Return whether the count shows why P is a cycle or, without the Vacancy Rule, why not."""
    return not why_count_fails(subject, state) or not _is_cycle(subject, state.path)


def _is_cycle(subject: Subject, path: tuple[int, ...]) -> bool:
    return subject.network.source[path[0]] == subject.network.target[path[-1]]


def reasons(subject: Subject, event: Event) -> dict[str, str]:
    """By the name of the contract. A faulty step has one reason only: that of its fault."""
    if event.fault is None:
        return {name: reason(subject, event) for name, reason in _REASONS.items()}
    name, sentence = event.fault
    return {name: _REASONS[name](subject, event) if name in _REASONS else subject.quote(sentence)}


def _capacity(subject: Subject, event: Event) -> str:
    if event.case != MOVE:
        return "No item moves, so nothing can overflow."
    (edge,) = event.edges
    there = subject.network.target[edge]
    capacity = subject.network.capacity[there]
    load = capacity - event.before.free[there]
    rest = "It overflows." if load >= capacity else f"{subject.home(edge)} only loses an item."
    return (
        f"{subject.item(edge)} takes {subject.goal(edge)} from {load} to "
        f"{counted(load + 1, 'item')}, and its capacity is {capacity:,}. {rest}"
    )


def _scanned_once(subject: Subject, event: Event) -> str:
    if event.case == SCAN:
        (edge,) = event.edges
        item, home = subject.item(edge), subject.home(edge)
        if edge in event.before.path + event.before.moves:
            return f"{item} was scanned before, and is now scanned a second time."
        if subject.network.source[edge] != event.before.pointer:
            return f"{item} leaves {home}, and the pointer was not there."
        if edge in event.after.first:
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
    path = event.before.path
    if event.case not in (ROTATE, STUCK):
        return "Not (III)." if path else "Not (III). P is empty."
    if not path:
        return "P is empty, so there is no cycle to rotate."
    if not (failure := why_count_fails(subject, event.before)):
        return count_in_words(subject, event.before)
    if _is_cycle(subject, path):
        return f"{failure} P happens to be a cycle all the same."
    return f"{failure} P ran from {subject.home(path[0])} to {subject.goal(path[-1])}: no cycle."


_REASONS = {
    "capacity_never_exceeded": _capacity,
    "each_edge_scanned_once": _scanned_once,
    "case_three_yields_cycle": _cycle,
}
