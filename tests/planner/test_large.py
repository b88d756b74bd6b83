"""Large and awkward instances. Work is counted here; the benchmark measures time."""

import tracemalloc
from random import Random

import pytest

from planner.samples import cluster, cost, least_cost_of, problem_of, three_partition, tight
from reallocation import Deadlock, Instance, Item, Warehouse, check, plan
from reallocation.planner.methods import job, problem
from reallocation.planner.methods.decision import decide
from reallocation.planner.methods.reduction import moving_part
from reallocation.planner.methods.search import clearing, efforts, greedy, peeling
from reallocation_spec.clusters import Cluster


def apart_ring(count):
    items = [Item(f"i{k}", f"w{k}", f"w{(k + 1) % count}", 1 + k % 2) for k in range(count)]
    return Instance({i.source: 10 for i in items}, items, apart=[[i.id for i in items]])


def lopsided_swaps(count):
    """Each host has room for any item in one resource, and for none in the other."""
    random, hosts, items = Random(count), [], []
    for k in range(count):
        needs = {"cpu": random.randint(51, 99), "ram": random.randint(51, 99)}
        hosts.append(Warehouse(f"w{k}", {"cpu": 100 + k % 2 * 99, "ram": 199 - k % 2 * 99}))
        items.append(Item(f"i{k}", f"w{k}", f"w{k ^ 1}", needs))
    return Instance(hosts, items)


@pytest.mark.parametrize("shape", [apart_ring, lopsided_swaps])
def test_ten_times_the_items_take_at_most_15_times_the_looks_at_a_host(monkeypatch, shape):
    looks = []
    monkeypatch.setattr(peeling, "fits", lambda *each: looks.append(1) or problem.fits(*each))
    counts = []
    for count in (100, 1000):
        assert len(peeling.greatest(problem_of(shape(count).with_via("*")), job.Job())) == count
        counts.append(len(looks) - sum(counts))
    assert 0 < counts[1] <= 15 * counts[0]


def test_peeling_and_sweeps_stop_when_the_grace_is_over(monkeypatch):
    monkeypatch.setattr(job, "GRACE_SECONDS", 0)
    hard = problem_of(three_partition(30, via=("C",)))
    with pytest.raises(job.OutOfTimeError):
        peeling.greatest(hard, job=job.Job(time_limit=0))
    for guess in (greedy.with_parking, greedy.with_more_capacity, clearing.cleared):
        with pytest.raises(job.OutOfTimeError):
            guess(hard, 0, job.Job(time_limit=0))


def test_many_resources_take_no_cell_for_each_warehouse():
    count = 1000
    needs = tuple((resource, 1) for resource in range(count))
    capacity = [range(1, count + 1)] * count  # so the first warehouse is too small for two
    swap = Cluster(count, (0, 1, 1), (1, 0, 2), capacity, (needs,) * 3, (frozenset(),) * 3)
    tracemalloc.start()
    try:
        assert len(decide(moving_part(swap)[0], job.Job()).result) == 3
        assert tracemalloc.get_traced_memory()[1] < count * count * 8 / 2
    finally:
        tracemalloc.stop()


def test_resources_that_are_unlimited_in_different_places_take_no_set_of_all_warehouses():
    count = 1000
    hosts = {
        f"mixed{bit}": {f"r{r}": "unlimited" if r >> bit & 1 else 5 for r in range(count)}
        for bit in range(10)
    }
    hosts |= {f"w{k}": "unlimited" for k in range(count)}
    tracemalloc.start()
    try:
        instance = Instance(hosts, [Item("x", "mixed0", "w0", {"r1": 9})])
        assert tracemalloc.get_traced_memory()[1] < count * count * 8
    finally:
        tracemalloc.stop()
    rooms = [instance.warehouses[vertex].capacities["r1"] for vertex in (0, 1, 10)]
    assert rooms == [float("inf"), 5, float("inf")]


def test_overlays_give_the_answers_that_lists_do(monkeypatch):
    monkeypatch.setattr(problem, "LISTED_CELLS", 0)
    monkeypatch.setattr(problem, "CELLS_PER_NEED", 0)
    assert isinstance(problem_of(tight(0)).capacity[0], problem.Overlay)
    kinds = set()
    for seed in range(100):
        instance = cluster(seed, via=seed % 3 / 2).with_parallel()
        answer = plan(instance)
        assert cost(answer) == least_cost_of(instance), instance
        kinds.add(type(answer.certificate))
    assert {Deadlock, type(None)} <= kinds


def test_a_solver_that_never_ends_does_not_starve_the_other_methods(monkeypatch):
    cp_sat = pytest.importorskip("reallocation.planner.methods.search.cp_sat")
    asked = []
    monkeypatch.setattr(cp_sat, "schedule", lambda _, work, *__, **___: asked.append(work) or True)
    monkeypatch.setattr(efforts, "CELLS", 100)
    monkeypatch.setattr(efforts, "_guess_once", lambda *_: None)
    assert "placements" in plan(three_partition(5)).method
    assert len(asked) >= 2
    assert asked == [efforts.SOLVER_WORK * 4**turn for turn in range(len(asked))]


def rebalancing(count, seed):
    """Each item goes where much is to leave. Hosts have 10 to spare, and one more is empty."""
    random, hosts = Random(seed), [f"w{v}" for v in range(count // 5)]
    sizes = sorted((random.randint(1, 100) for _ in range(count)), reverse=True)
    sources = [random.choice(hosts) for _ in sizes]
    first, last, items = dict.fromkeys(hosts, 0), dict.fromkeys(hosts, 0), []
    for source, size in zip(sources, sizes, strict=True):
        first[source] += size
    for source, size in zip(sources, sizes, strict=True):
        target = min(random.sample(hosts, 30), key=lambda v: (v == source, last[v] - first[v]))
        last[target] += size
        items.append(Item(f"i{len(items)}", source, target, size, ("*",)))
    return Instance({v: max(first[v], last[v]) + 10 for v in hosts} | {"spare": 300}, items)


@pytest.mark.parametrize("seed", range(3))
def test_a_spare_host_is_enough_at_the_first_look(clock, seed):
    instance = rebalancing(1000, seed)
    answer = plan(instance, time_limit=0)
    assert clearing.METHOD in answer.method
    assert check(instance, answer)
    assert len(answer.moves) < 1300
