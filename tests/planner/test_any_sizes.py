from collections import Counter
from itertools import combinations

import pytest

from planner.samples import cluster, least_moves, length, problem_of, tight, written
from reallocation import Deadlock, Instance, Item, Search, TooFewMoves, Warehouse, check, plan
from reallocation.planner.methods import evidence
from reallocation.planner.methods.job import Job
from reallocation.planner.methods.search import deadlocks, efforts, greedy, peeling, swaps
from reallocation_spec.cluster_certificates import is_deadlock, moving_edges


def moving(instance):
    return sum(item.source != item.target for item in instance.items)


def all_deadlocks(instance, *, direct):
    edges = moving_edges(instance.cluster)
    subsets = (s for size in range(len(edges)) for s in combinations(edges, size + 1))
    return [set(s) for s in subsets if is_deadlock(instance.cluster, s, direct=direct)]


def most_disjoint(groups):
    options = (most_disjoint([h for h in groups[:i] if not g & h]) for i, g in enumerate(groups))
    return 1 + max(options, default=-1)


def agrees(instance):
    """Returns the kind of answer, so that callers can see that each was reached."""
    least, answer = least_moves(instance), plan(instance)
    assert length(answer) == least, instance
    assert check(instance, answer), instance
    if least is None:
        return type(answer.certificate)
    assert "no plan is shorter" in answer.guarantee
    assert (answer.shortest is not None) == (least > moving(instance)), instance
    if least:
        assert length(plan(instance.with_max_moves(least))) == least, instance
        assert length(plan(instance.with_max_moves(least - 1))) is None, instance
    return least - moving(instance)


def test_verdict_and_length_equal_breadth_first_search(some, rare):
    seen = Counter(agrees(tight(seed, via=seed % 3 / 2)) for seed in some(range(1500)))
    assert {0, 1, *rare(2), Deadlock, Search} <= set(seen)


@pytest.mark.long
def test_the_same_when_cp_sat_comes_before_the_other_searches(monkeypatch):
    pytest.importorskip("ortools")
    monkeypatch.setattr(efforts, "METHODS", efforts.METHODS[::-1])
    monkeypatch.setattr(efforts, "_guess_once", lambda *_: None)
    instances = [tight(seed, items=(5, 6), via=seed % 3 / 2, spare=(0, 1)) for seed in range(250)]
    assert {0, 1, 2, Deadlock, Search} <= set(map(agrees, instances))
    assert sum("CP-SAT" in plan(instance).method for instance in instances[:50]) >= 10


@pytest.mark.long
def test_search_is_the_certificate_only_where_no_short_one_holds():
    searches = 0
    for seed in range(500):
        instance = tight(seed, items=(5, 6), via=0.7, spare=(0, 1))
        instance = instance.with_max_moves(moving(instance) + seed % 2)
        if isinstance(plan(instance).certificate, Search):
            assert not all_deadlocks(instance, direct=False)
            assert most_disjoint(all_deadlocks(instance, direct=True)) <= seed % 2
            searches += 1
    assert searches >= 10


def test_a_verdict_without_evidence_says_that_it_is_unchecked(monkeypatch):
    monkeypatch.setattr(evidence, "_evidence", lambda *_: None)
    instances = (tight(seed, via=seed % 3 / 2) for seed in range(100))
    answers = [plan(instance) for instance in instances]
    unproved = [a for a in answers if isinstance(a.certificate, Search)]
    parked = [a for a in answers if "by a search" in a.guarantee]
    assert unproved and parked
    assert all("unchecked" in a.guarantee and a.shortest is None for a in unproved + parked)


def test_the_greatest_deadlock_is_the_union_of_all():
    found = 0
    for seed in range(400):
        instance = tight(seed, via=0.8, spare=(0,)) if seed % 2 else cluster(seed, via=0.6)
        each, edges = all_deadlocks(instance, direct=False), moving_edges(instance.cluster)
        stuck = peeling.greatest(problem_of(instance), Job())
        assert {edges[e] for e in stuck} == set().union(*each)
        found += bool(each)
    assert found >= 10


def test_two_short_deadlocks_are_found_although_a_long_one_crosses_both():
    moves = ("B A 9", "D C 9", "A B 10", "C D 10", "B C 1", "D A 1")
    instance = written("A10 B10 C10 D10 E10", *moves, max_moves=7).with_via("E")
    assert len(deadlocks.disjoint(problem_of(instance), Job())) == 1
    assert plan(instance).certificate == TooFewMoves(8, (("0", "2"), ("1", "3")))


def test_a_safe_move_is_not_safe_with_via():
    assert length(plan(written("A3 B2 C3", "C A 2 via B", "A B 1", "A C 2"))) == 4


def test_too_few_moves_lists_the_deadlocks():
    moves = ("A B 2 via E", "B A 2", "C D 3 via E", "D C 3")
    certificate = plan(written("A2 B2 C3 D3 E3", *moves, max_moves=5)).certificate
    assert certificate == TooFewMoves(6, (("0", "1"), ("2", "3")))


def test_independent_puzzles_are_solved_one_by_one(some):
    puzzles = [
        p for p in (tight(s, via=0.9) for s in some(range(400))) if least_moves(p) is not None
    ]
    warehouses, items = [], []
    for k, puzzle in enumerate(puzzles):
        ids = puzzle.warehouse_ids
        warehouses += [Warehouse(f"{k}{w.id}", w.capacity) for w in puzzle.warehouses]
        for item in puzzle.items:
            via = tuple(f"{k}{v}" for v in (ids if "*" in item.via else item.via))
            items.append(
                Item(*(f"{k}{n}" for n in (item.id, item.source, item.target)), item.size, via)
            )
    answer = plan(Instance(warehouses, items))
    assert length(answer) == sum(map(least_moves, puzzles)) > sum(map(moving, puzzles))
    assert "no plan is shorter" in answer.guarantee


def test_the_kernel_takes_a_tangle_of_equal_sizes(monkeypatch):
    monkeypatch.setattr(greedy, "with_parking", lambda *_: None)
    instance = written("A4 B5 C2 D1", "A B 2", "A B 2", "B A 2", "C A 2", "B D 1")
    answer = plan(instance, checked=True)
    assert length(answer) == 5
    assert "Miwa and Ito" in answer.method
    assert "whole invariant" in answer.guarantee


def test_many_items_with_room_to_spare_need_no_search():
    answer = plan(tight(0, items=(5000, 5000), warehouses=(200, 200), via=0, spare=(4,)))
    assert answer.verdict == "feasible"
    assert answer.method == "safe moves, a greedy sweep"


def test_a_sweep_does_not_take_the_last_room_of_a_swap(monkeypatch):
    problem = problem_of(written("A4 B10 C4", "B C 1", "B A 4", "A B 4", "C B 4"))
    assert greedy.with_parking(problem, 0, Job()) is not None
    monkeypatch.setattr(swaps.Swaps, "shut_by", lambda *_: ())
    assert greedy.with_parking(problem, 0, Job()) is None
