"""Changes that make a plan possible. For each, the checker has passed such a plan."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import chain, compress

from reallocation_core.checker.api import check_plan
from reallocation_spec.clusters import Cluster, Needs, at_most, may_go
from reallocation_spec.network import ANYWHERE, Plan

from ...data.columns import pick
from ...errors import ContractError
from .decision import decide
from .job import Job, OutOfTimeError
from .linear.evacuation import Evacuation
from .linear.unit_case import UnitCase, unit_case
from .outcome import Steps, renumbered
from .problem import Column, Problem, Slot, changeable, extended, give, shared_needs, take, totals
from .reduction import binding_part, moving_part, overfull_targets
from .search import greedy
from .search.efforts import BRIEF, guesses

DOING = "looking for what would help"


@dataclass(frozen=True)
class Remedy:
    """Changes to be made together. They are enough, though fewer might do."""

    more: Counter[Slot] = field(default_factory=Counter)  # capacity; for a group, its end
    full: Sequence[Sequence[int]] = ()  # one more `place` in any one vertex of each
    place: Needs = ()
    parking: Sequence[tuple[int, int]] = ()  # an edge, and a vertex to add to its `via`
    outside: Sequence[int] = ()  # edges that may park in one more warehouse,
    outside_room: Needs = ()  # which has this capacity
    max_moves: int | None = None  # the new H

    @property
    def changes_nothing(self) -> bool:
        return not (self.more or self.full or self.parking or self.outside or self.max_moves)

    def dropped_groups(self, cluster: Cluster) -> list[int]:
        return sorted({resource for resource, _ in self.more if resource >= len(cluster.capacity)})

    def added_capacity(self) -> Counter[Slot]:
        """Give `more`, with the `place` added to the first vertex of each of `full`."""
        more = self.more.copy()
        for resource, amount in self.place:  # by Theorem 1, any other vertex would do as well
            more.update({(resource, vertices[0]): amount for vertices in self.full})
        return more

    def applied(self, cluster: Cluster) -> Cluster:
        """Give the changed cluster, with no limits."""
        capacity, needs, via = list(cluster.capacity), cluster.needs, list(cluster.via)
        raised: dict[int, Column] = {}
        for (resource, vertex), amount in self.added_capacity().items():
            if resource < len(capacity):
                if resource not in raised:
                    capacity[resource] = raised[resource] = changeable(capacity[resource])
                raised[resource][vertex] += amount
        if dropped := set(self.dropped_groups(cluster)):
            needs = [tuple(need for need in own if need[0] not in dropped) for own in needs]
        count, places = cluster.vertex_count, defaultdict[int, list[int]](list)
        for edge, vertex in (*self.parking, *((edge, count) for edge in self.outside)):
            places[edge].append(vertex)
        widened = cache(frozenset[int].union)  # shared sets stay shared
        for edge, vertices in places.items():
            via[edge] = widened(via[edge], tuple(vertices))
        if self.outside:
            room, count = dict(self.outside_room), count + 1
            capacity = [extended(column, room.get(r, 0)) for r, column in enumerate(capacity)]
        return Cluster(count, cluster.source, cluster.target, capacity, needs, via)


_Found = Iterator[tuple[Remedy, Steps]]


def remedies(
    cluster: Cluster, problem: Problem, edges: Sequence[int], job: Job, *, undecided: bool
) -> _Found:
    """Find remedies, each with its plan, for a cluster that has no plan or is `undecided`.

    `problem` and `edges` are its moving part. There is one remedy however late it is. The others
    are looked for while there is time.
    """
    base = Remedy() if undecided else Remedy(Counter(overfull_targets(problem)))
    roomy = base.applied(cluster)
    if base.more:
        problem, _ = moving_part(roomy)
    problem = replace(problem, legal_start=False, max_moves=None)
    place = shared_needs(problem.needs) or ()
    if len(place) == 1 and place[0][0] < len(cluster.capacity) and (unit := unit_case(problem)):
        options = _for_full_components(replace(base, place=place), roomy, unit, edges)
        found = _each_with_its_plan(options, cluster, job)
    elif (base.more or cluster.max_moves is not None) and (steps := _plan(roomy, job)):
        found = iter([(base, steps)])
    else:
        first = _with_capacity(base, problem, edges, job)
        found = chain([first], _with_parking(base, roomy, job, undecided=undecided))
    for remedy, steps in found:
        if fault := check_plan(remedy.applied(cluster), steps.edges, steps.places):
            raise ContractError("every suggestion passes the checker", fault.step or 0, str(fault))
        too_long = not at_most(len(steps), cluster.max_moves)
        yield replace(remedy, max_moves=len(steps) if too_long else None), steps
        if not job.has_time(DOING, grace=True):
            return


def _plan(cluster: Cluster, job: Job) -> Steps | None:
    """Look for a plan. Unless the kernel can answer, the search is brief, and may miss one."""
    problem, edges = moving_part(cluster)
    with job.keeping(1 / 2):
        result = renumbered(decide(problem, job, BRIEF), edges).result
    return result if isinstance(result, Steps) else None


def _each_with_its_plan(options: Sequence[Remedy], cluster: Cluster, job: Job) -> _Found:
    for remedy in options:
        if (steps := _plan(remedy.applied(cluster), job)) is None:
            raise ContractError("a suggestion makes a plan possible", 0, "no plan")
        yield remedy, steps


def _for_full_components(
    base: Remedy, cluster: Cluster, unit: UnitCase, edges: Sequence[int]
) -> list[Remedy]:
    evacuation = Evacuation(unit, pick(cluster.via, edges))
    helped = []
    for number, component in enumerate(evacuation.components):
        if number in evacuation.dead:
            evacuation.revive(number)
            helped.append(component)
    if not helped:
        return [base]
    found = [replace(base, full=[sorted(set(pick(unit.source, each))) for each in helped])]
    if (spare := next(compress(cluster.vertices, evacuation.free), None)) is not None:
        found.append(replace(base, parking=[(edges[each[0]], spare) for each in helped]))
    return found


def _with_parking(base: Remedy, cluster: Cluster, job: Job, *, undecided: bool) -> _Found:
    if undecided:
        yield from _with_a_place_outside(base, cluster, job)
    anywhere = replace(cluster, via=(frozenset([ANYWHERE]),) * len(cluster.via))
    if job.has_time(DOING, grace=True) and (steps := _plan(anywhere, job)) is not None:
        # From nowhere, so that only the `via` set can forbid a move.
        parking = [(edge, there) for edge, there in steps if not may_go(cluster, edge, -1, there)]
        yield replace(base, parking=list(dict.fromkeys(parking))), steps


def _with_capacity(
    base: Remedy, problem: Problem, edges: Sequence[int], job: Job
) -> tuple[Remedy, Steps]:
    """Add capacity: the least that any of several sweeps had to add."""
    problem = binding_part(problem.without_via())
    tries = []
    with job.keeping(2 / 3), suppress(OutOfTimeError):
        for seed in range(1 + guesses(problem, 1 / 2)):
            job.tick(DOING, grace=seed == 0)
            tries.append(greedy.with_more_capacity(problem, seed, job))
    if tries:
        _, plan, added = min(tries, key=lambda each: each[0])
    else:
        plan = list(enumerate(problem.target))
        added = _excess(problem, plan)
    steps = Steps.of((edges[edge], there) for edge, there in plan)
    return replace(base, more=base.more + added), steps


def _with_a_place_outside(base: Remedy, cluster: Cluster, job: Job) -> _Found:
    """Plan with a new warehouse that holds everything, and see how much of it is used."""
    everything = tuple(totals(cluster.needs).items())
    nowhere = replace(cluster, via=(frozenset[int](),) * len(cluster.via))
    roomy = Remedy(outside=cluster.edges, outside_room=everything).applied(nowhere)
    if (steps := _plan(roomy, job)) is None:
        return
    outside = cluster.vertex_count
    empty = Remedy(outside=cluster.edges).applied(nowhere)
    problem, edges = moving_part(empty)
    excess = _excess(problem, list(steps.within(edges)))
    room = tuple(sorted((resource, amount) for (resource, _), amount in excess.items()))
    parked = sorted({edge for edge, there in steps if there == outside})
    yield replace(base, outside=parked, outside_room=room), steps


def _excess(problem: Problem, plan: Plan) -> Counter[Slot]:
    """Give the capacity that these moves lack."""
    place, free, excess = list(problem.source), problem.room_with(problem.source), Counter[Slot]()
    for edge, there in plan:
        give(free, needs := problem.needs[edge], place[edge])
        take(free, needs, there)
        place[edge] = there
        for resource, _ in needs:
            if (short := -free[resource][there]) > 0:
                excess[resource, there] = max(excess[resource, there], short)
    return excess
