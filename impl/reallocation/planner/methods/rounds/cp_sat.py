"""Fewer rounds, or a proof that there are none, from the search's model with rounds for times."""

from collections import defaultdict

from ortools.sat.python import cp_model

from ..job import Job
from ..search import deadlocks
from ..search.cp_sat import Model, UnfitError
from .best import Best
from .gates import Gate


def schedule(best: Best, work: float, job: Job) -> bool:
    """Tighten the bounds within `work` of CP-SAT's deterministic seconds. May more work help?"""
    rounds, parkings = best.rounds, best.parkings
    try:
        model = Model(best.problem, rounds - 1, job)
        model.want_parkings(0, parkings)
        _add_limits(model, best)
        count = model.model.new_int_var(best.fewest, rounds - 1, "")
        for arrives in model.arrives:
            model.model.add(arrives < count)
        model.model.minimize(count)
        status = model.solve(work)
    except UnfitError:
        return False
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        best.offer(model.timed_moves())
    # The model lets no item park twice. None can if each parking is owed to a deadlock of its own.
    if parkings <= 1 or len(deadlocks.disjoint(best.problem, job)) == parkings:
        proved = round(model.solver.best_objective_bound)
        best.at_least(rounds if status == cp_model.INFEASIBLE else proved)
    return status in (cp_model.UNKNOWN, cp_model.FEASIBLE)


def _add_limits(model: Model, best: Best) -> None:
    problem, gates, cp = best.problem, best.gates, model.model
    passing: defaultdict[Gate, list[cp_model.IntervalVar]] = defaultdict(list)

    def add(passed: list[Gate], time: cp_model.IntVar, chosen: cp_model.IntVar | bool) -> None:
        interval = cp.new_optional_fixed_size_interval_var(time, 1, chosen, "")
        for gate in passed:
            passing[gate].append(interval)

    for edge in problem.edges:
        add(gates.moving[edge] + gates.leaving[problem.source[edge]], model.leaves[edge], True)
        add(gates.entering[problem.target[edge]], model.arrives[edge], True)
    for (edge, there), chosen in model.parks.items():
        add(gates.entering[there], model.leaves[edge], chosen)
        add(gates.moving[edge] + gates.leaving[there], model.arrives[edge], chosen)
    for gate, intervals in passing.items():
        if gate.width < len(intervals):
            cp.add_cumulative(intervals, [1] * len(intervals), gate.width)
