"""The run as plain text."""

from collections.abc import Iterator

from reallocation_core.kernel import DONE, ROTATE

from ..answer import Answer
from .narration import Telling, tell, tell_start
from .outcome import origin_notes, outcome
from .reasons import count_in_words, why_count_fails
from .subject import Subject, notes, summary
from .trace import Event, State, Trace, grouped
from .wording import abridged

_ALL_FREE_SPACE = 12
"""With more warehouses than this, a step lists only those where something happens."""


def as_text(subject: Subject, answer: Answer, trace: Trace, single_steps: bool) -> str:
    opening = _told("", tell_start(subject, trace.start))
    blocks = [
        [f"{summary(subject)}.", *origin_notes(trace), *notes(subject)],
        [*opening, _row("free", _free(subject, trace.start, subject.network.vertices))],
    ]
    for number, event in enumerate(trace.events if single_steps else grouped(trace.events), 1):
        blocks.append([*_told(f"{number}.", tell(subject, event)), *_facts(subject, event)])
    blocks.append([outcome(subject, trace, answer)])
    return "\n\n".join(map("\n".join, blocks)) + "\n"


def _told(number: str, telling: Telling) -> list[str]:
    case = f"{telling.case}:" if telling.case.isalpha() else telling.case
    heading = f"{number} {case} {telling.title}".strip()
    return [heading, f"   {telling.why}", f"   {telling.what}"]


def _facts(subject: Subject, event: Event) -> Iterator[str]:
    if event.case == DONE:
        return
    if event.case == ROTATE:
        if not event.fault and not why_count_fails(subject, event.before):
            yield _row("count", count_in_words(subject, event.before))
        yield _row("P was", _path(subject, event.before))
    yield _row("P", _path(subject, event.after))
    shown: range | list[int] = subject.network.vertices
    if len(shown) > _ALL_FREE_SPACE:
        shown = sorted({v for v in (event.before.pointer, event.after.pointer) if v is not None})
    yield _row("free", _free(subject, event.after, shown))


def _row(label: str, value: str) -> str:
    return f"   {label + ':':<7}{value or 'none'}"


def _path(subject: Subject, state: State) -> str:
    edges = (f"{subject.item(e)} ({subject.home(e)} -> {subject.goal(e)})" for e in state.path)
    return abridged(edges) or "empty"


def _free(subject: Subject, state: State, vertices: range | list[int]) -> str:
    return ", ".join(f"{subject.warehouse(v)} {state.free[v]:,}" for v in vertices)
