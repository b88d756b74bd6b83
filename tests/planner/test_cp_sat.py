from dataclasses import replace
from operator import eq

import pytest

from planner.samples import tight, written
from reallocation.planner.methods.job import Job
from reallocation.planner.methods.reduction import moving_part
from reallocation.planner.methods.search.task import NEVER, Task
from reallocation_spec.brute_force import shortest_plan
from reallocation_spec.clusters import as_cluster
from reallocation_spec.network import is_plan

cp_sat = pytest.importorskip(
    "reallocation.planner.methods.search.cp_sat", reason="needs the extra 'search'"
)


def scheduled(network):
    problem, _ = moving_part(as_cluster(network))
    bounds, job = Task(problem, once_is_enough=not any(network.via)), Job()
    cp_sat.schedule(bounds, float("inf"), job)
    return bounds, job


def magnified(network, scale):
    """Sizes with no common divisor, too close together for a float to tell apart."""
    size = [amount * scale + edge % 3 for edge, amount in enumerate(network.size)]
    capacity = []
    for v in network.vertices:
        ends = (network.source, network.target)
        odd = max(sum(e % 3 for e in network.edges if end[e] == v) for end in ends)
        capacity.append(network.capacity[v] * scale + odd)
    return replace(network, size=size, capacity=capacity)


@pytest.mark.parametrize("scale", [10, 10**9, 3 * 10**15])
def test_the_bounds_hold_at_any_magnitude(scale):
    verdicts = set()
    for seed in range(150):
        network = tight(seed, via=seed % 2 / 2, spare=(0, 1)).network
        if any(map(eq, network.source, network.target)):
            continue
        network = magnified(network, scale)
        best = shortest_plan(network)
        parkings = NEVER if best is None else len(best) - len(network.edges)
        bounds, job = scheduled(network)
        assert not job.obstacles
        assert bounds.fewest <= parkings <= bounds.parkings
        assert bounds.closed or (any(network.via) and parkings >= 2)
        assert bounds.plan is None or is_plan(network, bounds.plan)
        verdicts.add(parkings)
    assert {0, 1, NEVER} <= verdicts


def test_numbers_beyond_its_arithmetic_are_refused_not_wrapped():
    most = 10**18
    network = written(f"A{most} B{most}", f"A B {most - 1}", f"B A {most - 2}").network
    bounds, job = scheduled(network)
    assert not bounds.closed
    assert job.obstacles == {cp_sat.TOO_WIDE}


def test_a_common_divisor_brings_them_within_reach():
    unit = 10**17
    network = written(f"A{9 * unit} B{9 * unit}", f"A B {8 * unit}", f"B A {7 * unit}").network
    assert scheduled(network)[0].fewest == NEVER
