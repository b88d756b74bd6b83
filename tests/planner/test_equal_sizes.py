from collections import Counter
from dataclasses import replace
from random import Random

import pytest

from planner.samples import least_moves, length, problem_of, written
from reallocation import (
    ContractError,
    Deadlock,
    Instance,
    Item,
    Move,
    OverfullTarget,
    TooFewMoves,
    Warehouse,
    check,
    plan,
)
from reallocation.planner.methods import job
from reallocation.planner.methods.decision import decide
from reallocation_core.solve import Ordering
from reallocation_proofs.shell import evacuation as proof
from reallocation_spec import evacuation as theorem


def rings(seed):
    """Disjoint cycles of one size, mostly full, around items of any size that stay put."""
    random = Random(seed)
    size, lengths = random.choice([1, 3]), random.choice([[2], [2, 2], [2, 3], [2, 2, 2]])
    names = [f"w{v}" for v in range(sum(lengths) + random.randint(0, 1))]
    items, start = [], 0
    for count in lengths:
        for v in range(count):
            via = tuple(random.sample([*names, "*"], random.choice([0, 1, 1])))
            ends = names[start + v], names[start + (v + 1) % count]
            items.append(Item(f"i{start + v}", *ends, size, via))
        start += count
    items += [Item(f"put-{v}", v, v, random.randint(1, 7)) for v in random.sample(names, 1)]
    held = Counter()
    for item in items:
        held[item.source] += item.size
    held[random.choice(names)] += size * (random.random() < 0.9)
    return Instance([Warehouse(v, held[v] + random.randrange(size)) for v in names], items)


def test_theorem_and_planner_agree_with_brute_force():
    extra_moves = Counter()
    for instance in map(rings, range(500)):
        least, network = least_moves(instance), instance.network
        stated = theorem.least_moves(network) if theorem.evacuation_theorem(network) else None
        answer = plan(instance)
        assert length(answer) == stated == least, instance
        assert check(instance, answer), instance
        if least is not None:
            short = plan(instance.with_max_moves(least - 1)).certificate
            assert isinstance(short, TooFewMoves)
            assert short.needed == least
            extra_moves[len(short.deadlocks)] += 1
    assert set(extra_moves) == {0, 1, 2, 3}


def test_no_items_and_no_warehouses():
    assert length(plan(Instance([], []))) == 0
    assert length(plan(written("A0 B3", "B B 3", max_moves=0))) == 0


def test_a_parked_item_is_named_from_where_it_is():
    answer = plan(written("A1 B1 C1", "A B via C", "B A"))
    assert answer.moves == [Move("0", "A", "C"), Move("1", "B", "A"), Move("0", "C", "B")]


def test_certificates_come_in_order_of_priority():
    swap = ("A B", "B A")
    everything = written("A1 B1 C1 D0", *swap, "C D", max_moves=0)
    assert plan(everything).certificate == OverfullTarget("D")
    assert isinstance(plan(written("A1 B1", *swap, max_moves=0)).certificate, Deadlock)
    assert plan(written("A1 B2", *swap, max_moves=1)).certificate == TooFewMoves(2)


def test_parking_nests_deeper_than_the_call_stack():
    depth = 3000
    items = [Item(f"x{k}", f"a{k}", f"b{k}", via=(f"b{k + 1}",)) for k in range(depth)]
    items += [Item(f"y{k}", f"b{k}", f"a{k}") for k in range(depth)]
    names = [f"{side}{k}" for side in "ab" for k in range(depth)] + [f"b{depth}"]
    answer = plan(Instance([Warehouse(name, 1) for name in names], items))
    assert length(answer) == 3 * depth
    assert [move.item for move in answer.moves[-2:]] == [f"x{depth - 2}", f"x{depth - 1}"]


def test_a_shared_via_set_is_read_once():
    class Counted(frozenset):
        reads = 0

        def __iter__(self):
            Counted.reads += 1
            return super().__iter__()

    swaps = written("A1 B1 C1 D1 E1 F1 G1", "A B", "B A", "C D", "D C", "E F", "F E")
    problem = replace(problem_of(swaps), via=(Counted([6]),) * 6)
    assert len(decide(problem, job.Job()).result) == 9
    assert Counted.reads == 1


def test_the_largest_numbers():
    most, half = 10**18, 10**18 // 2
    swap = (f"A B {half}", f"B A {half}")
    assert length(plan(written(f"A{most} B{half}", *swap, max_moves=most))) == 2
    assert length(plan(written(f"A{most - 1} B{most - 1}", *swap))) is None
    assert length(plan(written(f"A{most} B{most}", "A B", "B A"))) == 2


@pytest.mark.parametrize("wrong", [Ordering(False, [0, 1]), Ordering(True, [0, 1])])
def test_a_wrong_answer_never_leaves(no_suggestions, monkeypatch, wrong):
    monkeypatch.setattr(job, "order_edges", lambda *_, **__: wrong)
    with pytest.raises(ContractError, match="passes the checker"):
        plan(written("A1 B1 C1", "A B", "B C"))


def test_checked_says_what_was_checked():
    chain = [Item(f"i{v}", str(v), str(v + 1)) for v in range(150)]
    large = Instance([Warehouse(str(v), 1) for v in range(151)], chain)
    assert "at intervals" in plan(large, checked=True).guarantee
    assert "whole invariant" in plan(written("A1 B1", "A B"), checked=True).guarantee
    assert "did not run" in plan(written("A1 B0", "A B"), checked=True).guarantee
    assert "did not run" in plan(written("A3 B4", "A B 1", "B A 3"), checked=True).guarantee
    assert "kernel" not in plan(large).guarantee


@pytest.mark.parametrize(
    ("name", "mistake"),
    [
        ("least_moves", lambda network: len(theorem.moving_edges(network))),
        ("evacuation_theorem", theorem.vacancy_rule),
        ("plan", lambda instance: plan(instance.with_via("*"))),
    ],
)
def test_the_exhaustive_check_refutes_mistakes(monkeypatch, name, mistake):
    monkeypatch.setattr(proof, name, mistake)
    with pytest.raises(AssertionError, match=r"brute force .*Network\("):
        proof.check(deep=False)


def test_the_exhaustive_check_reaches_nested_parking():
    def nests(network):
        full = frozenset().union(*theorem.full_components(network))
        entries = [v for via in network.via for v in via]
        borrows = len(entries) == 2 and sum(v in full for v in entries) == 1 and min(entries) >= 0
        return len(full) == 4 and borrows and theorem.least_moves(network) == 6

    family = proof._with_full_component(proof.LARGER[False])
    assert any(nests(network) and theorem.evacuation_theorem(network) for network in family)
