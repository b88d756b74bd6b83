"""A conformance run: try each case, stop at the first failure, and shrink it."""

import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

from ..instance import Instance
from .cases import Case, Scope
from .judge import Failure, Judgement, judge
from .protocol import Reply
from .shrink import shrink, shrink_size

Subject = Callable[[Instance], Reply]
"""The implementation under test."""

_MOST_ITEMS_TO_EDIT = Scope.max_items
"""Editing a larger instance item by item would only use up the time."""


class Trial(NamedTuple):
    case: Case
    judgement: Judgement
    reply: Reply


@dataclass(frozen=True)
class Counterexample:
    """`failure` was seen on exactly this `instance`, and not on its shape of `passes` items."""

    instance: Instance
    failure: Failure
    fully_shrunk: bool = False
    passes: int | None = None


class Outcome(NamedTuple):
    """If there is a counterexample, it came from the last trial."""

    trials: list[Trial]
    counterexample: Counterexample | None


def conform(
    subject: Subject,
    cases: Iterable[Case],
    shrink_seconds: float,
    progress: Callable[[str], None] = lambda _: None,
    *,
    allow_unknown: bool = False,
) -> Outcome:
    trials: list[Trial] = []
    listed = list(cases)
    for number, case in enumerate(listed, start=1):
        progress(f"case {number} of {len(listed)}")
        reply = subject(case.instance)
        judgement = judge(case.instance, reply.answer, allow_unknown=allow_unknown)
        trials.append(Trial(case, judgement, reply))
        if isinstance(judgement, Failure):
            return Outcome(trials, shrunk(subject, trials[-1], shrink_seconds, progress))
    return Outcome(trials, None)


def shrunk(
    subject: Subject, failed: Trial, seconds: float, progress: Callable[[str], None]
) -> Counterexample:
    """Shrink a failed trial: a large one by the size of its shape, and a small one by edits."""
    case, failure, _ = failed
    assert isinstance(failure, Failure)
    best, deadline = Counterexample(case.instance, failure), time.monotonic() + seconds
    passes = None

    def still_fails(candidate: Instance, *, in_any_way: bool = False) -> bool:
        nonlocal best, passes
        progress(f"shrinking a failure: {len(best.instance.items):,} items")
        judgement = judge(candidate, subject(candidate).answer)
        if judgement == "right":
            passes = len(candidate.items)
        if not isinstance(judgement, Failure):
            return False
        # Another kind of fault is another mistake, and would hide the one that was found.
        if judgement.kind != best.failure.kind and (not in_any_way or judgement.fault == "unknown"):
            return False
        best = Counterexample(candidate, judgement)
        return True

    def has_time() -> bool:
        return time.monotonic() < deadline

    if (resized := case.resized) and (items := len(case.instance.items)) > _MOST_ITEMS_TO_EDIT:
        # An index that overflows may crash at one size, and give a wrong plan at another.
        finished = shrink_size(items, lambda n: still_fails(resized(n), in_any_way=True), has_time)
        if len(best.instance.items) > _MOST_ITEMS_TO_EDIT:
            return replace(best, fully_shrunk=finished, passes=passes)
    finished = shrink(best.instance, still_fails, has_time)
    return replace(best, fully_shrunk=finished)
