"""Moving items of different sizes: NP-complete, so a short certificate if any, then a search."""

from collections.abc import Sequence
from dataclasses import replace

from reallocation_spec.certificates import Deadlock, Search, TooFewMoves
from reallocation_spec.network import Network

from ..job import Job
from ..outcome import Outcome, Steps, Undecided, renumbered
from ..reduction import moving_part
from . import deadlocks
from .bounds import Bounds
from .efforts import COUNT, tighten

PEELING = "removal of every item that fits"


def decide(network: Network, efforts: Sequence[float], job: Job) -> Outcome:
    """The network keeps the Vacancy Rule."""
    moving, edges = moving_part(network)
    return renumbered(_decide(moving, efforts, job), edges)


def _decide(network: Network, efforts: Sequence[float], job: Job) -> Outcome:
    if stuck := deadlocks.greatest(network, network.edges):
        return Outcome(Deadlock(deadlocks.small(network, stuck, job)), PEELING)
    count = len(network.source)
    bounds = Bounds(replace(network, max_moves=None))
    if network.max_moves is not None:
        bounds.allowed = network.max_moves - count
    groups = deadlocks.disjoint(network, job) if any(network.via) else []
    bounds.at_least(len(groups), [COUNT])
    if not bounds.closed:
        tighten(bounds, efforts, job)
    if bounds.parkings <= bounds.allowed:
        method = _named(*bounds.found_by, *bounds.bounded_by)
        return Outcome(Steps.of(bounds.plan or ()), method, bounds.parkings, bounds.fewest)
    if network.max_moves is not None and groups and len(groups) <= bounds.allowed:
        groups = deadlocks.disjoint(network, job, thorough=True)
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
