"""The steps that are shown are the paper's steps, and end in the planner's answer."""

from itertools import pairwise

import pytest
from hypothesis import given, settings

from explanation.lessons import example, tangle, tight_instances
from reallocation import plan
from reallocation.explanation import explain
from reallocation.explanation.listing import step_code
from reallocation.explanation.questions import question
from reallocation.explanation.readings import clauses, readings
from reallocation.explanation.reasons import count_at_pointer
from reallocation.explanation.subject import subject_of
from reallocation.explanation.trace import grouped, trace_of
from reallocation_core import invariant, kernel
from reallocation_core.source import kernel_source
from reallocation_spec import rules
from reallocation_spec.network import vacancy_rule

RULES = {kernel.SCAN: "I", kernel.MOVE: "II", kernel.ROTATE: "III"}


def in_the_spec(network, state):
    place = [network.target[e] if e in state.moves else network.source[e] for e in network.edges]
    unscanned = frozenset(network.edges) - {*state.path, *state.moves}
    return rules.State(tuple(place), unscanned, state.path, state.pointer)


def assert_follows_the_rules(instance):
    network = subject_of(instance).network
    events = grouped(trace_of(network).events)
    for event, following in pairwise(events):
        allowed = list(rules.successors(network, in_the_spec(network, event.before)))
        if event.case == kernel.ROTATE and following.case == kernel.STUCK:
            assert allowed == []
        elif event.case in RULES:
            assert (RULES[event.case], in_the_spec(network, event.after)) in allowed
        assert event.after == following.before


@settings(max_examples=200)
@given(tight_instances())
def test_a_run_of_rotations_is_one_step_of_the_papers_rules(instance):
    assert_follows_the_rules(instance)


@pytest.mark.parametrize("seed", range(5))
def test_larger_runs_follow_the_papers_rules(seed):
    assert_follows_the_rules(tangle(7, 25, seed))


@settings(max_examples=200)
@given(tight_instances())
def test_the_run_ends_in_the_planners_answer(instance):
    subject, answer = subject_of(instance), plan(instance)
    events = trace_of(subject.network).events
    assert answer.verdict.capitalize() in explain(instance).text().splitlines()[-1]
    if answer.verdict == "feasible":
        moved = [subject.items[edge] for edge in events[-1].after.moves]
        assert moved == [move.item for move in answer.moves]
    elif instance.max_moves is None:
        assert events[-1].case == kernel.STUCK or not vacancy_rule(subject.network)
    if vacancy_rule(subject.network):
        assert not any(event.fault or event.after.false_clauses for event in events)
    elif events[-1].fault:
        assert events[-1].fault.name == "case_three_yields_cycle"


@given(tight_instances())
def test_every_state_has_its_readings(instance):
    subject = subject_of(instance)
    for event in trace_of(subject.network).events:
        assert event.fault or all(readings(subject, event.after))


@settings(max_examples=200)
@given(tight_instances())
def test_the_count_adds_up_and_predict_allows_just_the_rule_taken(instance):
    subject = subject_of(instance)
    for event in trace_of(subject.network).events[:-1]:
        objections = question(subject, event).objections
        allowed = [rule for rule in objections if objections[rule] is None]
        assert allowed == [f"({RULES.get(event.case, 'IV')})"]
        if event.case == kernel.ROTATE:
            vertex, leaving, entering, arrived = count_at_pointer(subject, event.before)
            assert vertex == event.before.pointer
            assert len(leaving) == len(entering) == subject.network.capacity[vertex] - len(arrived)


def test_readings_stand_beside_their_clauses():
    subject = subject_of(example("ring"))
    turned = grouped(trace_of(subject.network).events)[4].after
    shown = dict(zip((c.name for c in clauses()), readings(subject, turned), strict=False))
    assert shown["capacity"] == "free: C 1"
    assert shown["balance"] == "at C: 1 in, 1 out, so P is a cycle"
    assert shown["budget"] == "6 + 6 ≤ 12"
    assert shown["rotated"] == "rotated: y and z"


def test_exactly_the_invariants_clauses_are_described():
    assert sorted(c.name for c in clauses()) == sorted(c.__name__ for c in invariant.INVARIANT)
    assert all(clause.statement for clause in clauses())


@pytest.mark.parametrize("case", ["SCAN", "MOVE", "ROTATE", "NEXT_SEARCH", "STUCK", "DONE"])
def test_the_marked_branch_returns_its_case_and_no_other(case):
    lines, branches = step_code(kernel_source())
    marked = [lines[index].split("#")[0].strip() for index in branches[getattr(kernel, case)]]
    assert [line for line in marked if line.startswith("return")] == [f"return {case}"]
