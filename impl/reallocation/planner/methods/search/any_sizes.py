"""Items of any sizes: NP-complete, so a short certificate if there is one, then a search."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from reallocation_spec.certificates import Deadlock, Search, TooFewMoves

from ..job import Job, OutOfTimeError
from ..outcome import Outcome, Steps, Undecided
from ..problem import Problem
from . import deadlocks, peeling
from .efforts import BRIEF, tighten
from .task import Task


def decide(problem: Problem, efforts: Sequence[float], job: Job) -> Outcome:
    """Decide a problem that has no overfull target. A brief search shrinks no deadlock."""
    whole, count = Task(replace(problem, max_moves=None)), len(problem.source)
    if problem.max_moves is not None:
        whole.allowed = problem.max_moves - count
    stuck: tuple[int, ...] = ()
    with suppress(OutOfTimeError):
        if not (stuck := peeling.greatest(problem, job)):
            _search(whole, efforts, job)
        elif efforts != BRIEF:
            stuck = deadlocks.small(problem, stuck, job)
    if stuck:
        return Outcome(Deadlock(stuck), peeling.METHOD)
    if whole.parkings <= whole.allowed:
        method = _named(*whole.found_by, *whole.bounded_by)
        return Outcome(Steps.of(whole.plan or ()), method, whole.parkings, whole.fewest)
    if len(whole.deadlocks) > whole.allowed:
        needed = count + len(whole.deadlocks)
        return Outcome(TooFewMoves(needed, tuple(whole.deadlocks)), deadlocks.COUNT)
    if whole.closed:
        return Outcome(Search(_named(*whole.bounded_by)), _named(*whole.bounded_by))
    return Outcome(Undecided(_why_undecided(whole, job)), "an unfinished search", 0, whole.fewest)


def _search(whole: Task, efforts: Sequence[float], job: Job) -> None:
    """If the limit on moves may be too low, look harder for deadlocks that show it."""
    if not whole.closed:
        tighten(whole, efforts, job)
    if 0 < len(whole.deadlocks) <= whole.allowed < min(whole.parkings, len(whole.problem.source)):
        whole.deadlocks = deadlocks.disjoint(whole.problem, job, thorough=True)


def _named(*methods: str) -> str:
    return ", ".join(dict.fromkeys(methods))


def _why_undecided(whole: Task, job: Job) -> str:
    reason = job.why_unfinished()
    if whole.plan is None:
        return reason
    return f"the best plan found has {len(whole.plan):,} moves, which is too many; {reason}"
