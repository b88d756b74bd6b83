"""Several resources, items kept apart and an overfull start, against the spec's search."""

import re
from collections import Counter
from dataclasses import replace

import pytest

from planner.samples import changed, cluster, cost, in_parallel, least_cost_of, length
from reallocation import Deadlock, Instance, Item, OverfullTarget, Search, Warehouse, load, plan
from reallocation.planner.methods.search import efforts


def agrees(instance):
    """Returns the kind of answer, so that callers can see that each was reached."""
    least, answer = least_cost_of(instance), plan(instance)
    assert cost(answer) == least, instance
    if least is None:
        return type(answer.certificate)
    assert answer.fewest_rounds == least.rounds, instance
    assert "may not" not in answer.guarantee
    parkings = least.moves - sum(item.source != item.target for item in instance.items)
    if parkings:
        assert cost(plan(instance.with_max_moves(least.moves))) == least, instance
        assert cost(plan(instance.with_max_moves(least.moves - 1))) is None, instance
    return parkings


def test_verdict_moves_and_rounds_equal_brute_force_without_or_tools(
    some, rare, no_or_tools, no_suggestions
):
    instances = (
        in_parallel(cluster(seed, items=(3, 4 if seed % 4 else 5), via=seed % 3 / 2), seed)
        for seed in some(range(2000))
    )
    assert {0, 1, *rare(2), Deadlock, OverfullTarget, Search} <= set(map(agrees, instances))


@pytest.mark.long
def test_the_same_when_cp_sat_comes_before_the_other_searches(monkeypatch, no_suggestions):
    pytest.importorskip("ortools")
    monkeypatch.setattr(efforts, "METHODS", efforts.METHODS[::-1])
    monkeypatch.setattr(efforts, "_guess_once", lambda *_: None)
    instances = [in_parallel(cluster(s, via=s % 3 / 2), s) for s in range(2000, 2250)]
    assert {0, 1, Deadlock, Search} <= set(map(agrees, instances))
    overfull = [instance for instance in instances if instance.allow_overfull]
    assert sum("CP-SAT" in plan(instance).method for instance in overfull) >= 3


def test_what_cannot_bind_is_dropped_and_the_kernel_answers():
    hosts = [Warehouse(v, {"slots": 1, "disk": 100}) for v in "ABC"]
    items = [
        Item("x", "A", "B", {"slots": 1, "disk": 7}),
        Item("y", "B", "C", {"slots": 1, "disk": 9}),
    ]
    answer = plan(Instance(hosts, items), time_limit=0)
    assert [move.item for move in answer.moves] == ["y", "x"]
    assert answer.method == "Miwa and Ito's algorithm"


def test_the_kernel_drains_a_host_that_nothing_may_enter():
    hosts = [Warehouse("old", 0), Warehouse("A", 1), Warehouse("B", 1)]
    drain = Instance(hosts, [Item("x", "old", "A"), Item("y", "A", "B")], allow_overfull=True)
    assert plan(drain).method == "Miwa and Ito's algorithm"


def followed(instance, sentence):
    """The instance that a reader makes by doing what the sentence says."""
    capacity = {w.id: dict(w.capacities) for w in instance.warehouses}
    for resource, places in re.findall(
        r"raise the (\w+) capacity of ((?:w\d to \d+,? ?)+)", sentence
    ):
        for name, amount in re.findall(r"(w\d) to (\d+)", places):
            capacity[name][resource] = int(amount)
    for amount, resource in re.findall(r"\((\d+) more (\w+) capacity\)", sentence):
        for name in re.findall(r"any of (?:w\d, )*(w\d)", sentence):
            capacity[name][resource] += int(amount)
    parking = re.findall(r"(i\d) park in (w\d)", sentence)
    items = [
        replace(item, via=(*item.via, *(v for name, v in parking if name == item.id)))
        for item in instance.items
    ]
    dropped = [
        set(re.findall(r"i\d", g)) for g in re.findall(r"group of ((?:'i\d',? ?)+)", sentence)
    ]
    apart = [group for group in instance.apart if set(group) not in dropped]
    return changed(instance, [Warehouse(*each) for each in capacity.items()], items, apart)


def test_following_any_suggestion_makes_a_plan_possible(some, rare):
    words = Counter()
    for seed in some(range(600)):
        instance = cluster(seed, via=0.1)
        answer = plan(instance)
        assert bool(answer.suggestions) == (answer.verdict == "infeasible"), instance
        for sentence in answer.suggestions:
            assert least_cost_of(followed(instance, sentence)) is not None, (instance, sentence)
            words.update(sentence.split())
    assert all(words[word] for word in ("cpu", "ram", *rare("apart", "park", "place")))


def test_a_suggestion_is_in_the_users_units():
    hosts = [Warehouse("A", {"ram": "4 GiB"}), Warehouse("B", {"ram": "1 GiB"})]
    instance = Instance(hosts, [Item("x", "A", "B", {"ram": "1.5 GiB"})])
    assert plan(instance).suggestions == ("raise the ram capacity of B to 1.5 GiB",)


@pytest.mark.parametrize(
    ("unit", "size", "raised"),
    [("", 10, "15"), (" GiB", 10, "14.29 GiB"), (" GB", 10**5, "142900 GB")],
)
def test_a_suggested_capacity_allows_for_the_fill(tmp_path, unit, size, raised):
    (tmp_path / "hosts.csv").write_text(f"id,capacity\nA,unlimited\nB,10{unit}\n")
    (tmp_path / "items.csv").write_text(f"id,from,to,size\nx,A,B,{size}{unit}\n")
    instance = load(tmp_path / "items.csv", warehouses=tmp_path / "hosts.csv", fill="70%")
    assert plan(instance).suggestions == (f"raise the capacity of B to {raised}",)


def test_via_on_an_item_that_stays_put_gets_a_note():
    hosts = [Warehouse(v, 2) for v in "AB"]
    moving, staying = Item("x", "A", "B", via=("*",)), Item("y", "A", "A")
    assert plan(Instance(hosts, [moving, staying])).notes == ()
    [note] = plan(Instance(hosts, [moving, replace(staying, via=("B",))])).notes
    assert note.startswith("via is ignored for 1 item that stays put ('y')")


def test_via_for_all_gets_that_note_only_in_a_deadlock():
    items = [Item("x", "A", "B"), Item("y", "B", "A"), Item("z", "C", "C")]
    assert plan(Instance({"A": 1, "B": 1, "C": 2}, items).with_via("*")).notes == ()
    [note] = plan(Instance({"A": 1, "B": 1, "C": 1}, items).with_via("*")).notes
    assert note.startswith("via is ignored for 1 item that stays put ('z')")
    items[2] = replace(items[2], via=("A",))
    assert plan(Instance({"A": 1, "B": 1, "C": 2}, items).with_via("C")).notes == (note,)


def test_a_warehouse_still_overfull_at_the_end_gets_a_note():
    items = [Item("x", "A", "B"), Item("y", "A", "A", 2)]
    answer = plan(Instance([Warehouse("A", 1), Warehouse("B", 1)], items, allow_overfull=True))
    assert length(answer) == 1
    assert answer.notes == ("'A' is overfull at the end: its load is 2 and its capacity is 1",)
