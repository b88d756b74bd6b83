import pytest

from reallocation import check, plan
from reallocation.data.text.notes import Notes
from reallocation.data.validation.drafts import InstanceDraft
from reallocation.data.validation.instance_validator import validated
from reallocation.instance import instance_of
from reallocation_core import kernel, vacancy
from reallocation_core.solve import as_array, filled, fits_at_the_end, order_edges
from reallocation_spec.network import is_plan, unit_network


@pytest.mark.parametrize("checked", [False, True])
@pytest.mark.parametrize(
    ("capacity", "source", "target"),
    [
        pytest.param([], [], [], id="nothing"),
        pytest.param([0, 3], [], [], id="no items"),
        pytest.param([3, 4], [0, 0, 0, 1, 1, 1], [1, 1, 1, 0, 0, 0], id="parallel edges"),
        pytest.param([0, 1, 0, 1, 0], [3], [1], id="isolated warehouses"),
        pytest.param([1, 2, 2, 1], [0, 1, 2, 3], [1, 0, 3, 2], id="two components"),
        pytest.param([1, 2**63], [0, 1], [1, 0], id="just past 64 bits"),
        pytest.param([1, 2**64 + 1], [0, 1], [1, 0], id="1 if wrapped"),
    ],
)
def test_orders(capacity, source, target, checked):
    stuck, edges = order_edges(capacity, source, target, checked=checked)
    assert not stuck
    assert is_plan(unit_network(capacity, source, target), [(e, target[e]) for e in edges])


@pytest.mark.parametrize("checked", [False, True])
def test_stuck_gives_just_the_full_component(checked):
    stuck, edges = order_edges([1, 2, 1, 1], [0, 1, 2, 3], [1, 0, 3, 2], checked=checked)
    assert stuck and sorted(edges) == [2, 3]


@pytest.mark.parametrize(
    ("capacity", "target", "fits"),
    [([], [], True), ([0, 2], [1, 1], True), ([2, 1], [1, 1], False), ([2**64], [0], True)],
)
def test_fits_at_the_end(capacity, target, fits):
    assert fits_at_the_end(capacity, target) is fits


def test_the_planner_asks_the_proved_code_for_the_vacancy_rule(monkeypatch):
    asked, can_hold = [], vacancy.can_hold
    monkeypatch.setattr(vacancy, "can_hold", lambda *given: asked.append(1) or can_hold(*given))
    warehouses = [{"id": name, "capacity": 1} for name in "AB"]
    answer = plan({"warehouses": warehouses, "items": [{"id": "x", "from": "A", "to": "B"}]})
    assert answer.verdict == "feasible" and asked


@pytest.mark.long
def test_a_closed_walk_of_a_million_items_with_one_free_place():
    m, n = 1_000_000, 1009
    source = [(i % n) * (i // n + 1) % n for i in range(m)]
    target = [*source[1:], source[0]]
    capacity = [0] * n
    for vertex in source:
        capacity[vertex] += 1
    capacity[500] += 1

    names = [f"w{v}" for v in range(n)]
    ends = ([names[v] for v in column] for column in (source, target))
    draft = InstanceDraft(names, capacity, list(map(str, range(m))), *ends)
    instance = instance_of(validated(draft, Notes()))
    answer = plan(instance)
    assert len(answer.moves) == m and check(instance, answer).status == "holds"

    machine = kernel.Kernel(as_array(capacity), as_array(source), as_array(target), filled)
    for edge in range(m):
        machine.link(edge)
    cases = list(iter(machine.step, kernel.DONE))
    assert cases.count(kernel.SCAN) == cases.count(kernel.MOVE) == m
    assert 0 < cases.count(kernel.ROTATE) <= m and cases.count(kernel.NEXT_SEARCH) == n
