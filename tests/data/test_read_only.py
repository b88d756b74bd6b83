"""Nothing that a public name leads to can be changed in place."""

import copy
import dataclasses
import json
import pickle
from collections.abc import Mapping, MutableMapping, MutableSequence, MutableSet, Sequence, Set
from contextlib import suppress
from decimal import Decimal
from pathlib import Path

import pytest

from reallocation import (
    Answer,
    Deadlock,
    Instance,
    Item,
    Placement,
    Search,
    check,
    dumps,
    loads,
    loads_answer,
    plan,
)
from released.stored import CLUSTER, OLD

RELEASED = Path(__file__).parents[1] / "released"
CHANGES = {
    MutableSequence: [
        *[("__setitem__", 0, 0), ("__delitem__", 0), ("__iadd__", [0]), ("__imul__", 2), ("pop",)],
        *[("append", 0), ("extend", [0]), ("insert", 0, 0), ("remove", 0), ("clear",)],
        *[("reverse",), ("sort",)],
    ],
    MutableMapping: [
        *[("__setitem__", 0, 0), ("__delitem__", 0), ("__ior__", {0: 0}), ("update", {0: 0})],
        *[("pop", 0), ("popitem",), ("setdefault", 0), ("clear",)],
    ],
    MutableSet: [("add", 0)],
}


def from_tables():
    items = "vm,host,to,Size (GB),apart\nx,A,B,2,db\ny,B,C,1,db"
    return loads(items, warehouses="host,Capacity (GB)\nA,2\nB,2\nC,2")


def values():
    hosts = {"A": {f"r{k}": 1 for k in range(20)}, "B": "unlimited"}
    sparse = Instance(hosts, [Item("x", "A", "B", {"r0": 1})])
    swap = [Item("x", "A", "B", 2), Item("y", "B", "A", 1), Item("z", "C", "D")]
    stuck = Instance(dict.fromkeys("ABCD", 2), swap)
    for instance in (CLUSTER, OLD, OLD.with_max_moves(2), from_tables(), sparse, stuck):
        answer = plan(instance, partial=True)
        yield instance, answer, loads_answer(dumps(answer)), check(instance, answer)
    yield loads_answer("vm,to\nx,B"), Item("x", "A", "B", {"cpu": 1}, via=["C"])
    yield Answer("infeasible", certificate=Deadlock(["x"]), notes=["n"], own_notes=["n"])
    yield Answer("feasible", shortest=Search("s", ["x"], [Placement([["x", "A"]])]))


def assert_read_only(value):
    if isinstance(value, str | int | Decimal | range | None) or callable(value):
        return
    with pytest.raises(TypeError):
        memoryview(value)
    for kind, changes in CHANGES.items():
        for method, *arguments in changes if isinstance(value, kind) else ():
            with pytest.raises(TypeError, match="read-only"):
                getattr(value, method)(*arguments)
    if isinstance(value, Mapping | Sequence | Set):
        for each in value.values() if isinstance(value, Mapping) else value:
            assert_read_only(each)
    for name in (name for name in dir(value) if not name.startswith("_")):
        with pytest.raises(AttributeError):
            setattr(value, name, None)
        with pytest.raises(AttributeError):
            delattr(value, name)
        with suppress(ValueError):  # `size` and `network`, where there is none
            assert_read_only(getattr(value, name))


def test_new_values_and_their_copies():
    for value in values():
        for each in (value, copy.deepcopy(value), pickle.loads(pickle.dumps(value))):
            assert_read_only(each)


@pytest.mark.parametrize("version", ["version_1", "version_2"])
def test_values_that_a_release_pickled(version):
    stored = pickle.loads((RELEASED / version / "values.pickle").read_bytes())
    assert_read_only(tuple(stored.values() if isinstance(stored, dict) else stored))


def test_read_as_still_serves_as_dicts_and_lists():
    instance = from_tables()
    understood = instance.read_as
    assert json.loads(json.dumps(understood)) == understood and understood["groups"] == ["db"]
    assert dataclasses.asdict(check(instance, ["y", "x"]))["read_as"] == understood
    own = copy.deepcopy(understood)
    own["units"]["size"].append("MB")
    assert understood["units"] == {"size": ["GB"]}


def test_planning_and_checking_do_without_the_tuples_of_cluster():
    instance = from_tables()
    assert check(instance, plan(instance)) and dumps(instance)
    assert "cluster" not in vars(instance)
