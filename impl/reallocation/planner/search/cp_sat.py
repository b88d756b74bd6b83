"""The plans in which no item parks twice, as a scheduling problem for OR-Tools CP-SAT.

An item has a time at which it leaves and one at which it arrives, equal unless it parks. At the
time of a move it takes space at both ends, so moves at one time are legal in any order. There is
a time for every move, so the horizon excludes no such plan.
"""

from concurrent.futures import ThreadPoolExecutor, wait
from math import gcd

from ortools.sat.python import cp_model

from reallocation_spec.network import Network, Plan

from ..job import Job
from .bounds import NEVER, Bounds
from .pieces import parking_places

METHOD = "OR-Tools CP-SAT"

MOST_INTERVALS = 20_000
MOST_PAIRS = 500_000
"""CP-SAT's memory, and its delay in stopping, grow with the pairs that share a warehouse."""

LARGEST_ENERGY = 2**60
"""CP-SAT multiplies sizes by times in 64 bits."""

TOO_BIG = "the model is too big for CP-SAT"
TOO_WIDE = "the sizes are too large for CP-SAT's 64-bit arithmetic"


class _UnfitError(Exception):
    """The network cannot be given to CP-SAT."""


def schedule(bounds: Bounds, work: float, job: Job, *, once_is_enough: bool) -> None:
    """Tighten the bounds, within `work` of CP-SAT's deterministic seconds.

    Unless parking `once_is_enough`, the model misses plans, though none with under two parkings.
    """
    try:
        model = _Model(bounds.network, job)
    except _UnfitError as error:
        job.obstacles.add(str(error))
        return
    model.want_parkings(bounds.fewest, bounds.ceiling)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1  # so that the same input gives the same plan
    solver.parameters.catch_sigint_signal = False
    solver.parameters.max_deterministic_time = work
    status = _solve(solver, model.model, job)
    trusted = NEVER if once_is_enough else 2
    if status == cp_model.MODEL_INVALID:
        job.obstacles.add(TOO_WIDE)
    elif status == cp_model.INFEASIBLE:
        bounds.at_least(min(bounds.ceiling + 1, trusted), [METHOD])
    elif status != cp_model.UNKNOWN:
        bounds.offer(model.plan(solver), [METHOD])
        bounds.at_least(min(round(solver.best_objective_bound), trusted), [METHOD])


def _solve(solver: cp_model.CpSolver, model: cp_model.CpModel, job: Job) -> cp_model.CpSolverStatus:
    """Solve on another thread, so that this one sees the clock and Ctrl-C."""
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(solver.solve, model)
        try:
            while wait([running], 0.05).not_done and job.has_time(METHOD):
                pass
        finally:
            while not running.done():  # a stop that comes before the start is lost
                solver.stop_search()
                wait([running], 0.01)
        return running.result()


class _Model:
    def __init__(self, network: Network, job: Job) -> None:
        self.network, self.model = network, cp_model.CpModel()
        self.horizon = len(network.source) + sum(map(bool, network.via))
        self.stays: list[list[tuple[cp_model.IntervalVar, int]]] = [[] for _ in network.vertices]
        self.leaves: list[cp_model.IntVar] = []
        self.arrives: list[cp_model.IntVar] = []
        self.parks: dict[tuple[int, int], cp_model.IntVar] = {}
        for edge in network.edges:
            job.tick(METHOD)
            self._add_item(edge)
            if 2 * len(network.source) + len(self.parks) > MOST_INTERVALS:
                raise _UnfitError(TOO_BIG)
        if sum(len(stays) ** 2 for stays in self.stays) > MOST_PAIRS:
            raise _UnfitError(TOO_BIG)
        for vertex in network.vertices:
            self._add_warehouse(vertex)

    def want_parkings(self, least: int, most: int) -> None:
        parkings = cp_model.LinearExpr.sum(list(self.parks.values()))
        self.model.add(parkings >= least)
        self.model.add(parkings <= min(most, len(self.leaves)))
        if self.parks:
            self.model.minimize(parkings)

    def plan(self, solver: cp_model.CpSolver) -> Plan:
        timed = [(solver.value(t), e, self.network.target[e]) for e, t in enumerate(self.arrives)]
        for (edge, there), chosen in self.parks.items():
            if solver.value(chosen):
                timed.append((solver.value(self.leaves[edge]), edge, there))
        return [(edge, there) for _, edge, there in sorted(timed)]

    def _add_item(self, edge: int) -> None:
        model, network, end = self.model, self.network, self.horizon
        places, size = parking_places(network, edge), network.size[edge]
        leaves = model.new_int_var(0, end - 1, "")
        arrives = model.new_int_var(0, end - 1, "") if places else leaves
        self.leaves.append(leaves)
        self.arrives.append(arrives)
        at_source = model.new_interval_var(0, leaves + 1, leaves + 1, "")
        at_target = model.new_interval_var(arrives, end - arrives, end, "")
        self.stays[network.source[edge]].append((at_source, size))
        self.stays[network.target[edge]].append((at_target, size))
        if not places:
            return
        direct, length = model.new_bool_var(""), model.new_int_var(2, end, "")
        model.add(arrives == leaves).only_enforce_if(direct)
        for there in places:
            chosen = self.parks[edge, there] = model.new_bool_var("")
            parked = model.new_optional_interval_var(leaves, length, arrives + 1, chosen, "")
            self.stays[there].append((parked, size))
        model.add_exactly_one(direct, *(self.parks[edge, there] for there in places))

    def _add_warehouse(self, vertex: int) -> None:
        sizes = [size for _, size in self.stays[vertex]]
        if sum(sizes) <= self.network.capacity[vertex]:
            return
        unit = gcd(*sizes)
        if sum(sizes) // unit * self.horizon > LARGEST_ENERGY:
            raise _UnfitError(TOO_WIDE)
        self.model.add_cumulative(
            [interval for interval, _ in self.stays[vertex]],
            [size // unit for size in sizes],
            self.network.capacity[vertex] // unit,
        )
