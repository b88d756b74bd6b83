"""From an instance to a checked answer: ask the planner, and put its numbers into ids and words."""

from collections.abc import Callable
from dataclasses import replace

from ..answer import Planned
from ..audit import verdict_on
from ..data.columns import Numbers
from ..errors import ContractError
from ..instance import Instance, Record, as_instance, model_of
from .methods.job import Job
from .methods.solution import Solution, solve
from .naming import named

__all__ = ["plan"]


def plan(
    instance: Instance | Record,
    *,
    checked: bool = False,
    time_limit: float | None = None,
    progress: Callable[[str], None] | None = None,
    partial: bool = False,
) -> Planned:
    """The shortest plan, or why none exists. Plans and certificates have passed the checker.

    If the instance has `parallel`, the moves come in rounds, as few as could be found.
    `checked` runs the kernel under its contracts. `time_limit`, in seconds, bounds any search;
    when it runs out, the answer is the best plan so far, or "unknown". `progress` is given a line
    of text now and then during a long search. With `partial`, an answer that is no plan says in
    its `partial` which items can be delivered while the others stay put.
    """
    return planned(as_instance(instance), Job(checked, time_limit, progress), partial=partial)


def planned(instance: Instance, job: Job, *, partial: bool = False) -> Planned:
    """`plan`, for a caller who wants to read the job's record afterwards."""
    # The planner is not trusted: what is checked is the answer as it will be written.
    answer = named(instance, _solution(instance, job, partial), job)
    audit = verdict_on(model_of(instance), answer)
    if audit.status == "wrong":
        raise ContractError("every answer passes the checker", audit.step or 0, audit.message)
    return replace(answer, notes=answer.notes + audit.notes)


def _solution(instance: Instance, job: Job, partial: bool) -> Solution:
    """Give the planner its own arrays, so that it cannot change what its answer is checked on."""
    cluster = model_of(instance).cluster
    own = replace(cluster, source=Numbers("q", cluster.source), target=Numbers("q", cluster.target))
    return solve(own, job, legal_start=not instance.allow_overfull, partial=partial)
