"""One step in words: which case, why it applies, and what it does."""

from collections.abc import Callable
from typing import NamedTuple

from reallocation_core.kernel import DONE, MOVE, NEXT_SEARCH, ROTATE, SCAN, STUCK

from ..data.text.quoting import counted
from .reasons import reasons, why_count_fails
from .subject import Subject
from .trace import BEGIN, HALT, Event, State
from .wording import series

WhyAndWhat = tuple[str, str]


class Telling(NamedTuple):
    case: str
    title: str
    why: str
    what: str


def tell_start(subject: Subject, start: State) -> Telling:
    why = "Each item is an edge from where it is to where it must go. All edges are unscanned."
    what = f"The list P is empty, and the pointer is at {_pointer(subject, start)}."
    return Telling("Start", "", why, what)


def tell(subject: Subject, event: Event) -> Telling:
    if event.fault:
        why, what = _situation(subject, event.before), reasons(subject, event)[event.fault.name]
    else:
        why, what = _TELLERS[event.case](subject, event)
    against = objection(subject, event.before, event.case)
    if event.case == MOVE and event.edges != event.before.path[-1:]:
        item = subject.item(event.edges[0])
        against = f"{why} Only the last edge of P may move, and {item} is not that edge."
    if against:
        why = f"This run departs from the rules here. {against}"
    return Telling(*_heading(subject, event), why, what)


def _heading(subject: Subject, event: Event) -> tuple[str, str]:
    """The case and the title."""
    items, edges = series(map(subject.item, event.edges)), counted(len(event.edges), "edge")
    return {
        BEGIN: ("Search", f"Begin at {_pointer(subject, event.after)}"),
        SCAN: ("(I)", f"Scan {items}"),
        MOVE: ("(II)", f"Move {items}"),
        ROTATE: ("(III)", f"Rotate P by {edges}" if items else "Rotate P"),
        NEXT_SEARCH: ("(IV)", "End this search"),
        STUCK: ("Stuck", "Give up" if event.fault else "No rule applies"),
        DONE: ("Done", "All items are at their targets"),
        HALT: ("Stop", "The trace goes no further"),
    }[event.case]


def _situation(subject: Subject, state: State) -> str:
    if state.pointer is None:
        return "No search is under way."
    return f"{_pointer(subject, state)} {condition(state, state.pointer)}."


def objection(subject: Subject, state: State, case: int) -> str | None:
    """Why the rules do not allow this case in this state, or None if they do."""
    if case in (BEGIN, HALT, DONE):
        return None
    if state.pointer is None:
        return _situation(subject, state)
    here, free = subject.warehouse(state.pointer), state.free[state.pointer]
    if not state.finished[state.pointer]:
        leaving = {e for e in subject.network.edges if subject.network.source[e] == state.pointer}
        edge = subject.item(max(leaving.difference(state.path, state.moves)))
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
    homes = (subject.network.source[edge] for edge in state.path[state.carried :])
    if case == STUCK and any(state.free[home] > 0 or not state.finished[home] for home in homes):
        return f"{last} has not been rotated yet, so it is too soon to give up."
    return None


def _pointer(subject: Subject, state: State) -> str:
    return "no warehouse" if state.pointer is None else subject.warehouse(state.pointer)


def _begin(subject: Subject, event: Event) -> WhyAndWhat:
    here = _pointer(subject, event.after)
    return f"No search is under way, and {here} is unfinished.", f"Put the pointer at {here}."


def _halt(subject: Subject, event: Event) -> WhyAndWhat:
    return _situation(subject, event.before), "The program gives up."


def _scan(subject: Subject, event: Event) -> WhyAndWhat:
    (edge,) = event.edges
    item, home, goal = subject.item(edge), subject.home(edge), subject.goal(edge)
    why = f"{home} is unfinished: the edge {item} out of it is unscanned."
    what = f"Add {item} to the end of P and follow it to {goal}. Nothing moves yet."
    return why, what


def _move(subject: Subject, event: Event) -> WhyAndWhat:
    (edge,) = event.edges
    item, home, goal = subject.item(edge), subject.home(edge), subject.goal(edge)
    free = counted(event.before.free[subject.network.target[edge]], "free place")
    why = f"{goal} is finished and has {free}, and P is not empty."
    what = f"Move {item}, the last edge of P, from {home} to {goal}. Step back to {home}."
    return why, what


def _rotate(subject: Subject, event: Event) -> WhyAndWhat:
    here, there = _pointer(subject, event.before), _pointer(subject, event.after)
    argument = (
        f"Had P begun elsewhere, more items would end in {here} than fit, against the Vacancy "
        "Rule. So P is a cycle."
    )
    if why_count_fails(subject, event.before):
        argument = reasons(subject, event)["case_three_yields_cycle"]
    why = f"{here} is finished and full. {argument}"
    rotated = series(map(subject.item, reversed(event.edges)))
    passed = series(dict.fromkeys(map(subject.home, event.edges[:-1])))
    onward = f"Stopping at {passed} is no use: finished and full too. " if passed else ""
    found = condition(event.after, subject.network.source[event.edges[-1]])
    what = (
        f"No item moves: the list P now begins with {rotated}. "
        f"{onward}P now ends at {there}, which {found}."
    )
    return why, what


def condition(state: State, vertex: int) -> str:
    if not state.finished[vertex]:
        return "is unfinished"
    return "has a free place" if state.free[vertex] > 0 else "is finished and full"


def _next_search(subject: Subject, event: Event) -> WhyAndWhat:
    why = f"{_pointer(subject, event.before)} is finished and P is empty."
    if not (passed := range(event.before.root, event.after.root)):  # a trace has no root
        return why, "The pointer is lifted, until another search begins."
    skip = f"Pass over {series(map(subject.warehouse, passed))}: finished. "
    if event.after.pointer is None:
        then = "No warehouse is left to search from."
    else:
        then = f"The next search begins at {_pointer(subject, event.after)}."
    return why, skip + then


def _stuck(subject: Subject, event: Event) -> WhyAndWhat:
    ring = series(dict.fromkeys(map(subject.home, event.after.path)))
    why = "All of P has been rotated, and every warehouse on it is finished and full."
    if event.before.carried < len(event.before.path):  # a trace leaves out the vain rotations
        why = "Every warehouse on P is finished and full, so rotating P would not help."
    what = (
        f"The items of P alone fill {ring}, and each waits for a place there. "
        "None can be the first to move: no plan exists."
    )
    return why, what


def _done(subject: Subject, event: Event) -> WhyAndWhat:
    why = "Every warehouse is finished and P is empty, so every item has moved."
    steps, bound = event.after.steps, 3 * len(subject.items)
    what = f"Scans, rotations and moves came to {steps:,}, within the bound 3m = {bound:,}."
    return why, what


_TELLERS: dict[int, Callable[[Subject, Event], WhyAndWhat]] = {
    BEGIN: _begin,
    HALT: _halt,
    SCAN: _scan,
    MOVE: _move,
    ROTATE: _rotate,
    NEXT_SEARCH: _next_search,
    STUCK: _stuck,
    DONE: _done,
}
