"""The networks of parts 1 and 2. They are the same at every grading, smallest first."""

from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from random import Random

from reallocation_spec.network import Network, unit_network, vacancy_rule
from reallocation_spec.theorems import theorem_1

from .. import small


def roomy() -> list[Network]:
    """Each warehouse could hold all that it ever sees, so case (III) never applies."""
    graphs = dict.fromkeys((n.vertex_count, n.source, n.target) for n in any_kind())
    return [
        unit_network([(*source, *target).count(v) for v in range(count)], source, target)
        for count, source, target in graphs
    ]


def with_a_plan() -> list[Network]:
    return list(filter(theorem_1, any_kind()))


@cache
def any_kind() -> list[Network]:
    """All of up to three warehouses and three items, and 300 larger ones with little room."""
    random = Random(0)
    networks = [*small.networks(2, 3), *small.networks(3, 3)]
    networks += [_tight(random, random.randint(4, 12)) for _ in range(300)]
    return sorted((n for n in networks if n.source), key=lambda network: len(network.source))


def for_contracts() -> list[Network]:
    """Those of `any_kind`, and then the small ones that break the Vacancy Rule.

    Only without that rule can a warehouse be finished and full while P is no cycle.
    """
    every = small.networks(3, 3, vacancy_rule=False)
    return [*any_kind(), *(network for network in every if not vacancy_rule(network))]


def _tight(random: Random, count: int) -> Network:
    """Each warehouse has what the Vacancy Rule demands, and up to two have one place more."""
    edges = [edge for _ in range(random.randint(2, 5)) for edge in _walk(random, count)]
    random.shuffle(edges)
    source, target = zip(*edges, strict=True)
    spare = random.sample(range(count), random.randint(0, 2))
    capacity = [max(source.count(v), target.count(v)) + (v in spare) for v in range(count)]
    return unit_network(capacity, source, target)


def _walk(random: Random, count: int) -> Iterator[tuple[int, int]]:
    """The edges through a few warehouses. Most walks are closed: cycles are the hard part."""
    stops = random.sample(range(count), random.randint(2, 4))
    return pairwise(stops + stops[:1] * (random.random() < 0.85))
