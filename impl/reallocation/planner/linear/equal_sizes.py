"""Moving items of one size: always decided, with the shortest plan, in linear time."""

from itertools import chain

from reallocation_spec.certificates import Deadlock, TooFewMoves
from reallocation_spec.network import Network, within_limit

from ...data.columns import pick
from ..job import Job
from ..outcome import Outcome, Steps, renumbered
from ..reduction import UnitCase
from .evacuation import Evacuation

KERNEL = "Miwa and Ito's algorithm"
EVACUATION = "Miwa and Ito's algorithm with evacuation"


def decide(network: Network, unit: UnitCase, job: Job) -> Outcome:
    """`unit` is the network's `unit_case`, and keeps the Vacancy Rule."""
    stuck, edges = job.order(unit)
    if stuck and any(network.via):
        outcome = _evacuate(network, unit, job)
    elif stuck:
        outcome = Outcome(Deadlock(tuple(edges)), KERNEL)
    elif within_limit(network, len(edges)):
        outcome = Outcome(Steps(edges, pick(unit.target, edges)), KERNEL)
    else:
        outcome = Outcome(TooFewMoves[int](len(edges)), KERNEL)
    return renumbered(outcome, unit.edges)


def _evacuate(network: Network, unit: UnitCase, job: Job) -> Outcome:
    evacuation = Evacuation(unit, pick(network.via, unit.edges))
    full = evacuation.components
    if evacuation.dead:
        dead = chain.from_iterable(e for c, e in enumerate(full) if c in evacuation.dead)
        return Outcome(Deadlock(tuple(dead)), EVACUATION)
    needed = len(unit.edges) + len(full)
    if not within_limit(network, needed):
        return Outcome(TooFewMoves(needed, tuple(map(tuple, full))), EVACUATION)
    return Outcome(Steps.of(evacuation.moves(job)), EVACUATION, len(full), len(full))
