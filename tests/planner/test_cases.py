import json
from pathlib import Path

import pytest

from planner.samples import backwards, length, shuffled
from reallocation import Deadlock, check, load, plan

CASES = Path(__file__).parents[1] / "cases"


def expected_in(folder):
    return json.loads((folder / "expected.json").read_text(encoding="utf-8"))


EXPECTED = {
    folder / name: expected
    for folder in (CASES, CASES / "clusters")
    for name, expected in expected_in(folder).items()
}


@pytest.mark.parametrize("file", EXPECTED, ids=lambda file: file.stem)
def test_small_cases(file):
    instance = load(file)
    answer = plan(instance)
    assert length(answer) == EXPECTED[file].get("moves")
    assert check(instance, answer)
    if "rounds" in EXPECTED[file]:
        answer = plan(instance if instance.parallel else instance.with_parallel())
        assert answer.moves.round_count == answer.fewest_rounds == EXPECTED[file]["rounds"]


def real(folder):
    """Each file's name, instance and expected result."""
    for name, expected in expected_in(folder.parent).items():
        if name.startswith("real/"):
            yield name, load(folder.parent / name), expected


@pytest.mark.long
def test_real_cases_also_shuffled_and_reversed(real_cases, no_suggestions):
    for name, instance, expected in real(real_cases):
        variants = [instance]
        if len(instance.item_ids) <= 5000:
            variants += [backwards(instance), shuffled(instance, 0)]
        for variant in variants:
            assert length(plan(variant)) == expected.get("moves"), name


@pytest.mark.long
def test_real_cases_get_the_fewest_rounds_without_or_tools(real_cases, no_or_tools):
    total = 0
    for name, instance, expected in real(real_cases):
        if "rounds" in expected or "_b_2_" in name:
            answer = plan(instance.with_parallel())
            assert answer.moves.round_count == answer.fewest_rounds == expected.get("rounds", 7)
            assert len(answer.moves) == expected["moves"], name
            total += expected.get("rounds", 0)
    assert total == 115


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
