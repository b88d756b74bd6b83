"""Changes that make a plan possible. For each, the spec's checker has passed such a plan."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import compress

from reallocation_spec.network import ANYWHERE, Network, may_go, within_limit

from ..data.columns import free_space, pick
from ..data.validation import LARGEST_NUMBER
from ..errors import ContractError
from .decision import decide
from .job import Job
from .linear.evacuation import Evacuation
from .outcome import Steps, require_valid
from .reduction import UnitCase, moving_part, unit_case
from .search import greedy
from .search.efforts import BRIEF, seeds


@dataclass(frozen=True)
class Remedy:
    """Changes to be made together. They are enough, though fewer might do."""

    capacity: Mapping[int, int] = field(default_factory=dict)  # the new capacities
    groups: Sequence[Sequence[int]] = ()  # one more place in any one vertex of each
    place_size: int = 1
    parking: Sequence[tuple[int, int]] = ()  # an edge, and a vertex to add to its `via`
    max_moves: int | None = None  # the new H

    def applied(self, network: Network) -> Network:
        """The changed network, with no limit H."""
        capacity, via = list(network.capacity), list(network.via)
        for vertex, amount in self.capacity.items():
            capacity[vertex] = amount
        for group in self.groups:
            capacity[group[0]] += self.place_size  # by Theorem 1, any other would do as well
        widened = cache(frozenset[int].union)  # shared sets stay shared
        for edge, vertex in self.parking:
            via[edge] = widened(via[edge], (vertex,))
        return replace(network, capacity=capacity, via=via, max_moves=None)


_Found = Iterator[tuple[Remedy, Steps]]


def remedies(network: Network, job: Job) -> Iterator[Remedy]:
    """For a network that has no plan."""
    final = free_space(network.capacity, network.target, network.size)
    base = Remedy({v: network.capacity[v] - free for v, free in enumerate(final) if free < 0})
    roomy = base.applied(network)
    if (unit := unit_case(roomy)) is not None:
        found = _at_equal_sizes(base, roomy, unit, job)
    elif base.capacity or network.max_moves is not None:
        found = _base_or_more(base, roomy, job)
    else:
        found = _at_unequal_sizes(base, roomy, job)
    for remedy, steps in found:
        changed = remedy.applied(network)
        require_valid(changed, steps)
        limit = None if within_limit(network, len(steps)) else len(steps)
        if max(changed.capacity) <= LARGEST_NUMBER:
            yield replace(remedy, max_moves=limit)


def _at_equal_sizes(base: Remedy, network: Network, unit: UnitCase, job: Job) -> _Found:
    for remedy in _for_full_components(base, network, unit):
        steps = decide(remedy.applied(network), job).result
        if not isinstance(steps, Steps):
            raise ContractError("a suggestion makes a plan possible", 0, type(steps).__name__)
        yield remedy, steps


def _for_full_components(base: Remedy, network: Network, unit: UnitCase) -> list[Remedy]:
    evacuation = Evacuation(unit, pick(network.via, unit.edges))
    helped = []
    for number, edges in enumerate(evacuation.components):
        if number in evacuation.dead:
            evacuation.revive(number)
            helped.append(edges)
    if not helped:
        return [base]
    groups = [sorted(set(pick(unit.source, edges))) for edges in helped]
    found = [replace(base, groups=groups, place_size=unit.size)]
    if (spare := next(compress(network.vertices, evacuation.free), None)) is not None:
        found.append(replace(base, parking=[(unit.edges[edges[0]], spare) for edges in helped]))
    return found


def _base_or_more(base: Remedy, network: Network, job: Job) -> _Found:
    if isinstance(steps := decide(network, job, BRIEF).result, Steps):
        yield base, steps
    else:
        yield from _at_unequal_sizes(base, network, job)


def _at_unequal_sizes(base: Remedy, network: Network, job: Job) -> _Found:
    """The search for items to park is brief, so it may miss them."""
    yield _with_capacity(base, network, job)
    anywhere = replace(network, via=(frozenset([ANYWHERE]),) * len(network.via))
    if isinstance(steps := decide(anywhere, job, BRIEF).result, Steps):
        # From nowhere, so that only the `via` set can forbid a move.
        parking = [(edge, there) for edge, there in steps if not may_go(network, edge, -1, there)]
        yield replace(base, parking=list(dict.fromkeys(parking))), steps


def _with_capacity(base: Remedy, network: Network, job: Job) -> tuple[Remedy, Steps]:
    moving, edges = moving_part(network)
    plan, added = greedy.with_more_capacity(moving, 0)
    for seed in seeds(moving, BRIEF[0]):
        if not job.has_time("looking for what would help"):
            break
        other_plan, other = greedy.with_more_capacity(moving, seed)
        if other.total() < added.total():
            plan, added = other_plan, other
    capacity = {
        vertex: network.capacity[vertex] + amount for vertex, amount in sorted(added.items())
    }
    steps = Steps.of((edges[edge], there) for edge, there in plan)
    return replace(base, capacity={**base.capacity, **capacity}), steps
