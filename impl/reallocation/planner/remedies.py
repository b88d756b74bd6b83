"""Changes that make a plan possible. For each, the checker has passed such a plan."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import compress

from reallocation_spec.clusters import Cluster, Needs, at_most, may_go
from reallocation_spec.network import ANYWHERE

from ..data.columns import pick
from ..errors import ContractError
from .decision import decide
from .job import Job
from .linear.evacuation import Evacuation
from .linear.unit_case import UnitCase, unit_case
from .outcome import Steps, renumbered, require_valid
from .problem import Slot, shared_needs
from .reduction import binding_part, moving_part, overfull_targets
from .search import greedy
from .search.efforts import BRIEF, seeds


@dataclass(frozen=True)
class Remedy:
    """Changes to be made together. They are enough, though fewer might do."""

    more: Counter[Slot] = field(default_factory=Counter)  # capacity; for a group, its end
    full: Sequence[Sequence[int]] = ()  # one more `place` in any one vertex of each
    place: Needs = ()
    parking: Sequence[tuple[int, int]] = ()  # an edge, and a vertex to add to its `via`
    max_moves: int | None = None  # the new H

    def dropped_groups(self, cluster: Cluster) -> list[int]:
        return sorted({resource for resource, _ in self.more if resource >= len(cluster.capacity)})

    def applied(self, cluster: Cluster) -> Cluster:
        """The changed cluster, with no limits."""
        capacity, needs, via = list(map(list, cluster.capacity)), cluster.needs, list(cluster.via)
        for (resource, vertex), amount in self.more.items():
            if resource < len(capacity):
                capacity[resource][vertex] += amount
        for vertices in self.full:
            for resource, amount in self.place:
                capacity[resource][vertices[0]] += amount  # by Theorem 1, any other would do
        if dropped := set(self.dropped_groups(cluster)):
            needs = [tuple(need for need in own if need[0] not in dropped) for own in needs]
        widened = cache(frozenset[int].union)  # shared sets stay shared
        for edge, vertex in self.parking:
            via[edge] = widened(via[edge], (vertex,))
        return replace(
            cluster, capacity=capacity, needs=needs, via=via, max_moves=None, parallel=None
        )


_Found = Iterator[tuple[Remedy, Steps]]


def remedies(cluster: Cluster, job: Job) -> Iterator[Remedy]:
    """For a cluster that has no plan."""
    base = Remedy(Counter(overfull_targets(moving_part(cluster)[0])))
    roomy = base.applied(cluster)
    problem, edges = moving_part(roomy)
    place = shared_needs(problem.needs) or ()
    if len(place) == 1 and place[0][0] < len(cluster.capacity) and (unit := unit_case(problem)):
        options = _for_full_components(replace(base, place=place), roomy, unit, edges)
        found = _each_with_its_plan(options, cluster, job)
    elif (base.more or cluster.max_moves is not None) and (steps := _plan(roomy, job)):
        found = iter([(base, steps)])
    else:
        found = _at_any_sizes(base, roomy, job)
    for remedy, steps in found:
        require_valid(remedy.applied(cluster), steps)
        too_long = not at_most(len(steps), cluster.max_moves)
        yield replace(remedy, max_moves=len(steps) if too_long else None)


def _plan(cluster: Cluster, job: Job) -> Steps | None:
    """Unless the kernel can answer, the search is brief, so it may miss a plan."""
    problem, edges = moving_part(cluster)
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


def _at_any_sizes(base: Remedy, cluster: Cluster, job: Job) -> _Found:
    yield _with_capacity(base, cluster, job)
    anywhere = replace(cluster, via=(frozenset([ANYWHERE]),) * len(cluster.via))
    if (steps := _plan(anywhere, job)) is not None:
        # From nowhere, so that only the `via` set can forbid a move.
        parking = [(edge, there) for edge, there in steps if not may_go(cluster, edge, -1, there)]
        yield replace(base, parking=list(dict.fromkeys(parking))), steps


def _with_capacity(base: Remedy, cluster: Cluster, job: Job) -> tuple[Remedy, Steps]:
    problem, edges = moving_part(cluster)
    problem = binding_part(problem.without_via())
    tries = [greedy.with_more_capacity(problem, 0)]
    for seed in seeds(problem, BRIEF[0]):
        if not job.has_time("looking for what would help"):
            break
        tries.append(greedy.with_more_capacity(problem, seed))
    _, plan, added = min(tries, key=lambda each: each[0])
    steps = Steps.of((edges[edge], there) for edge, there in plan)
    return replace(base, more=base.more + added), steps
