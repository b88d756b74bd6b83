"""One step in words: which case, why it applies, and what it does."""

from collections.abc import Callable
from typing import NamedTuple

from ..core.kernel import DONE, MOVE, NEXT_SEARCH, ROTATE, SCAN, STUCK
from .subject import Subject
from .trace import Event, State
from .wording import count, series


class Telling(NamedTuple):
    case: str
    title: str
    why: str
    what: str


def tell_start(subject: Subject, start: State) -> Telling:
    why = "Each item is an edge from where it is to where it must go. All edges are unscanned."
    if start.pointer is None:
        return Telling("Start", "", why, "There is nothing to run.")
    what = f"The list P is empty, and the pointer is at {_pointer(subject, start)}."
    return Telling("Start", "", why, what)


def tell(subject: Subject, event: Event) -> Telling:
    telling = _TELLERS[event.case](subject, event)
    if against := objection(subject, event.before, event.case):
        telling = telling._replace(why=f"This kernel departs from the rules here. {against}")
    return telling


def objection(subject: Subject, state: State, case: int) -> str | None:
    """Why the rules do not allow this case in this state, or None if they do."""
    if state.pointer is None:
        return None
    here, free = subject.warehouse(state.pointer), state.free[state.pointer]
    if not state.finished[state.pointer]:
        edge = subject.item(state.first[state.pointer])
        return None if case == SCAN else f"{here} is unfinished: its edge {edge} is unscanned."
    if case == SCAN:
        return f"{here} is finished: no unscanned edge leaves it."
    if not state.path:
        return None if case == NEXT_SEARCH else "P is empty: there is no edge to move or rotate."
    last = subject.item(state.path[-1])
    if case == NEXT_SEARCH:
        return f"P is not empty: {last} is scanned, and has yet to move."
    if free > 0:
        return None if case == MOVE else f"{here} is not full: it has a free place for {last}."
    if case == MOVE:
        return f"{here} is full: moving {last} into it would overflow it."
    if case == STUCK and state.carried < len(state.path):
        return f"{last} has not been rotated yet, so it is too soon to give up."
    return None


def _pointer(subject: Subject, state: State) -> str:
    return "no warehouse" if state.pointer is None else subject.warehouse(state.pointer)


def _scan(subject: Subject, event: Event) -> Telling:
    (edge,) = event.edges
    item, home, goal = subject.item(edge), subject.home(edge), subject.goal(edge)
    why = f"{home} is unfinished: the edge {item} out of it is unscanned."
    what = f"Add {item} to the end of P and follow it to {goal}. Nothing moves yet."
    return Telling("(I)", f"Scan {item}", why, what)


def _move(subject: Subject, event: Event) -> Telling:
    (edge,) = event.edges
    item, home, goal = subject.item(edge), subject.home(edge), subject.goal(edge)
    free = count(event.before.free[subject.network.target[edge]], "free place")
    why = f"{goal} is finished and has {free}, and P is not empty."
    what = f"Move {item}, the last edge of P, from {home} to {goal}. Step back to {home}."
    return Telling("(II)", f"Move {item}", why, what)


def _rotate(subject: Subject, event: Event) -> Telling:
    here, there = _pointer(subject, event.before), _pointer(subject, event.after)
    why = (
        f"{here} is finished and full. Had P begun elsewhere, more items would end in {here} "
        "than fit, against the Vacancy Rule. So P is a cycle."
    )
    rotated = series(map(subject.item, reversed(event.edges)))
    passed = series(dict.fromkeys(map(subject.home, event.edges[:-1])))
    onward = f"Stopping at {passed} is no use: finished and full too. " if passed else ""
    found = condition(event.after, subject.network.source[event.edges[-1]])
    what = (
        f"No item moves: the list P now begins with {rotated}. "
        f"{onward}P now ends at {there}, which {found}."
    )
    return Telling("(III)", f"Rotate P by {count(len(event.edges), 'edge')}", why, what)


def condition(state: State, vertex: int) -> str:
    if not state.finished[vertex]:
        return "is unfinished"
    return "has a free place" if state.free[vertex] > 0 else "is finished and full as well"


def _next_search(subject: Subject, event: Event) -> Telling:
    why = f"{_pointer(subject, event.before)} is finished and P is empty."
    passed = range(event.before.root, event.after.root)
    skip = f"Pass over {series(map(subject.warehouse, passed))}: finished. "
    if event.after.pointer is None:
        then = "No warehouse is left to search from."
    else:
        then = f"The next search begins at {_pointer(subject, event.after)}."
    return Telling("(IV)", "End this search", why, skip + then)


def _stuck(subject: Subject, event: Event) -> Telling:
    if event.before.carried < len(event.before.path):
        return Telling("Stuck", "Give up", "", "The kernel reports that no plan exists.")
    ring = series(dict.fromkeys(map(subject.home, event.after.path)))
    why = "All of P has been rotated, and every warehouse on it is finished and full."
    what = (
        f"The edges of P alone fill {ring}, now and at the end, so no other edge leaves or "
        "enters there. No place can come free: no plan exists."
    )
    return Telling("Stuck", "No rule applies", why, what)


def _done(subject: Subject, event: Event) -> Telling:
    why = "Every warehouse is finished and P is empty, so every item has moved."
    steps, bound = event.after.steps, 3 * len(subject.items)
    what = f"Scans, rotations and moves came to {steps:,}, within the bound 3m = {bound:,}."
    return Telling("Done", "All items are at their targets", why, what)


_TELLERS: dict[int, Callable[[Subject, Event], Telling]] = {
    SCAN: _scan,
    MOVE: _move,
    ROTATE: _rotate,
    NEXT_SEARCH: _next_search,
    STUCK: _stuck,
    DONE: _done,
}
