"""Moving items of one size: always decided, with the shortest plan, in linear time."""

from itertools import chain

from reallocation_spec.certificates import Deadlock, TooFewMoves
from reallocation_spec.clusters import at_most

from ....data.columns import pick_numbers
from ..job import Job
from ..outcome import Outcome, Steps
from ..problem import Problem
from .evacuation import Evacuation
from .unit_case import UnitCase

KERNEL = "Miwa and Ito's algorithm"
EVACUATION = "Miwa and Ito's algorithm with parking"


def decide(problem: Problem, unit: UnitCase, job: Job) -> Outcome:
    """Run the kernel on the problem's `unit_case`, and park items if it gets stuck."""
    stuck, edges = job.order(unit)
    if stuck and any(problem.via):
        return _evacuate(problem, unit, job)
    if stuck:
        return Outcome(Deadlock(tuple(edges)), KERNEL)
    if not at_most(len(edges), problem.max_moves):
        return Outcome(TooFewMoves[int](len(edges)), KERNEL)
    return Outcome(Steps(edges, pick_numbers(unit.target, edges)), KERNEL)


def _evacuate(problem: Problem, unit: UnitCase, job: Job) -> Outcome:
    evacuation = Evacuation(unit, problem.via)
    full = evacuation.components
    if evacuation.dead:
        dead = chain.from_iterable(e for c, e in enumerate(full) if c in evacuation.dead)
        return Outcome(Deadlock(tuple(dead)), EVACUATION)
    needed = len(unit.source) + len(full)
    no_fewer = TooFewMoves(needed, tuple(map(tuple, full)))
    if not at_most(needed, problem.max_moves):
        return Outcome(no_fewer, EVACUATION)
    steps = Steps.of(evacuation.moves(job))
    return Outcome(steps, EVACUATION, len(full), len(full), shortest=no_fewer)
