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
        return Telling("Start", "", why, "There is no search to run.")
    what = f"The list P is empty, and the pointer is at {_pointer(subject, start)}."
    return Telling("Start", "", why, what)


def tell(subject: Subject, event: Event) -> Telling:
    return _TELLERS[event.case](subject, event)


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
    why = f"{here} is finished and full. By the Vacancy Rule, P began there too: P is a cycle."
    carried = series(map(subject.item, reversed(event.edges)))
    found = _condition(event.after, subject.network.source[event.edges[-1]])
    what = f"Carry {carried} from the end of P to its front. P now ends at {there}, which {found}."
    return Telling("(III)", f"Turn the cycle by {count(len(event.edges), 'edge')}", why, what)


def _condition(state: State, vertex: int) -> str:
    if not state.finished[vertex]:
        return "is unfinished"
    return "has a free place" if state.free[vertex] > 0 else "is finished and full as well"


def _next_search(subject: Subject, event: Event) -> Telling:
    why = f"{_pointer(subject, event.before)} is finished and P is empty."
    passed = range(event.before.root + 1, event.after.root)
    skip = f"Pass over {series(map(subject.warehouse, passed))}: finished. " if passed else ""
    if event.after.pointer is None:
        then = "No warehouse is left to search from."
    else:
        then = f"The next search begins at {_pointer(subject, event.after)}."
    return Telling("(IV)", "End this search", why, skip + then)


def _stuck(subject: Subject, event: Event) -> Telling:
    ring = series(dict.fromkeys(map(subject.home, event.after.path)))
    why = "P has made a whole turn, and every warehouse on it is finished and full."
    what = f"No item enters or leaves the group {ring}, and it has no free place."
    return Telling("Stuck", "No case applies", why, what)


def _done(subject: Subject, event: Event) -> Telling:
    why = "Every warehouse is finished and P is empty, so every item has moved."
    steps, bound = count(event.after.steps, "single step"), 3 * len(subject.items)
    what = f"Cases (I)-(III) took {steps}, within the bound 3m = {bound:,}."
    return Telling("Done", "All items are at their targets", why, what)


_TELLERS: dict[int, Callable[[Subject, Event], Telling]] = {
    SCAN: _scan,
    MOVE: _move,
    ROTATE: _rotate,
    NEXT_SEARCH: _next_search,
    STUCK: _stuck,
    DONE: _done,
}
