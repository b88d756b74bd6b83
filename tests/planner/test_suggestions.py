import re
from collections import Counter
from dataclasses import replace
from itertools import product

import pytest

from planner.samples import least_moves, three_partition, tight, written
from reallocation import Instance, Item, Warehouse, plan
from reallocation.planner.methods import job
from reallocation.planner.methods.search import any_sizes


def followed(instance, sentence):
    """Every instance that a reader may make by doing what the sentence says."""
    capacity = {w.id: w.capacity for w in instance.warehouses}
    capacity |= {v: int(amount) for v, amount in re.findall(r"(w\d) to (\d+)", sentence)}
    parking = re.findall(r"(i\d) park in (w\d)", sentence)
    items = [
        replace(item, via=(*item.via, *(v for name, v in parking if name == item.id)))
        for item in instance.items
    ]
    limit = int(*re.findall(r"max_moves to (\d+)", sentence)) or instance.max_moves
    size = int(*re.findall(r"(\d+) more capacity", sentence)) or 1
    groups = [group.split(", ") for group in re.findall(r"any of (w\d(?:, w\d)*)", sentence)]
    for chosen in product(*groups):
        room = [Warehouse(v, amount + size * (v in chosen)) for v, amount in capacity.items()]
        yield Instance(room, items, limit)


@pytest.mark.parametrize("sizes", [(1,), (3,), (1, 2, 3, 4)])
def test_following_any_suggestion_makes_a_plan_possible(some, rare, sizes):
    words = Counter()
    for seed in some(range(400)):
        instance = tight(seed, sizes=sizes, warehouses=(3, 5), via=0.2, spare=(0, 0, 0, sizes[-1]))
        if seed % 4 == 0:  # as small as the start allows, so that targets overflow
            held = Counter()
            for item in instance.items:
                held[item.source] += item.size
            room = [Warehouse(v, held[v]) for v in instance.warehouse_ids]
            instance = Instance(room, instance.items)
        instance = instance.with_max_moves(None if seed % 3 else 4)
        answer = plan(instance)
        assert bool(answer.suggestions) == (answer.verdict == "infeasible"), instance
        for sentence in answer.suggestions:
            assert all(least_moves(i) is not None for i in followed(instance, sentence)), sentence
            words.update(sentence.split())
    assert all(words[word] for word in ("capacity", *rare("park", "max_moves")))


SWAPS = ("A B", "B A", "C D", "D C")


@pytest.mark.parametrize(
    ("instance", "expected"),
    [
        (written("A1 B1", "A B", "B A"), ["one more place in any of A, B"]),
        (
            written("A1 B1 C1 D1 E1", *SWAPS),
            [
                "one more place in each of 2 full groups (any of A, B; any of C, D)",
                "let 0 park in E, 2 park in E",
            ],
        ),
        (
            written("A1 B1 C1 D1", *SWAPS, max_moves=4).with_via("*"),
            ["one more place in any of A, B, and raise max_moves to 5"],
        ),
        (
            written("A1 B1 C1 D0", "A B", "B A", "C D"),
            [
                "raise the capacity of D to 1, and one more place in any of A, B",
                "raise the capacity of D to 1, and let 0 park in D",
            ],
        ),
        (written("A5 B5", "A B 4", "B A 4"), ["one more place (4 more capacity) in any of A, B"]),
        (written("A5 B9", "A B 4", "B A 5", "B B 1"), ["raise the capacity of B to 10"]),
    ],
)
def test_wording(instance, expected):
    assert list(plan(instance).suggestions) == expected


def test_no_suggestion_exceeds_the_largest_capacity():
    most = 10**18
    assert plan(written(f"A{most} B{most}", f"A B {most}", f"B A {most}")).suggestions == ()


def test_ids_cannot_steer_a_terminal():
    a, b, c = "\x1b[2Ja", "b\n", "c\r"
    items = [Item("\x07x", a, b), Item("\x07y", b, a)]
    suggestions = plan(Instance([Warehouse(v, 1) for v in (a, b, c)], items)).suggestions
    assert len(suggestions) == 2
    assert all(sentence.isprintable() for sentence in suggestions)


@pytest.fixture
def no_search(monkeypatch):
    monkeypatch.setattr(any_sizes, "tighten", lambda *_: None)


def test_unknown_gets_more_room_or_a_place_outside(clock):
    instance = three_partition(30)
    answer = plan(instance, time_limit=1)
    assert answer.verdict == "unknown"
    room, outside, *_ = answer.suggestions
    capacity = {w.id: w.capacity for w in instance.warehouses}
    raised = {v: int(amount) for v, amount in re.findall(r"([AB]) to (\d+)", room)}
    assert 0 < sum(raised[v] - capacity[v] for v in raised) < 10**6
    assert plan(Instance(capacity | raised, instance.items)).feasible
    names, size = re.fullmatch(
        r"let (.*) park in a new warehouse with capacity (\d+)", outside
    ).groups()
    items = [replace(i, via=("new",)) if i.id in names.split(", ") else i for i in instance.items]
    assert plan(Instance(capacity | {"new": int(size)}, items), time_limit=1).feasible


def test_there_is_a_suggestion_however_late_it_is(monkeypatch):
    monkeypatch.setattr(job, "GRACE_SECONDS", 0)
    monkeypatch.setattr(job, "STEPS_PER_LOOK", 1)
    instance = tight(0, items=(6, 6), via=0, spare=(0,))
    answer = plan(instance, time_limit=0)
    assert answer.verdict == "unknown"
    [sentence] = answer.suggestions
    assert all(least_moves(each) is not None for each in followed(instance, sentence))


@pytest.mark.parametrize("partial", [False, True])
def test_a_plan_that_turns_up_among_the_suggestions_is_the_answer(no_search, partial):
    answer = plan(written("A3 B4", "A B 1", "B A 3"), partial=partial)
    assert (answer.verdict, len(answer.moves), answer.partial) == ("feasible", 2, None)


def test_a_suggestion_counts_the_resources_that_it_does_not_name():
    needs = {f"r{k}": 1 for k in range(20)}
    hosts = [Warehouse("A", needs), Warehouse("B", dict.fromkeys(needs, 0))]
    [sentence] = plan(Instance(hosts, [Item("x", "A", "B", needs)])).suggestions
    assert sentence.endswith("r7 capacity of B to 1, and raise capacities in 12 more resources")
