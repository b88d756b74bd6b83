"""What "Predict" asks about a step, and what it says to each wrong answer."""

from typing import NamedTuple

from reallocation_core.kernel import MOVE, NEXT_SEARCH, ROTATE, SCAN

from .narration import condition, objection
from .subject import Subject
from .trace import Event, State
from .wording import series

_RULES = {SCAN: "(I)", MOVE: "(II)", ROTATE: "(III)", NEXT_SEARCH: "(IV)"}


class Question(NamedTuple):
    """`objections` has None for the rule that applies. `given` is what the rule leaves open."""

    objections: dict[str, str | None]
    given: str
    pointer_reason: str


def question(subject: Subject, event: Event) -> Question | None:
    """None at the end of the run, and where a wrong kernel departs from the rules."""
    if event.fault or event.case not in _RULES or objection(subject, event.before, event.case):
        return None
    objections = {rule: objection(subject, event.before, case) for case, rule in _RULES.items()}
    return Question(objections, _given(subject, event), _pointer_reason(subject, event))


def rule_that_applies(subject: Subject, state: State) -> str | None:
    allowed = (rule for case, rule in _RULES.items() if not objection(subject, state, case))
    return None if state.pointer is None else next(allowed)


def _given(subject: Subject, event: Event) -> str:
    if event.case == SCAN:
        return f"The algorithm picks the edge {subject.item(event.edges[0])}."
    if event.case == NEXT_SEARCH:
        return "The searches start in the order of these buttons."
    return ""


def _pointer_reason(subject: Subject, event: Event) -> str:
    if event.after.pointer is None:
        return "Every warehouse is finished, so there is nowhere left to search from."
    there = subject.warehouse(event.after.pointer)
    if event.case == NEXT_SEARCH:
        began = subject.warehouse(event.before.root)
        return f"This search began at {began}. Going on from there, the next begins at {there}."
    edges = series(map(subject.item, event.edges))
    if event.case == SCAN:
        return f"The pointer follows the scanned edge forward, and {edges} leads to {there}."
    if event.case == MOVE:
        return f"The pointer steps back to the place that {edges} leaves free, in {there}."
    return (
        "The pointer steps back along P for as long as it stands at a finished, full warehouse. "
        f"Here it goes back over {edges} to {there}, which "
        f"{condition(event.after, event.after.pointer)}."
    )
