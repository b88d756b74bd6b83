import json
from pathlib import Path

import pytest

from planner.samples import backwards, length, shuffled
from reallocation import Deadlock, check, load, plan

CASES = Path(__file__).parents[1] / "cases"
EXPECTED = json.loads((CASES / "expected.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", EXPECTED)
def test_small_cases(name):
    instance = load(CASES / name)
    answer = plan(instance)
    assert length(answer) == EXPECTED[name].get("moves")
    assert check(instance, answer)


def test_real_cases_also_shuffled_and_reversed(real_cases):
    expected = json.loads((real_cases.parent / "expected.json").read_text(encoding="utf-8"))
    files = sorted(real_cases.glob("*.json"))
    assert files
    for file in files:
        instance = load(file)
        for variant in (instance, backwards(instance), *(shuffled(instance, s) for s in range(3))):
            answer = plan(variant)
            assert length(answer) == expected[f"real/{file.name}"].get("moves"), file.name
            assert check(variant, answer), file.name


@pytest.mark.parametrize(
    ("name", "moves"),
    [("migrationpaths_chain4", 10), ("migrationpaths_slow", 10), ("roadef_a1_2_mehta_r3", 163)],
)
def test_real_deadlocks_yield_to_parking(real_cases, name, moves):
    answer = plan(load(real_cases / f"{name}.json").with_via("*"))
    assert length(answer) == moves
    assert "no plan is shorter" in answer.guarantee


def test_a_deadlock_among_many_items_is_cut_down_to_the_culprits(real_cases):
    certificate = plan(load(real_cases / "roadef_a1_2_mehta_r3.json")).certificate
    assert isinstance(certificate, Deadlock)
    assert len(certificate.items) == 2
