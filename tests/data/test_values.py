"""Items, warehouses, instances and answers as Python values, and what may stand in for them."""

import copy
import dataclasses
import pickle
import warnings
from decimal import Decimal
from fractions import Fraction

import pytest

from reallocation import Answer, Instance, Item, Move, Parallel, Warehouse, check, plan
from released.stored import CLUSTER, ROUNDS
from samples import CLEAN, refusal, tables

WAREHOUSES = [{"id": "A", "capacity": 2}, {"id": "B", "capacity": 3}, {"id": "C", "capacity": 1200}]
ITEMS = [
    {"id": "x", "from": "A", "to": "B", "size": 2, "via": ["A", "C"]},
    {"id": "007", "source": "B", "target": "A", "size": 1},
]


def test_needs_and_capacities_work_on_every_instance():
    assert CLEAN.items[0].needs == {"size": 2} and CLEAN.warehouses[1].capacities == {"size": 3}
    assert CLUSTER.items[0].needs == {"cpu": 2, "memory": 2**29}
    assert CLUSTER.warehouses[1].capacities == {"cpu": Decimal("7.5"), "memory": 25 * 2**28}
    assert CLUSTER.warehouses[2].capacities["cpu"] > 10**100


@pytest.mark.parametrize("amount", [0.5, "0.5 B", {"cpu": 1}, "unlimited"])
def test_nothing_is_rounded_to_be_a_size_or_a_capacity(amount):
    with pytest.raises(ValueError, match="`needs`"):
        _ = Item("x", "A", "B", amount).size
    with pytest.raises(ValueError, match="`capacities`"):
        _ = Warehouse("A", amount).capacity


def test_one_whole_number_is_a_size_however_it_is_written():
    assert [Item("x", "A", "B", size).size for size in (2.0, "2 kB", {"size": 2})] == [2, 2000, 2]
    assert dataclasses.astuple(CLEAN.items[0]) == ("x", "A", "B", 2, ("A", "C"))
    assert Warehouse(**dataclasses.asdict(CLEAN.warehouses[0])) == Warehouse("A", 2)


@pytest.mark.parametrize(
    "value", [CLUSTER, CLUSTER.items[0], CLUSTER.warehouses[2], Answer("feasible", ROUNDS)]
)
def test_copies_are_equal(value):
    assert {value, pickle.loads(pickle.dumps(value)), copy.deepcopy(value)} == {value}


def test_replace_keeps_amounts_and_their_units():
    item, warehouse = CLUSTER.items[0], CLUSTER.warehouses[0]
    assert dataclasses.replace(item, id="y") == Item("y", "p", "q", item.needs) != item
    assert dataclasses.replace(item, size=3) == Item("gw1", "p", "q", 3)
    assert dataclasses.replace(warehouse, capacity=3) == Warehouse("p", 3)
    assert dataclasses.replace(Item("gw1", "p", "q"), size=item.needs) == item
    rebuilt = Instance(
        [dataclasses.replace(each) for each in CLUSTER.warehouses],
        [Item(each.id, each.source, each.target, needs=each.needs) for each in CLUSTER.items],
        apart=CLUSTER.apart,
        allow_overfull=True,
    )
    assert rebuilt.with_parallel(4, 2) == CLUSTER != rebuilt


def test_variants_keep_everything_else():
    variant = CLUSTER.with_notes("n").with_via("*").with_max_moves(9).with_parallel(total=1)
    assert (variant.notes, variant.apart, variant.parallel) == (("n",), CLUSTER.apart, Parallel(1))
    assert "parallel.total" in refusal(CLUSTER.with_parallel, 0)


def test_only_the_papers_kind_of_instance_has_a_network():
    assert CLEAN.network.size == (2, 1)
    with pytest.raises(ValueError, match=r"named resources.*kept apart.*read `cluster`"):
        _ = CLUSTER.network


def test_dicts():
    assert Instance(WAREHOUSES, ITEMS) == Instance({"A": 2, "B": 3, "C": 1200}, ITEMS) == CLEAN
    document = {"version": 2, "warehouses": WAREHOUSES, "items": ITEMS}
    assert plan(document) == plan(CLEAN)
    for moves in (["x", "007"], [Move("x"), {"item": "007"}], {"moves": ["x", "007"]}):
        assert check(document, moves)
    assert check(document, ["007", "x"]).step == 1


def test_a_dict_may_have_what_json_may():
    assert check(CLEAN, {"verdict": "unknown"}).status == "unchecked"
    with pytest.warns(UserWarning, match="'apart'.*says version 1"):
        assert plan({"warehouses": [], "items": [], "version": 1, "apart": []}).feasible


def test_fill_may_be_a_fraction():
    assert tables("id,from,to", fill=Fraction(9, 10)) == tables("id,from,to", fill="90%")


def test_needs_print_as_the_numbers_that_they_are():
    item = Item("x", "A", "B", {"cpu": 0.5, "memory": "1 KiB"})
    assert repr(item.needs) == "{'cpu': Decimal('0.5'), 'memory': 1024}"
    assert "'memory': '1 KiB'" in repr(item)
    assert repr(Item("x", "A", "B", "much").needs) == "{'size': 'much'}"


def test_data_frames():
    pandas = pytest.importorskip("pandas")
    items = pandas.DataFrame(
        {"id": ["x", "007"], "from": ["A", "B"], "to": ["B", "A"], "size": [2.0, 1.0]}
    ).assign(via=["A|C", None])
    assert Instance(pandas.DataFrame(WAREHOUSES), items) == CLEAN
    assert Instance(pandas.DataFrame(WAREHOUSES).to_dict("list"), items.set_index("id")) == CLEAN
    assert check(CLEAN, pandas.DataFrame({"item": ["x", "007"], "round": [1, 2]}))
    assert "items[1].size: is missing" in refusal(
        Instance, WAREHOUSES, items.assign(size=[2, None])
    )


@pytest.mark.parametrize(
    ("call", "advice"),
    [
        (lambda: plan("a.json"), r"load\(path\)"),
        (lambda: plan({"items": ITEMS}), "no 'warehouses'"),
        (lambda: check(CLEAN, "plan.json"), r"load_answer\(path\)"),
        (lambda: check(CLEAN, {"x", "007"}), "a list"),
        (lambda: check(CLEAN, [("x", "B")]), r"moves\[0\] must be a dict or reallocation.Move"),
        (lambda: Instance("a.csv", "b.csv"), r"load\(path\)"),
        (lambda: Instance([("A", 1)], []), r"Warehouse\(id, capacity\)"),
        (lambda: Instance(WAREHOUSES, [ITEMS[0] | {"memory": 9}]), "unknown key 'memory'"),
        (lambda: Instance(WAREHOUSES, [ITEMS[0] | {"target": "C"}]), "names of one field"),
        (lambda: Instance([], [], parallel=4), r"Parallel\(total=4"),
    ],
)
def test_what_is_not_plain_is_told_what_to_call(call, advice):
    with pytest.raises(TypeError, match=advice):
        call()


def test_the_truth_value_of_an_answer_warns_unless_it_is_feasible():
    with warnings.catch_warnings(action="error"):
        assert Answer("feasible") and Answer("feasible").feasible
    for verdict in ("infeasible", "unknown"):
        with pytest.warns(UserWarning, match="answer.feasible") as caught:
            assert Answer(verdict) and not Answer(verdict).feasible
        assert caught[0].filename == __file__
