"""Which method answers which problem."""

from collections.abc import Sequence

from reallocation_spec.certificates import OverfullTarget

from .job import Job
from .linear import equal_sizes
from .linear.unit_case import unit_case
from .outcome import Outcome
from .problem import Problem
from .reduction import binding_part, overfull_targets
from .search import any_sizes
from .search.efforts import COMPLETE

VACANCY = "the Vacancy Rule"


def decide(problem: Problem, job: Job, efforts: Sequence[float] = COMPLETE) -> Outcome:
    """Find the shortest plan of one move at a time, or why there is none."""
    if (unit := unit_case(problem)) is None:
        if overfull := overfull_targets(problem):
            return Outcome(OverfullTarget(min(vertex for _, vertex in overfull)), VACANCY)
        problem = binding_part(problem)
        unit = unit_case(problem)
    if unit is None:
        return any_sizes.decide(problem, efforts, job)
    return equal_sizes.decide(problem, unit, job)
