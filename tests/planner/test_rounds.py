"""Each method for rounds by itself. Together they meet brute force in test_clusters.py."""

from collections import Counter
from pathlib import Path
from random import Random

import pytest

from planner.samples import cluster, cost, least_cost_of, tight, written
from reallocation import Instance, Item, Warehouse, check, load, plan
from reallocation.planner.methods.rounds import packing
from reallocation.planner.methods.rounds import scheduling as efforts


def only(monkeypatch, *kept):
    for method in {"_try_everything", "_shift", "_solve"}.difference(kept):
        monkeypatch.setattr(efforts, method, lambda *_: False)


def in_parallel(instance, seed):
    """With any of the five limits."""
    random, limits = (
        Random(seed),
        ("total", "per_warehouse", "per_source", "per_target", "per_group"),
    )
    return instance.with_parallel(**{key: random.choice([None] * 4 + [1, 2]) for key in limits})


@pytest.fixture(scope="module")
def solved(some):
    instances = (
        in_parallel(cluster(s, items=(4, 5), via=s % 3 / 2), s) for s in some(range(3000, 3200))
    )
    return [(each, least) for each in instances if (least := least_cost_of(each)) is not None]


def test_under_any_limits_the_rounds_are_the_fewest(solved, no_or_tools):
    for instance, least in solved:
        answer = plan(instance)
        assert (cost(answer), answer.fewest_rounds) == (least, least.rounds), instance


@pytest.mark.parametrize(
    ("name", "limits", "rounds"),
    [
        ("two_drains", {"total": 5, "per_source": 2}, 2),
        ("two_drains", {"per_target": 3}, 3),
        ("three_replicas", {"per_group": 1}, 3),  # though the group never blocks a move
    ],
)
def test_the_finer_limits(name, limits, rounds):
    instance = load(Path(__file__).parents[1] / "cases" / "rounds" / f"{name}.json")
    answer = plan(instance.with_parallel(**limits), time_limit=0)
    assert answer.fewest_rounds == rounds
    assert plan(instance.with_parallel(**limits)).moves.round_count == rounds


@pytest.mark.parametrize("method", ["_try_everything", "_shift", "_solve"])
def test_from_one_move_a_round_each_method_keeps_to_the_truth(monkeypatch, solved, method):
    if method == "_solve":
        pytest.importorskip("ortools")
    only(monkeypatch, method)
    monkeypatch.setattr(efforts, "_pack", lambda *_: None)
    monkeypatch.setattr(efforts, "lower_bound", lambda *_: 1)
    monkeypatch.setattr(efforts, "SHIFTING_WORK", 300)
    seen = Counter()
    for instance, least in solved:
        answer = plan(instance)
        assert answer.fewest_rounds <= least.rounds <= answer.moves.round_count, instance
        seen["found"] += cost(answer) == least
        seen["known"] += answer.fewest_rounds == least.rounds
    assert seen["found"] >= 0.95 * len(solved)
    assert method == "_shift" or seen["known"] >= 0.95 * len(solved)


def test_packing_and_the_quick_bounds_keep_to_the_truth(monkeypatch, solved):
    only(monkeypatch)
    closed = Counter()
    for instance, least in solved:
        answer = plan(instance)
        assert answer.fewest_rounds <= least.rounds <= answer.moves.round_count, instance
        is_closed = answer.fewest_rounds == answer.moves.round_count
        assert is_closed != ("may not be the fewest" in answer.guarantee)
        closed[is_closed] += 1
    assert closed[True] > 3 * closed[False] > 0


def test_larger_overfull_clusters_get_safe_rounds(monkeypatch, clock, no_suggestions):
    only(monkeypatch, "_shift")
    monkeypatch.setattr(efforts, "SHIFTING_WORK", 1000)
    rounds = set()
    for seed in range(300):
        instance = in_parallel(cluster(seed, items=(10, 25), via=0), seed)
        if instance.allow_overfull and (answer := plan(instance, time_limit=0.3)).feasible:
            assert check(instance, answer), instance
            rounds.add(answer.moves.round_count)
    assert len(rounds) > 5


def test_a_packing_that_may_not_look_far_is_still_safe(monkeypatch):
    only(monkeypatch)
    instances = [
        in_parallel(tight(s, items=(40, 40), warehouses=(5, 5), via=0, spare=(4,)), s)
        for s in range(30)
    ]
    before = [plan(instance).moves for instance in instances]
    monkeypatch.setattr(packing, "MOST_LOOKS", 1)
    answers = list(map(plan, instances))
    assert all(map(check, instances, answers))
    assert [answer.moves for answer in answers] != before


def test_a_debt_is_paid_before_anything_arrives():
    hosts = [Warehouse(*each) for each in (("A", 1), ("B", 1), ("C", 1), ("D", 1))]
    moves = ("BC", "AB", "AD", "EA")
    items = [Item(move, *move) for move in moves]
    instance = Instance([*hosts, Warehouse("E", 1)], items, allow_overfull=True, parallel={})
    assert cost(plan(instance, time_limit=0)) == least_cost_of(instance) == (4, 3)


def test_no_more_moves_are_made_to_save_rounds():
    ring = written("A1 B1 C1 D2 E9", "A B", "B C", "C D", "D A").with_via("E")
    assert cost(plan(ring.with_parallel())) == (4, 4)  # eight moves would do it in two rounds


def test_parking_is_spread_over_the_spare_warehouses(monkeypatch):
    only(monkeypatch)
    items = [Item(f"i{v}", f"w{v}", f"w{v ^ 1}", via=("*",)) for v in range(100)]
    answer = plan(Instance([Warehouse(f"w{v}", 1) for v in range(150)], items, parallel={}))
    assert cost(answer) == (150, 3)


def test_out_of_time_there_are_still_rounds_and_a_bound():
    instance = tight(0, sizes=(1,), items=(300, 300), warehouses=(30, 30), via=0, spare=(1,))
    answer = plan(instance.with_parallel(), time_limit=0)
    assert 1 < answer.fewest_rounds <= answer.moves.round_count < 100


def test_nothing_to_move_takes_no_rounds():
    answer = plan(written("A1", "A A").with_parallel())
    assert (cost(answer), answer.fewest_rounds) == ((0, 0), 0)


def test_without_parallel_there_are_no_rounds():
    answer = plan(written("A1 B1", "A B"))
    assert answer.moves[0].round is answer.fewest_rounds is None
