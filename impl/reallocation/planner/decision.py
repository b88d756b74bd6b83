"""Which method answers which network."""

from collections.abc import Sequence

from reallocation_spec.certificates import OverfullTarget
from reallocation_spec.network import Network

from .job import Job
from .linear import equal_sizes
from .outcome import Outcome
from .reduction import overfull_target, unit_case
from .search import unequal_sizes
from .search.efforts import COMPLETE

VACANCY = "the Vacancy Rule"


def decide(network: Network, job: Job, efforts: Sequence[float] = COMPLETE) -> Outcome:
    if (vertex := overfull_target(network)) is not None:
        return Outcome(OverfullTarget(vertex), VACANCY)
    if (unit := unit_case(network)) is not None:
        return equal_sizes.decide(network, unit, job)
    return unequal_sizes.decide(network, efforts, job)
