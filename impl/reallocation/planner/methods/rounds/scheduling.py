"""Few rounds: cheap methods first, then the same with more effort, until the bounds meet.

As in the search for a plan, effort is counted in work done and the clock only cuts it short. But
safe rounds are always in hand, so the effort has an end.
"""

from contextlib import suppress
from dataclasses import replace

from reallocation_spec.clusters import Parallel

from ..job import Job, OutOfTimeError
from ..outcome import Outcome, Steps
from ..problem import Problem
from ..reduction import binding_part
from ..search.or_tools import has_or_tools
from . import exhaustive
from .best import Best
from .gates import Gates
from .lower_bounds import lower_bound
from .moves import fixed_moves
from .packing import packed, repacked
from .parking import spread
from .repair import MOST_CELLS, Repair, cells

LEVELS = 3
GROWTH = 4
"""There are so many levels of effort, each so many times the last."""

TRIED_ROUNDS = 50_000
SHIFTING_WORK = 1_000_000
SOLVER_WORK = 0.1
"""What one unit of effort buys."""

SETTING_UP = 50
"""The work of preparing one move for shifting."""

REPACKING_WORK = 3_000_000
"""In all: moves, and the amounts that they take and free."""


def in_rounds(problem: Problem, parallel: Parallel, outcome: Outcome, job: Job) -> Outcome:
    """Put the outcome's plan, which has one move at a time, into few rounds."""
    assert isinstance(outcome.result, Steps)
    plan = list(outcome.result)
    if not plan:
        return replace(outcome, result=Steps((), (), ()), fewest_rounds=0)
    gates = Gates(problem, parallel)
    # If this plan is direct, then so is every other that is as short.
    problem = binding_part(problem if outcome.parkings else problem.without_via())
    if outcome.parkings:
        plan = list(spread(problem, plan))
    best = Best(problem, gates, ((time, *step) for time, step in enumerate(plan)))
    best.at_least(lower_bound(problem, gates, outcome.fewest))
    with suppress(OutOfTimeError):
        _pack(best, job)
        _search(best, job)
    rounds, edges, places = zip(*best.moves, strict=True)
    steps = Steps(edges, places, rounds)
    return replace(outcome, result=steps, parkings=best.parkings, fewest_rounds=best.fewest)


def _pack(best: Best, job: Job) -> None:
    """Pack the moves once whatever the time, and then to and fro while that helps."""
    moves = fixed_moves(best)
    rounds = packed(moves, range(len(moves.steps)))
    best.offer(moves.timed(rounds))
    size = len(rounds) + sum(map(len, (*moves.takes, *moves.frees)))
    before = len(rounds) + 1
    for _ in range(max(1, REPACKING_WORK // size)):
        if best.closed or best.rounds == before:
            return
        _report(best, job)
        job.tick("packing rounds")
        before, rounds = best.rounds, repacked(moves, rounds)
        best.offer(moves.timed(rounds))


def _search(best: Best, job: Job) -> None:
    """Call the methods in turn. Each returns whether more effort may help."""
    methods = [_try_everything, _shift, _solve]
    for level in range(LEVELS):
        for method in list(methods):
            if best.closed:
                return
            _report(best, job)
            job.tick("looking for fewer rounds")
            if not method(best, level, job):
                methods.remove(method)


def _try_everything(best: Best, level: int, job: Job) -> bool:
    if len(best.problem.source) > exhaustive.MOST_ITEMS:
        return False
    exhaustive.explore(best, TRIED_ROUNDS * GROWTH**level, job)
    return True


def _shift(best: Best, level: int, job: Job) -> bool:
    work = SHIFTING_WORK * GROWTH**level
    while not best.closed and (work := work - SETTING_UP * len(best.moves)) > 0:
        _report(best, job)
        job.tick("shifting moves between rounds")
        moves = fixed_moves(best)
        if (size := cells(moves, best.rounds)) > MOST_CELLS:
            return False
        repair = Repair(moves, [number for number, _, _ in best.moves], best.rounds - 1, level)
        if not repair.run(work - size, job):
            break
        best.offer(moves.timed(repair.rounds))
        work -= size + repair.work
    return True


def _solve(best: Best, level: int, job: Job) -> bool:
    if not has_or_tools(job):
        return False
    from .cp_sat import schedule

    return schedule(best, SOLVER_WORK * GROWTH**level, job)


def _report(best: Best, job: Job) -> None:
    job.status = f"{best.rounds:,} rounds are in hand, and it takes at least {best.fewest:,}"
