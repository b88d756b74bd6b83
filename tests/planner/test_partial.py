"""Plans that deliver some items, while the others stay put."""

from collections import Counter
from dataclasses import replace
from itertools import combinations

import pytest

from planner.samples import (
    changed,
    cluster,
    in_parallel,
    least_cost_of,
    problem_of,
    three_partition,
    tight,
    written,
)
from reallocation import ContractError, Instance, Item, check, plan
from reallocation.planner.methods import partial
from reallocation.planner.methods.job import Job
from reallocation.planner.methods.search import efforts, greedy

TWO_STUCK = written("A16 B16 C16 D16", "A B 16", "B A 16", "C D 8", "D C 4", "D C 4")


def staying(instance, left):
    items = [replace(i, target=i.source) if i.id in left else i for i in instance.items]
    return changed(instance, instance.warehouses, items)


def fewest_left(instance):
    """By the spec's search, on every choice of items."""
    moving = [item.id for item in instance.items if item.source != item.target]
    choices = (left for count in range(len(moving) + 1) for left in combinations(moving, count))
    return len(next(left for left in choices if least_cost_of(staying(instance, left))))


def test_one_stuck_pair_withholds_nothing_else():
    answer = plan(TWO_STUCK, partial=True)
    assert (answer.verdict, len(answer.moves)) == ("infeasible", 0)
    assert answer.partial.left == ("0", "1")
    assert sorted(move.item for move in answer.partial.moves) == ["2", "3", "4"]
    assert "may not deliver the most" in answer.guarantee


def test_there_is_none_unless_it_is_asked_for_and_needed():
    assert plan(TWO_STUCK).partial is None
    assert plan(written("A1 B1", "A B"), partial=True).partial is None


@pytest.mark.long
def test_it_is_a_plan_once_the_rest_stay_put_and_seldom_short_of_the_best(no_suggestions):
    missed = Counter()
    for seed in range(300):
        instance = cluster(seed) if seed % 2 else tight(seed, via=0.3, spare=(0, 0, 1))
        instance = instance.with_max_moves(None if seed % 3 else 3)
        asked = instance if seed % 5 else in_parallel(instance, seed // 5)
        if (partial := plan(asked, partial=True).partial) is not None:
            assert check(staying(asked, partial.left), partial.moves), asked
            assert all((move.round is None) == (asked is instance) for move in partial.moves)
            missed[len(partial.left) - fewest_left(instance)] += 1
    assert missed[0] >= 0.95 * missed.total() > 80


def test_an_overfull_target_takes_the_small_items():
    instance = written("A9 B4", "A B 4", "A B 2", "A B 2")
    assert plan(instance, partial=True).partial.left == ("0",)


def test_a_swap_parks_although_another_is_stuck():
    instance = written("A1 B1 C1 D1 E1", "A B", "B A", "C D via E", "D C")
    partial = plan(instance, partial=True).partial
    assert (partial.left, len(partial.moves)) == (("0", "1"), 3)


def test_an_unknown_verdict_has_one_too(clock):
    instance = three_partition(30)
    answer = plan(instance, time_limit=0, partial=True)
    assert answer.verdict == "unknown"
    assert len(answer.partial.moves) >= 3
    assert check(staying(instance, answer.partial.left), answer.partial.moves)


def test_a_wrong_one_never_leaves(monkeypatch):
    monkeypatch.setattr(partial, "most_delivered", lambda *_: [(0, 1)])
    with pytest.raises(ContractError, match="passes the checker"):
        plan(TWO_STUCK, partial=True)


def test_a_hard_component_does_not_spoil_one_that_takes_a_search(monkeypatch):
    monkeypatch.setattr(efforts, "SWEPT_ITEMS", 0)
    hard, small = three_partition(30), three_partition(4)
    room = {w.id: w.capacity for w in hard.warehouses}
    room |= {w.id.lower(): w.capacity for w in small.warehouses}
    items = [Item(f"+{i.id}", i.source.lower(), i.target.lower(), i.size) for i in small.items]
    problem = problem_of(Instance(room, [*items, *hard.items]))
    assert greedy.undelivered(problem, 0, Job()) & set(range(16))
    assert {edge for edge, _ in partial.most_delivered(problem, Job())} >= set(range(16))
