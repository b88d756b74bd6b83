"""Certificates for what a search has found: that there is no plan, or none that is shorter.

Leaving items out only lowers loads. So `culprits` looks for a few items that are trouble by
themselves, and `placements` lists all that those can reach.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain
from typing import TypeAlias

from reallocation_spec.certificates import Parkings, Search, TooFewMoves

from ..job import Job, OutOfTimeError
from ..problem import Problem
from ..search.peeling import greatest
from ..search.states import METHOD
from ..search.task import NEVER
from .culprits import Culprits, Inquiry, TooMuchError, alone
from .placements import Lister

__all__ = ["no_plan", "shortest"]

Evidence: TypeAlias = Search[int] | TooFewMoves[int]

MOST_SIZE = 2_000_000
"""The size of a certificate counts its placements, and each item that one of them names."""

SMALL = 100_000
"""Up to this size, a verdict gets one list rather than a sum, since it is the plainer claim."""

FEW_ITEMS = 200
"""Up to so many, all items together are tried as well. They leave less room, so may reach less."""


def no_plan(problem: Problem, solver: str, job: Job) -> Evidence:
    """Back the solver's "no". Past the limits on size and time, it is a bare `Search`."""
    limit = problem.max_moves
    parkings = NEVER if limit is None else limit - len(problem.source) + 1
    found = _evidence(problem, parkings, solver, job)
    if isinstance(found, TooFewMoves) and found.searches:
        edges = tuple(sorted(chain(*found.deadlocks, *(each.items for each in found.searches))))
        with suppress(OutOfTimeError, TooMuchError):
            return Search(solver, edges, Lister(problem, job, SMALL).reachable(edges, parkings))
    return found or Search(solver)


def shortest(problem: Problem, parkings: int, job: Job) -> Evidence | None:
    """Show that every plan parks so many times, or give None past the limits on size and time."""
    return _evidence(problem, parkings, METHOD, job)


def _evidence(problem: Problem, parkings: int, solver: str, job: Job) -> Evidence | None:
    with suppress(OutOfTimeError):
        for groups in _candidates(problem, parkings, job):
            with suppress(TooMuchError):
                return _certificate(problem, groups, solver, job)
    return None


def _candidates(problem: Problem, parkings: int, job: Job) -> Iterator[Sequence[Culprits]]:
    groups: Sequence[Culprits] = ()
    with suppress(TooMuchError):
        groups = Inquiry(problem, job).culprits(parkings)
        yield groups
    everything = [Culprits(parkings, tuple(problem.edges))]
    if len(problem.source) <= FEW_ITEMS and groups != everything:
        yield everything


def _certificate(problem: Problem, groups: Sequence[Culprits], solver: str, job: Job) -> Evidence:
    """Make the certificate. A group that is a deadlock needs no list, and one list no sum."""
    lister = Lister(problem, job, MOST_SIZE)
    deadlocks, searches = [], []
    for parkings, edges in groups:
        job.tick("listing placements")
        if parkings == 1 and _is_deadlock(problem, edges, job):
            deadlocks.append(edges)
        else:
            searches.append(Parkings(parkings, edges, lister.reachable(edges, parkings)))
    if len(searches) == len(groups) == 1:
        return Search(solver, searches[0].items, searches[0].placements)
    needed = len(problem.source) + sum(group.parkings for group in groups)
    return TooFewMoves(needed, tuple(deadlocks), tuple(searches))


def _is_deadlock(problem: Problem, edges: Sequence[int], job: Job) -> bool:
    """Return whether these edges are a deadlock if none may park."""
    return len(greatest(alone(problem, edges, parks=False).problem, job)) == len(edges)
