"""The plans in which no item parks twice, as a scheduling problem for OR-Tools CP-SAT.

An item has a time at which it leaves and one at which it arrives, equal unless it parks. At the
time of a move it takes space at both ends, so the moves at one time are a safe round.
"""

from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor, wait
from math import gcd
from typing import NamedTuple

from ortools.sat.python import cp_model

from ..job import Job
from ..problem import Problem, Slot
from .pieces import parking_places
from .task import NEVER, Task

METHOD = "OR-Tools CP-SAT"

MOST_INTERVALS = 20_000
MOST_PAIRS = 500_000
"""CP-SAT's memory, and its delay in stopping, grow with the pairs that compete for a warehouse."""

LARGEST_ENERGY = 2**60
"""CP-SAT multiplies sizes by times in 64 bits."""

TOO_BIG = "the model is too big for CP-SAT"
TOO_WIDE = "the sizes are too large for CP-SAT's 64-bit arithmetic"


class UnfitError(Exception):
    """The problem cannot be given to CP-SAT."""


def schedule(task: Task, work: float, job: Job) -> bool:
    """Tighten the bounds within `work` of CP-SAT's deterministic seconds. May more work help?

    Unless parking `once_is_enough`, the model misses plans, though none with under two parkings.
    """
    problem = task.problem
    try:
        # There is a time for every move, so the horizon excludes no such plan.
        model = Model(problem, len(problem.source) + sum(map(bool, problem.via)), job)
        model.want_parkings(task.fewest, task.ceiling)
        if model.parks:
            model.model.minimize(model.parkings)
        status = model.solve(work)
    except UnfitError as error:
        job.obstacles.add(str(error))
        return False
    trusted = NEVER if task.once_is_enough else 2
    if status == cp_model.INFEASIBLE:
        task.at_least(min(task.ceiling + 1, trusted), [METHOD])
    elif status != cp_model.UNKNOWN:
        task.offer([(edge, there) for _, edge, there in model.timed_moves()], [METHOD])
        task.at_least(min(round(model.solver.best_objective_bound), trusted), [METHOD])
    return status in (cp_model.UNKNOWN, cp_model.FEASIBLE)


class _Stay(NamedTuple):
    """An item's time in one warehouse. Unless it starts there, it `enters` if it is `chosen`."""

    interval: cp_model.IntervalVar
    edge: int
    enters: cp_model.IntVar | None = None
    chosen: cp_model.IntVar | bool = True


class Model:
    """Times run from 0 to below the `horizon`."""

    def __init__(self, problem: Problem, horizon: int, job: Job) -> None:
        self.problem, self.horizon, self.job = problem, horizon, job
        self.model, self.solver = cp_model.CpModel(), cp_model.CpSolver()
        self.leaves: list[cp_model.IntVar] = []
        self.arrives: list[cp_model.IntVar] = []
        self.parks: dict[tuple[int, int], cp_model.IntVar] = {}
        self._stays: defaultdict[Slot, list[tuple[_Stay, int]]] = defaultdict(list)
        for edge in problem.edges:
            job.tick(METHOD)
            self._add_item(edge)
        self.parkings = cp_model.LinearExpr.sum(list(self.parks.values()))
        binding = [slot for slot in self._stays if self._binds(slot)]
        crowds: defaultdict[int, int] = defaultdict(int)
        for resource, vertex in binding:
            crowds[vertex] = max(crowds[vertex], len(self._stays[resource, vertex]))
        if sum(crowd**2 for crowd in crowds.values()) > MOST_PAIRS:
            raise UnfitError(TOO_BIG)
        for slot in binding:
            job.tick(METHOD)
            self._add_capacity(slot)

    def want_parkings(self, least: int, most: int) -> None:
        self.model.add(self.parkings >= least)
        self.model.add(self.parkings <= min(most, len(self.leaves)))

    def solve(self, work: float) -> cp_model.CpSolverStatus:
        """Solve on another thread, so that this one sees the clock and Ctrl-C."""
        self.solver.parameters.num_workers = 1  # so that the same input gives the same plan
        self.solver.parameters.catch_sigint_signal = False
        self.solver.parameters.max_deterministic_time = work
        with ThreadPoolExecutor(1) as pool:
            running = pool.submit(self.solver.solve, self.model)
            try:
                while wait([running], 0.05).not_done and self.job.has_time(METHOD):
                    pass
            finally:
                while not running.done():  # a stop that comes before the start is lost
                    self.solver.stop_search()
                    wait([running], 0.01)
        if running.result() == cp_model.MODEL_INVALID:
            raise UnfitError(TOO_WIDE)
        return running.result()

    def timed_moves(self) -> list[tuple[int, int, int]]:
        """Give the solution, in order: each time, edge, and where it goes."""
        value = self.solver.value
        timed = [(value(t), edge, self.problem.target[edge]) for edge, t in enumerate(self.arrives)]
        for (edge, there), chosen in self.parks.items():
            if value(chosen):
                timed.append((value(self.leaves[edge]), edge, there))
        return sorted(timed)

    def _add_item(self, edge: int) -> None:
        model, problem, end = self.model, self.problem, self.horizon
        places = parking_places(problem, edge, self.job) if end >= 2 else []
        if 2 * len(problem.source) + len(self.parks) + len(places) > MOST_INTERVALS:
            raise UnfitError(TOO_BIG)
        leaves = model.new_int_var(0, end - 1, "")
        arrives = model.new_int_var(0, end - 1, "") if places else leaves
        self.leaves.append(leaves)
        self.arrives.append(arrives)
        at_source = model.new_interval_var(0, leaves + 1, leaves + 1, "")
        at_target = model.new_interval_var(arrives, end - arrives, end, "")
        self._add_stay(problem.source[edge], _Stay(at_source, edge))
        self._add_stay(problem.target[edge], _Stay(at_target, edge, arrives))
        if not places:
            return
        direct, length = model.new_bool_var(""), model.new_int_var(2, end, "")
        model.add(arrives == leaves).only_enforce_if(direct)
        for there in places:
            chosen = self.parks[edge, there] = model.new_bool_var("")
            parked = model.new_optional_interval_var(leaves, length, arrives + 1, chosen, "")
            self._add_stay(there, _Stay(parked, edge, leaves, chosen))
        model.add_exactly_one(direct, *(self.parks[edge, there] for there in places))

    def _add_stay(self, vertex: int, stay: _Stay) -> None:
        for resource, amount in self.problem.needs[stay.edge]:
            self._stays[resource, vertex].append((stay, amount))

    def _binds(self, slot: Slot) -> bool:
        (resource, vertex), stays = slot, self._stays[slot]
        crowded = sum(amount for _, amount in stays) > self.problem.capacity[resource][vertex]
        return crowded and any(stay.enters is not None for stay, _ in stays)

    def _add_capacity(self, slot: Slot) -> None:
        (resource, vertex), stays = slot, self._stays[slot]
        unit = gcd(*(amount for _, amount in stays))
        intervals = [stay.interval for stay, _ in stays]
        sizes = [amount // unit for _, amount in stays]
        if sum(sizes) * self.horizon > LARGEST_ENERGY:
            raise UnfitError(TOO_WIDE)
        capacity = max(0, self.problem.capacity[resource][vertex]) // unit
        start = sum(amount for stay, amount in stays if stay.enters is None) // unit
        if start > capacity:  # overfull: it has room for the excess, but only until an arrival
            intervals.append(self._from_first_arrival([stay for stay, _ in stays]))
            sizes.append(start - capacity)
        self.model.add_cumulative(intervals, sizes, max(start, capacity))

    def _from_first_arrival(self, stays: list[_Stay]) -> cp_model.IntervalVar:
        model, end = self.model, self.horizon
        first = model.new_int_var(0, end, "")
        for stay in stays:
            if stay.enters is not None:
                model.add(first <= stay.enters).only_enforce_if(stay.chosen)
        return model.new_interval_var(first, end - first, end, "")
