"""How faults and answers of a cluster are put into words."""

import json
from dataclasses import replace

import pytest

from reallocation import Answer, Deadlock, Instance, Item, Move, OverfullTarget, Warehouse, check
from reallocation.files.json_output import audit_json
from reallocation.files.text_output import answer_text, audit_text
from released.stored import CLUSTER, ROUNDS

TOGETHER = [replace(move, round=5) for move in ROUNDS]


def test_an_overflow_names_the_round_the_warehouse_and_the_resource_in_the_users_units():
    audit = check(CLUSTER, TOGETHER)
    assert audit.message == (
        "round 5, step 3: moving 'gw1' overflows 'q': memory load 6.5 GiB, capacity 6.25 GiB. "
        "Until a round ends, what leaves in it still takes room"
    )
    assert json.loads(audit_json(audit)) == {
        "status": "wrong",
        "message": audit.message,
        "step": 3,
        "round": 5,
        "warehouse": "q",
        "resource": "memory",
        "load": 26 * 2**28,
        "capacity": 25 * 2**28,
    }


def test_a_load_that_is_not_whole_is_not_rounded():
    instance = Instance({"A": 1.5, "B": 1}, [Item("x", "A", "B", 1.25)])
    audit = check(instance, ["x"])
    assert (audit.load, audit.capacity) == (None, 1) and "load 1.25, capacity 1" in audit.message


@pytest.mark.parametrize(
    ("moves", "other"),
    [
        ([Move("a")], "b"),
        ([Move("b", None, "D"), Move("c", None, "B"), Move("a")], "c"),
        ([Move("b", None, "D", 1), Move("c", None, "B", 2), Move("a", round=2)], "c"),
        ([Move("b", None, "D", 1), Move("a", round=1)], "b"),
    ],
)
def test_two_items_that_meet_are_named(moves, other):
    ends = {"a": "AB", "b": "BC", "c": "CA"}
    items = [Item(name, *ends[name], via=("*",)) for name in ends]
    audit = check(Instance(dict.fromkeys("ABCD", "unlimited"), items, apart=[list(ends)]), moves)
    assert (audit.step, audit.warehouse, audit.items) == (len(moves), "B", ("a", other))
    assert f"'a' to 'B' puts it with '{other}'" in audit.message


@pytest.mark.parametrize(
    ("instance", "moves", "words"),
    [
        (CLUSTER, ROUNDS, "the plan holds: 3 legal moves in 2 safe rounds"),
        (CLUSTER.with_parallel(total=1), ROUNDS, "round 1, step 2: the round has more than the 1"),
        (CLUSTER.with_parallel(per_warehouse=1), ROUNDS, "enter or leave 'outside'"),
        (CLUSTER, [ROUNDS[0], ROUNDS[0]], "round 1, step 2: 'gw2' moves twice in one round"),
        (CLUSTER, [ROUNDS[0], Move("gw", round=3)], "round 3, step 2: the instance has no item"),
        (CLUSTER, [Move("gw2", "Q")], "step 1: the instance has no warehouse 'Q'"),
        (CLUSTER, ["gw1", "nobody"], "step 1: moving 'gw1' overflows"),
        (CLUSTER, Answer("infeasible", certificate=OverfullTarget("q")), "no item bound for 'q'"),
    ],
)
def test_messages(instance, moves, words):
    assert words in check(instance, moves).message


def test_notes_travel_with_the_audit():
    items = [Item("x", "A", "B"), Item("y", "A", "A")]
    instance = Instance({"A": 0, "B": 1}, items, allow_overfull=True).with_notes("read\x1b")
    assert audit_text(check(instance, Answer("feasible", ["x"], notes=("guessed",)))) == (
        "OK: the plan holds: 1 legal move, all delivered\nNote: read\\x1b\n"
        "Note: 'A' is overfull at the end: its load is 1 and its capacity is 0\nNote: guessed\n"
    )


@pytest.mark.parametrize(("fewest", "words"), [(2, "the fewest possible"), (1, "at least 1")])
def test_rounds_as_text(fewest, words):
    answer = Answer("feasible", ROUNDS, fewest_rounds=fewest, notes=("mind this",))
    lines = "".join(answer_text(CLUSTER, answer)).splitlines()
    assert lines[0].startswith("Feasible: 3 moves in 2 rounds") and words in lines[0]
    assert lines[5:] == ["Round 2:", "  3. gw1: p -> q", "", "Note: mind this"]


def test_certificates_as_text():
    def text(items, certificate):
        hosts = [Warehouse(name, {"cpu": 4, "disk": "1 TB"}) for name in "AB"]
        instance = Instance(hosts, items, apart=[["x", "y"]])
        answer = Answer("infeasible", certificate=certificate)
        assert check(instance, answer)
        return "".join(answer_text(instance, answer))

    x, y = Item("x", "A", "B", {"disk": "600 GB"}), Item("y", "B", "B", {"cpu": 1})
    assert "B would end with x, y, which must be kept apart" in text([x, y], OverfullTarget("B"))
    large = replace(y, size=x.needs)
    assert "disk load 1.2 TB, and its capacity is 1 TB" in text([x, large], OverfullTarget("B"))
    swap = [x, replace(y, target="A")]
    assert "x: A -> B (disk 600 GB; apart from y)" in text(swap, Deadlock(("x", "y")))
