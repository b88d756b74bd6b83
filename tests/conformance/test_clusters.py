"""Each flag of `conform` sends its own kind of instance, and catches the mistakes of that kind."""

import json
import sys
from fractions import Fraction
from functools import cache

import pytest

from conformance import cluster_orderers
from conformance.in_process import conform
from conformance.orderers import EXAMPLES, kinds_in
from reallocation import dumps, load, loads_answer
from reallocation.conformance.cases import KINDS, Scope, generated_cases, vector_cases
from reallocation.conformance.judge import judge
from reallocation.conformance.report import rows
from reallocation.conformance.sketch import sketch_of

NO_HURRY = 600

# Each wrong orderer, the flag that catches it, and the fewest items on which it goes wrong.
WRONG = {
    "looks_only_at_cpu": ("resources", 1),
    "needs_one_of_what_is_omitted": ("resources", 1),
    "adds_floats": ("amounts", 2),
    "drops_units": ("amounts", 1),
    "reads_unlimited_as_zero": ("amounts", 1),
    "keeps_apart_only_at_the_end": ("apart", 2),
    "keeps_only_moving_items_apart": ("apart", 2),
    "merges_groups": ("apart", 3),
    "raises_capacity_to_the_load": ("overfull", 2),
    "wants_every_warehouse_to_end_within_capacity": ("overfull", 1),
    "counts_on_departures": ("parallel", 2),
    "tests_each_move_of_a_round_alone": ("parallel", 3),
    "ignores_the_total": ("parallel", 2),
    "ignores_the_limit_of_a_warehouse": ("parallel", 2),
}


def sent(instance):
    return json.loads(dumps(instance), parse_float=Fraction)


def subject(name):
    orderer = getattr(cluster_orderers, name)
    return lambda instance: loads_answer(json.dumps(orderer(sent(instance))))


@cache
def generated(seed, *kinds):
    """Those that have one of these kinds: as many as by default, but fewer for several at once."""
    scope = Scope(seed, 300, max_items=14, kinds=frozenset(kinds))
    return [case for case in generated_cases(scope) if kinds_in(sent(case.instance))]


def vectors(*kinds):
    return list(vector_cases(Scope(kinds=frozenset(kinds))))


def test_without_a_flag_only_version_1_is_sent():
    cases = [*vectors("sizes", "evacuation"), *generated(0, "sizes", "evacuation")]
    assert {sent(case.instance)["version"] for case in cases} == {1}


@pytest.mark.parametrize("kind", KINDS)
def test_a_flag_adds_its_own_kind_and_no_other(kind):
    for cases in (vectors(kind), generated(0, kind)):
        assert set().union(*(kinds_in(sent(case.instance)) for case in cases)) == {kind}


@pytest.mark.parametrize("seed", [0, pytest.param(1, marks=pytest.mark.long)])
@pytest.mark.parametrize("name", WRONG)
@pytest.mark.long
def test_its_flag_catches_and_shrinks_it(name, seed):
    (kind, fewest), wrong = WRONG[name], subject(name)
    assert conform(wrong, vectors(), NO_HURRY).counterexample is None
    for cases in (vectors(kind), generated(seed, kind)):
        found = conform(wrong, cases, NO_HURRY).counterexample
        assert fewest <= len(found.instance.items) <= fewest + 3
        assert judge(found.instance, wrong(found.instance)) == found.failure
        assert kinds_in(sent(found.instance)) <= {kind, "sizes"}


def test_the_exhaustive_example_conforms_with_every_flag():
    cases = [*vectors(*KINDS), *generated(0, *KINDS)]
    trials, found = conform(subject("right"), cases, NO_HURRY)
    assert (found, {trial.judgement for trial in trials}) == (None, {"right"})


def test_a_sketch_is_the_same_instance():
    for case in (*vectors(*KINDS), *generated(0, *KINDS)):
        assert sketch_of(case.instance).instance() == case.instance


def test_a_counterexample_shows_every_rule():
    shown = {case.name: "\n".join(rows(case.instance)) for case in vectors(*KINDS)}
    assert "size (cpu 2, memory 6), via '*'\n  apart: 'gw1', 'gw2'" in shown["twins_trade_hosts"]
    assert shown["drain_two_at_a_time"].endswith("allow_overfull\n  parallel: per_warehouse 2")
    assert "capacity unlimited\n  item 'x': 'A' to 'B', size 512 MiB" in shown["units_differ"]


@pytest.mark.long
def test_the_command_sends_a_kind_and_repeats_its_flag(realloc, tmp_path):
    words = ("--", sys.executable, "-S", EXAMPLES / "quadratic.py")
    done = realloc("conform", "--apart", "--counterexample", tmp_path / "c.json", *words)
    assert (done.returncode, "must be kept apart" in done.stdout) == (1, True)
    assert "realloc conform --seed 0 --apart --" in done.stdout
    assert len(load(tmp_path / "c.json").apart) == 1
    again = realloc(
        "conform", "--replay", tmp_path / "c.json", *words[:3], EXAMPLES / "exhaustive.py"
    )
    assert again.returncode == 0
