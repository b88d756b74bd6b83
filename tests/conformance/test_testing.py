"""`reallocation.testing`, as a user's pytest file sees it."""

import json
import subprocess
import sys

import pytest
from hypothesis import Phase, find, given, settings

from conformance.orderers import kinds_in
from reallocation import (
    Answer,
    Deadlock,
    InputError,
    Instance,
    Item,
    Move,
    Search,
    Warehouse,
    dumps,
    plan,
)
from reallocation.testing import (
    assert_conforms,
    feasible_instances,
    infeasible_instances,
    instances,
    tight_instances,
)
from reallocation_core.checked import checked_steps, new_run
from reallocation_core.kernel import ROTATE, STUCK
from reallocation_spec.brute_force import shortest_plan
from reallocation_spec.cluster_search import least_cost
from reallocation_spec.network import vacancy_rule

WIDE = {"max_warehouses": 4, "max_items": 5, "max_size": 3, "evacuation": True}
CLUSTERS = WIDE | dict.fromkeys(["resources", "amounts", "apart", "overfull", "parallel"], True)
UNSHRUNK = settings(phases=[Phase.generate])
PLACES = [Warehouse(name, 1) for name in "ABC"]
CHAIN = Instance(PLACES, [Item("f", "A", "B"), Item("g", "B", "C")])
SWAP = Instance(PLACES, [Item("x", "A", "B"), Item("y", "B", "A")])


@given(instances(max_warehouses=3, max_items=4))
def test_instances_keep_their_bounds_and_our_planner_conforms(instance):
    assert len(instance.warehouses) <= 3
    assert len(instance.items) <= 4
    assert all(item.size == 1 and not item.via for item in instance.items)
    assert_conforms(instance, plan(instance))


@given(feasible_instances(max_items=7) | feasible_instances(**WIDE))
def test_feasible_instances_have_a_plan(instance):
    assert shortest_plan(instance.network) is not None


@given(infeasible_instances(max_items=7) | infeasible_instances(**WIDE))
def test_infeasible_instances_have_none(instance):
    assert shortest_plan(instance.network) is None


@given(feasible_instances(**CLUSTERS))
def test_feasible_clusters_have_a_plan(instance):
    assert least_cost(instance.cluster) is not None
    assert_conforms(instance, plan(instance))


@settings(max_examples=40)
@given(infeasible_instances(**CLUSTERS))
def test_infeasible_clusters_have_none(instance):
    assert least_cost(instance.cluster) is None


@pytest.mark.parametrize("kind", ["resources", "amounts", "apart", "overfull", "parallel"])
def test_an_option_adds_its_kind(kind):
    def kinds(instance):
        return kinds_in(json.loads(dumps(instance)))

    assert kinds(find(instances(max_items=4, **{kind: True}), kinds, settings=UNSHRUNK)) == {kind}


def test_moves_in_rounds_are_judged_as_running_together():
    assert_conforms(CHAIN.with_parallel(), [Move("g", round=1), Move("f", round=2)])
    with pytest.raises(AssertionError, match="'g' in round 1, 'f' in round 1"):
        assert_conforms(CHAIN.with_parallel(), [Move("g", round=1), Move("f", round=1)])


@given(tight_instances(staying=False))
def test_tight_instances_only_just_keep_the_vacancy_rule(instance):
    network = instance.network
    assert vacancy_rule(network)
    assert all(item.source != item.target for item in instance.items)
    least = sum(max(network.source.count(v), network.target.count(v)) for v in network.vertices)
    assert sum(network.capacity) - least <= 1


@pytest.mark.parametrize("case", [ROTATE, STUCK])
def test_tight_instances_reach_the_hard_cases_and_shrink(case):
    def reaches(instance):
        return any(step.case == case for step in checked_steps(new_run(instance.network)))

    assert len(find(tight_instances(staying=False, max_items=6), reaches).items) == 2


@pytest.mark.parametrize(
    ("instance", "answer"),
    [
        (CHAIN, ["g", "f"]),
        (CHAIN, (Move("g", "B", "C"), "f")),
        (CHAIN, [{"item": "g", "to": "C"}, {"item": "f"}]),
        (CHAIN, dict.fromkeys("gf").keys()),
        (SWAP, None),
        (SWAP, Answer("infeasible", certificate=Deadlock(("x", "y")))),
        (SWAP, Answer("infeasible", certificate=Search("mine"))),
    ],
)
def test_right_answers_pass(instance, answer):
    assert assert_conforms(instance, answer) is None


@pytest.mark.parametrize(
    ("instance", "answer", "words"),
    [
        (CHAIN, ["f", "g"], "step 1: moving 'f' overflows 'B'"),
        (CHAIN, [], "the plan is wrong"),
        (json.loads(dumps(CHAIN)), [], "the plan is wrong"),
        (CHAIN, None, "A legal plan: 'g' to 'C', 'f' to 'B'"),
        (CHAIN, Answer("infeasible", certificate=Search("mine")), "a plan exists"),
        (SWAP, Answer("infeasible", certificate=Deadlock(("x",))), "the certificate is wrong"),
        (SWAP, Answer("unknown"), "unknown, but the instance is infeasible"),
    ],
)
def test_wrong_answers_fail_in_words(instance, answer, words):
    with pytest.raises(AssertionError, match=words):
        assert_conforms(instance, answer)


def test_a_data_frame_is_judged_by_its_rows():
    pandas = pytest.importorskip("pandas")
    assert_conforms(CHAIN, pandas.DataFrame({"item": ["g", "f"]}))
    with pytest.raises(AssertionError, match="moving 'f' overflows 'B'"):
        assert_conforms(CHAIN, pandas.DataFrame({"item": ["f", "g"]}))


@pytest.mark.parametrize("answer", ["gf", {"verdict": "infeasible"}, [1, 0], False])
def test_what_is_no_answer_is_a_type_error(answer):
    with pytest.raises(TypeError, match="give an Answer"):
        assert_conforms(CHAIN, answer)


def test_impossible_bounds_are_refused():
    with pytest.raises(InputError, match="max_warehouses must be at least 2"):
        instances(max_warehouses=1)


def test_only_the_strategies_need_hypothesis():
    script = (
        "import sys; sys.modules['hypothesis'] = None\n"
        "import reallocation.cli.conform, reallocation.conformance.protocol, reallocation.testing\n"
        "reallocation.testing.instances()"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert "MissingExtraError" in done.stderr.splitlines()[-1]
    assert "'conform'" in done.stderr
