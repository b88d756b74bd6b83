import re
from collections import Counter
from dataclasses import replace
from itertools import product

import pytest

from planner.samples import least_moves, tight, written
from reallocation import Instance, Item, Warehouse, plan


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
def test_following_any_suggestion_makes_a_plan_possible(sizes):
    words = Counter()
    for seed in range(400):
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
    assert all(words[word] for word in ("capacity", "park", "max_moves"))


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
