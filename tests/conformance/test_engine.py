"""The engine, in this process: right orderers pass, and wrong ones are caught and shrunk."""

import json
from dataclasses import fields, replace
from functools import cache
from pathlib import Path

import pytest

from conformance import orderers
from conformance.in_process import conform
from reallocation import (
    Answer,
    ContractError,
    Instance,
    Item,
    Move,
    Parallel,
    Warehouse,
    dumps,
    load,
    loads_answer,
    plan,
)
from reallocation.conformance.cases import Case, Scope, generated_cases, trap_cases, vector_cases
from reallocation.conformance.judge import Failure, judge
from reallocation.conformance.shrink import shrink
from reallocation_spec.brute_force import shortest_plan

NO_HURRY = 600
ONE_MOVE = Instance([Warehouse("A", 1), Warehouse("B", 1)], [Item("x", "A", "B")])
WIDE = Scope(max_items=20, kinds=frozenset({"sizes", "evacuation"}))

# Each wrong orderer, and the fewest items on which it goes wrong.
WRONG = {
    "keeps_the_listed_order": 2,
    "makes_any_move_that_fits": 3,
    "forgets_items_that_stay": 2,
    "moves_items_that_stay": 1,
    "ignores_the_limit": 1,
    "limit_is_off_by_one": 1,
    "capacity_is_off_by_one": 1,
    "refuses_every_cycle": 2,
    "merges_parallel_items": 2,
    "blames_every_item": 1,
    "folds_the_case_of_ids": 1,
    "gives_up_on_deadlocks": 1,
}


def subject(orderer):
    return lambda instance: loads_answer(json.dumps(orderer(json.loads(dumps(instance)))))


@cache
def generated(seed):
    return list(generated_cases(Scope(seed)))


def long(value):
    return pytest.param(value, marks=pytest.mark.long)


@pytest.mark.parametrize("seeds", [range(2), long(range(2, 20))], ids=str)
@pytest.mark.parametrize("name", WRONG)
@pytest.mark.long
def test_generated_instances_alone_catch_and_shrink_it_on_twenty_seeds(name, seeds):
    wrong = subject(getattr(orderers, name))
    for seed in seeds:
        found = conform(wrong, generated(seed), NO_HURRY).counterexample
        assert found is not None, seed
        assert WRONG[name] <= len(found.instance.items) <= WRONG[name] + 2, seed
        assert len(found.instance.warehouses) <= 4, seed
        assert judge(found.instance, wrong(found.instance)) == found.failure


@pytest.mark.parametrize("name", WRONG)
def test_the_vectors_alone_catch_it(name):
    outcome = conform(subject(getattr(orderers, name)), vector_cases(Scope()), NO_HURRY)
    assert len(outcome.counterexample.instance.items) == WRONG[name]


@pytest.mark.parametrize("seed", [long(0), long(1), long(2)])
def test_a_fault_that_needs_many_items_shrinks_to_its_threshold(seed):
    outcome = conform(subject(orderers.has_a_buffer_of_40_moves), generated(seed), NO_HURRY)
    assert len(outcome.trials[-1].case.instance.items) == 400
    assert len(outcome.counterexample.instance.items) == 41


@pytest.mark.parametrize("seed", range(2))
def test_a_fault_that_needs_a_long_cycle_shrinks_in_few_attempts(seed):
    wrong, sizes = subject(orderers.looks_only_64_items_ahead), []
    rings = (case.instance for case in generated(seed) if "one ring" in case.name)
    ring = next(ring for ring in rings if isinstance(judge(ring, wrong(ring)), Failure))
    attempts = iter(range(60))

    def still_fails(instance):
        if fails := isinstance(judge(instance, wrong(instance)), Failure):
            sizes.append(len(instance.items))
        return fails

    shrink(ring, still_fails, lambda: next(attempts, None) is not None)
    assert (len(ring.items), sizes[-1] < 100) == (400, True)


@pytest.mark.parametrize("seed", [0, long(1), long(2)])
def test_the_quadratic_method_conforms(seed):
    trials, found = conform(subject(orderers.right), generated(seed), NO_HURRY)
    assert found is None
    assert [trial.judgement for trial in trials] == ["right"] * 150


@pytest.mark.parametrize("listed", [1, -1])
@pytest.mark.parametrize("depth", [5, 12, 70, 398])
def test_no_look_ahead_passes_the_traps(depth, listed):
    deep_enough = (case for case in trap_cases(Scope()) if len(case.instance.items) > depth)
    found = conform(subject(orderers.looking_ahead(depth, listed)), deep_enough, 0).counterexample
    assert found.failure.fault == "verdict"


def test_a_trap_shrinks_to_the_depth_of_the_look_ahead():
    five = subject(orderers.looking_ahead(5))
    least = load(Path(__file__).parent / "long_trap.json")
    assert judge(least, five(least)).fault == "verdict"
    found = conform(five, trap_cases(Scope()), NO_HURRY).counterexample
    assert len(found.instance.items) == len(least.items)


def test_the_traps_have_plans_and_keep_to_max_items():
    traps = trap_cases(Scope(max_items=41))
    trials, _ = conform(subject(orderers.looking_ahead(41)), traps, NO_HURRY)
    assert {(trial.judgement, trial.reply.answer.verdict) for trial in trials} == {
        ("right", "feasible")
    }
    assert sorted({len(case.instance.items) for case in traps}) == [5, 10, 20, 41]


@pytest.mark.parametrize("limit", [field.name for field in fields(Parallel)])
def test_shrinking_keeps_just_the_limit_of_a_round_that_matters(limit):
    def wrong(instance):
        return Failure("crash" if getattr(instance.parallel, limit, None) else "hang", "")

    every = Parallel(*[2] * len(fields(Parallel)))
    case = Case("replay", "", Instance(ONE_MOVE.warehouses, ONE_MOVE.items, parallel=every))
    found = conform(wrong, [case], NO_HURRY).counterexample
    assert found.instance.parallel == Parallel(**{limit: 2})


def test_shrinking_that_is_cut_short_says_so_and_keeps_the_failure():
    trials, found = conform(subject(orderers.ignores_the_limit), generated(0), 0)
    assert (found.instance, found.fully_shrunk) == (trials[-1].case.instance, False)


def test_shrinking_does_not_slip_to_another_fault():
    def two_faults(instance):
        return Failure("hang" if len(instance.items) > 2 else "crash", "")

    found = conform(two_faults, generated(0), NO_HURRY).counterexample
    assert (found.failure.fault, len(found.instance.items)) == ("hang", 3)


def test_a_seed_fixes_the_instances():
    def sent(cases):
        return [(case.name, case.instance) for case in cases]

    assert sent(generated_cases(Scope(0))) == sent(generated(0)) != sent(generated(1))


def test_a_default_run_has_every_kind_of_instance_and_no_sizes_or_parking():
    instances = [case.instance for case in generated(0)]
    items = [item for instance in instances for item in instance.items]
    assert {(item.size, item.via) for item in items} == {(1, ())}
    assert any(item.source == item.target for item in items)
    spare_moves = {
        instance.max_moves - sum(item.source != item.target for item in instance.items)
        for instance in instances
        if instance.max_moves is not None
    }
    assert {-1, 0} <= spare_moves
    assert sum(len(instance.items) >= 200 for instance in instances) >= 10
    reasons = {type(plan(instance).certificate).__name__ for instance in instances}
    assert reasons == {"NoneType", "Deadlock", "OverfullTarget", "TooFewMoves"}


@pytest.mark.parametrize("most", [2, 3, 7, 50])
@pytest.mark.long
def test_max_items_bounds_every_generated_instance(most):
    cases = generated_cases(replace(WIDE, max_items=most))
    assert max(len(case.instance.items) for case in cases) == most


@pytest.mark.long
def test_an_exhaustive_search_conforms_with_sizes_and_evacuation():
    def exhaustive(instance):
        if (moves := shortest_plan(instance.network)) is None:
            return Answer("infeasible")
        ids, names = instance.item_ids, instance.warehouse_ids
        return Answer("feasible", [Move(ids[edge], None, names[there]) for edge, there in moves])

    scope = replace(WIDE, max_items=6)
    trials, found = conform(exhaustive, [*vector_cases(scope), *generated_cases(scope)], NO_HURRY)
    assert found is None
    assert {trial.judgement for trial in trials} == {"right"}


@pytest.mark.parametrize("seeds", [range(1), long(range(1, 5))], ids=str)
@pytest.mark.parametrize(("feature", "fewest"), [("sizes", 1), ("evacuation", 2)])
def test_an_orderer_that_ignores_a_feature_is_caught_when_it_is_asked_for(feature, fewest, seeds):
    for seed in seeds:
        cases = generated_cases(Scope(seed, max_items=20, kinds=frozenset({feature})))
        found = conform(subject(orderers.right), cases, NO_HURRY).counterexample
        assert fewest <= len(found.instance.items) <= fewest + 1


@pytest.mark.parametrize("verdict", ["infeasible", "unknown"])
def test_our_own_unknown_is_not_held_against_anyone(monkeypatch, verdict):
    monkeypatch.setattr("reallocation.conformance.judge.plan", lambda *_, **__: Answer("unknown"))
    case = Case("replay", "one move", ONE_MOVE)
    trials, found = conform(lambda _: Answer(verdict), [case], NO_HURRY)
    assert (trials[0].judgement, found) == ("unjudged", None)


def test_a_wrong_plan_of_ours_is_our_fault(monkeypatch):
    monkeypatch.setattr("reallocation.conformance.judge.plan", lambda *_, **__: Answer("feasible"))
    with pytest.raises(ContractError):
        judge(ONE_MOVE, Answer("infeasible"))
