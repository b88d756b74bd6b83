"""A user's typed program, written for the first release. It must never need a change."""

import pickle
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import asdict, astuple, replace
from pathlib import Path

from hypothesis import find
from hypothesis.strategies import SearchStrategy

import reallocation as r
from reallocation import testing


class Host(r.Warehouse):
    def spare(self, items: Sequence[r.Item]) -> int:
        return self.capacity - sum(item.size for item in items if item.source == self.id)


def why(answer: r.Answer) -> str:
    match answer.certificate:
        case r.Deadlock(items):
            return " ".join(items)
        case r.OverfullTarget(warehouse):
            return warehouse
        case r.TooFewMoves(needed, _):
            return str(needed)
        case r.Search(solver):
            return solver
    return answer.verdict


def describe(move: r.Move) -> str:
    match move:
        case r.Move(item, _, None):
            return item
    return f"{move.item} to {move.target}"


planner: Callable[[r.Instance], r.Answer] = r.plan
auditor: Callable[[r.Instance, r.Answer], r.Audit] = r.check

hosts = [Host("A", 2), Host(id="B", capacity=2), Host("C", 2)]
items = [r.Item("x", "A", "B", 2), r.Item(id="y", source="B", target="A", size=2, via=("C",))]
instance = r.Instance(warehouses=hosts, items=items, max_moves=3)
assert [host.spare(instance.items) for host in hosts] == [0, 0, 2]
assert list(instance.items) == items
assert list(instance.network.capacity) == [2, 2, 2]
assert asdict(instance.warehouses[0]) == {"id": "A", "capacity": 2}
assert astuple(replace(items[0], size=1)) == ("x", "A", "B", 1, ())

answer = r.plan(instance, checked=True, time_limit=60.0, progress=lambda line: None)
assert list(map(describe, answer.moves)) == ["y to C", "x to B", "y to A"]
assert answer.moves[0] == r.Move("y", "B", "C")
assert auditor(instance, answer)
assert why(planner(instance.with_max_moves(2))) == "3"
assert why(planner(r.Instance(hosts, [replace(item, via=()) for item in items]))) == "x y"
assert pickle.loads(pickle.dumps((instance, answer))) == (instance, answer)

audit = r.check(instance.with_via("*"), r.Answer("feasible", [r.Move("x")]))
excess: int = (audit.load or 0) - (audit.capacity or 0)
assert (audit.status, audit.step, audit.warehouse, excess) == ("wrong", 1, "B", 2)

with tempfile.TemporaryDirectory() as folder:
    r.dump(instance, Path(folder, "instance.json"))
    r.dump(answer, Path(folder, "plan.csv"))
    assert r.load(Path(folder, "instance.json"), encoding="utf-8") == instance
    assert r.load_answer(Path(folder, "plan.csv"), instance=instance).moves == answer.moves
assert r.loads_answer(r.dumps(answer, format="json")) == answer

try:
    r.loads("id,from,to\nx,A,Z\n", warehouses="id,capacity\nA,1\n")
except r.InputError as error:
    problems: tuple[str, ...] = error.problems
assert "'Z'" in problems[0]

testing.assert_conforms(instance, answer.moves)
drawn: SearchStrategy[r.Instance] = testing.instances(max_items=3, max_size=2, evacuation=True)
found = find(drawn, lambda each: sum(item.size for item in each.items) == 2)
assert r.dumps(found).startswith('{"version": 1')
