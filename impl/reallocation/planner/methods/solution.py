"""The planner's one entry point: from a cluster to all that an answer says, in numbers.

What few answers need is imported when it is, so that the command starts quickly.
"""

import functools
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import count
from math import inf

from reallocation_core.checker.api import check_certificate
from reallocation_spec.certificates import Deadlock, Search
from reallocation_spec.clusters import Cluster
from reallocation_spec.network import ANYWHERE

from ...data.rows import Rows
from .decision import decide
from .job import Job, OutOfTimeError
from .outcome import Outcome, Steps, Undecided, renumbered
from .problem import Problem
from .reduction import moving_part
from .remedies import Remedy, remedies

KEPT_SHARE = 0.2
MOST_KEPT_SECONDS = 5.0
"""So much of a time limit is kept from the search, for evidence, rounds and what would help."""

UNTIMED_PASSES = 32
"""The checker may read all capacities so many times before the clock counts."""

BY_CHANCE = "a sweep made while looking for what would help"


@dataclass(frozen=True)
class Solution:
    """Where the outcome is no plan: `remedies`, and a `partial` plan without the edges `left`."""

    outcome: Outcome
    remedies: Sequence[Remedy] = ()
    partial: Steps | None = None
    left: Sequence[int] = ()


def solve(cluster: Cluster, job: Job, *, legal_start: bool, partial: bool = False) -> Solution:
    """Solve a cluster. `legal_start` says that no warehouse starts overfull."""
    problem, edges = moving_part(cluster, legal_start=legal_start)
    with job.keeping(KEPT_SHARE, MOST_KEPT_SECONDS):
        outcome = decide(problem, job)
    is_last = isinstance(outcome.result, Steps) and cluster.parallel is None
    with job.keeping(0 if is_last else 1 / 3):
        outcome = _with_evidence(problem, outcome, job)
    if not isinstance(outcome.result, Steps):
        with job.on_variants():
            found = _without_plan(cluster, problem, edges, outcome, job, partial=partial)
        if isinstance(found, Solution):
            return found
        parkings = len(found) - len(edges)
        outcome = Outcome(found, BY_CHANCE, parkings, outcome.fewest)
    return Solution(_finished(cluster, problem, edges, outcome, job))


def _with_evidence(problem: Problem, outcome: Outcome, job: Job) -> Outcome:
    """Give a certificate to what rests on a search alone."""
    if isinstance(outcome.result, Search):
        from . import evidence

        return replace(outcome, result=evidence.no_plan(problem, outcome.result.solver, job))
    if outcome.shortest is None and 0 < outcome.parkings <= outcome.fewest:
        from . import evidence

        return replace(outcome, shortest=evidence.shortest(problem, outcome.parkings, job))
    return outcome


def _is_checked_in_time(cluster: Cluster, deadlock: Deadlock[int], job: Job) -> bool:
    """Rehearse the check of a deadlock. At worst it tries each item in each warehouse."""
    roaming = sum(ANYWHERE in cluster.via[edge] for edge in deadlock.items)
    if job.time_limit == inf or roaming <= UNTIMED_PASSES:
        return True
    reads = count(-UNTIMED_PASSES * (cluster.vertex_count + len(deadlock.items)))

    def timed(column: Sequence[int], vertex: int) -> int:
        if next(reads) > 0:
            job.step("checking a deadlock")
        return column[vertex]

    capacity = [Rows(len(column), functools.partial(timed, column)) for column in cluster.capacity]
    try:
        check_certificate(replace(cluster, capacity=capacity), deadlock)
    except OutOfTimeError:
        return False
    return True


def _without_plan(
    cluster: Cluster,
    problem: Problem,
    edges: Sequence[int],
    outcome: Outcome,
    job: Job,
    *,
    partial: bool,
) -> Solution | Steps:
    """Find what would help, and what can be done anyway. Either may hit on a missed plan."""
    outcome = renumbered(outcome, edges)
    result = outcome.result
    if isinstance(result, Deadlock) and not _is_checked_in_time(cluster, result, job):
        outcome = replace(outcome, result=Search(outcome.method))
    solution = Solution(outcome)
    undecided = isinstance(result, Undecided)
    if partial:
        from .partial import most_delivered, only

        with job.keeping(1 / 2):
            plan = most_delivered(problem, job)
            delivered = sorted({edge for edge, _ in plan})
            if undecided and len(delivered) == len(edges):
                return Steps.of(plan)
            steps = Steps.of(plan).within(delivered)
            some = Outcome(steps, "", len(plan) - len(delivered))
            moving = [edges[edge] for edge in delivered]
            some = _finished(cluster, only(problem, delivered), moving, some, job)
        assert isinstance(some.result, Steps)
        left = sorted(set(edges).difference(moving))
        solution = replace(solution, partial=some.result, left=left)
    helps = []
    for remedy, steps in remedies(cluster, problem, edges, job, undecided=undecided):
        if undecided and remedy.changes_nothing:
            return steps.within(edges)
        helps.append(remedy)
    return replace(solution, remedies=helps)


def _finished(
    cluster: Cluster, problem: Problem, edges: Sequence[int], outcome: Outcome, job: Job
) -> Outcome:
    """Turn a plan for these edges into one for the cluster, in rounds if it has them."""
    if cluster.parallel is not None:
        from .rounds.scheduling import in_rounds

        outcome = in_rounds(problem, cluster.parallel, outcome, job)
    return renumbered(outcome, edges)
