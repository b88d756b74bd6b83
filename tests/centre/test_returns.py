"""A list in which items come back to their targets, against a plain replay."""

from collections import Counter
from dataclasses import replace
from random import Random

from reallocation_core.checker.returns import check_with_returns
from reallocation_proofs.tested.answers import random_cluster
from reallocation_spec.clusters import at_most, has_room, held
from reallocation_spec.network import ANYWHERE


def first_bad_step(cluster, moves):
    place = list(cluster.source)
    for step, (edge, there) in enumerate(moves, start=1):
        place[edge] = there
        fits = has_room(cluster, held(cluster, place, there), edge, there)
        if not (fits and at_most(step, cluster.max_moves)):
            return step
    return None


def test_the_first_fault_is_that_of_a_replay():
    random, seen = Random(0), Counter()
    for _ in range(3000):
        cluster = random_cluster(random)
        if cluster.vertex_count < 2 or not cluster.edges:
            continue
        place, moves, sources = list(cluster.source), [], []
        for edge in random.choices(cluster.edges, k=random.randint(1, 5)):
            sources.append(place[edge])
            place[edge] = random.choice([v for v in cluster.vertices if v != place[edge]])
            moves.append((edge, place[edge]))
        cluster = replace(cluster, target=place, via=[frozenset([ANYWHERE])] * len(place))
        edges, places = zip(*moves, strict=True)
        fault = check_with_returns(cluster, edges, places, None, sources)
        assert (fault and fault.step) == first_bad_step(cluster, moves), (cluster, moves)
        returns = any(here == place[edge] for edge, here in zip(edges, sources, strict=True))
        seen[returns, fault is None] += 1
    assert len(seen) == 4, "lists with and without a return came up both right and wrong"
