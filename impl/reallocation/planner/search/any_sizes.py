"""Items of any sizes: NP-complete, so a short certificate if there is one, then a search."""

from collections.abc import Sequence
from dataclasses import replace

from reallocation_spec.certificates import Deadlock, Search, TooFewMoves

from ..job import Job
from ..outcome import Outcome, Steps, Undecided
from ..problem import Problem
from . import deadlocks
from .bounds import Bounds
from .efforts import COUNT, tighten
from .peeling import greatest

PEELING = "removal of every item that fits"


def decide(problem: Problem, efforts: Sequence[float], job: Job) -> Outcome:
    """The problem has no overfull target."""
    if stuck := greatest(problem):
        return Outcome(Deadlock(deadlocks.small(problem, stuck, job)), PEELING)
    count = len(problem.source)
    bounds = Bounds(replace(problem, max_moves=None))
    if problem.max_moves is not None:
        bounds.allowed = problem.max_moves - count
    groups = deadlocks.disjoint(problem, job) if any(problem.via) else []
    bounds.at_least(len(groups), [COUNT])
    if not bounds.closed:
        tighten(bounds, efforts, job)
    if bounds.parkings <= bounds.allowed:
        method = _named(*bounds.found_by, *bounds.bounded_by)
        return Outcome(Steps.of(bounds.plan or ()), method, bounds.parkings, bounds.fewest)
    if problem.max_moves is not None and groups and len(groups) <= bounds.allowed:
        groups = deadlocks.disjoint(problem, job, thorough=True)
    if len(groups) > bounds.allowed:
        return Outcome(TooFewMoves(count + len(groups), tuple(groups)), COUNT)
    if bounds.closed:
        return Outcome(Search(_named(*bounds.bounded_by)), _named(*bounds.bounded_by))
    return Outcome(Undecided(_why_undecided(bounds, job)), "an unfinished search")


def _named(*methods: str) -> str:
    return ", ".join(dict.fromkeys(methods))


def _why_undecided(bounds: Bounds, job: Job) -> str:
    reason = job.why_unfinished()
    if bounds.plan is None:
        return reason
    return f"the best plan found has {len(bounds.plan):,} moves, which is too many; {reason}"
