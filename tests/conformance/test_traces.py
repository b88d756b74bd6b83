"""The judge of traces, and our own trace."""

import json

import pytest

from reallocation import Answer, InputError, Instance, Item, Parallel, Warehouse, plan
from reallocation.conformance.cases import Scope, generated_cases, vector_cases
from reallocation.conformance.traces import Replay, audit, trace_in, trace_of
from reallocation_proofs.shell.traces import judge_agrees


def network(capacities, *items, **options):
    """Each item is three letters: its id, where it is and where it goes."""
    rows = [Item(*item) if isinstance(item, str) else item for item in items]
    return Instance([Warehouse(*pair) for pair in capacities.items()], rows, **options)


def steps(text):
    """`A` is a search, `+x` a scan, `>x` a move, `@x` a turn, `.` is (IV), and `!` is stuck."""
    rules = {"+": "I", ">": "II", "@": "III", ".": "IV", "!": "stuck"}
    return [
        {"rule": rules[word[0]], "item": word[1:]}
        if word[0] in rules
        else {"rule": "search", "warehouse": word}
        for word in text.split()
    ]


def audited(instance, trace, moves=None):
    moved = [step["item"] for step in trace if step["rule"] == "II"] if moves is None else moves
    return audit(instance, Answer("feasible", list(moved)), trace)


RING = network({"A": 1, "B": 2, "C": 1}, "xAB", "yBC", "zCA")
SWAP = network({"A": 2, "B": 1}, "xAB", "yBA")


@pytest.mark.parametrize(
    "text", ["A +x +y +z @y >x >z >y .", "B +y +z +x >x >z >y .", "C +z +x +y @y >x >z >y ."]
)
def test_any_choice_holds(text):
    result = audited(RING, steps(text))
    assert (result.status, result.contract) == ("holds", None)
    assert "the trace holds" in result.message


@pytest.mark.parametrize(
    ("text", "step", "contract"),
    [
        ("A +x +y +z >z", 5, "capacity_never_exceeded"),
        ("A +x +y +z +x", 5, "each_edge_scanned_once"),
        ("A +y", 2, "each_edge_scanned_once"),
        ("A +x +y @y", 4, "case_three_yields_cycle"),
        ("A @x", 2, "case_three_yields_cycle"),
        ("A +x +y +z @z", 5, "turn_stops_at_a_way_on"),
        ("B +y +z +x @y", 5, "rule_applies"),
        ("A +x >x", 3, "rule_applies"),
        ("+x", 1, "rule_applies"),
        ("A A", 2, "rule_applies"),
        ("A .", 2, "rule_applies"),
        ("B +y +z +x >x >x", 6, "every_move_is_legal"),
        ("B +y +z +x >x >z >y . A", 9, "search_begins_unfinished"),
        ("B +y +z +x >x >z >y", 8, "run_reaches_the_end"),
        ("", 1, "run_reaches_the_end"),
        ("A +w", 2, "step_is_well_formed"),
        ("D", 1, "step_is_well_formed"),
    ],
)
def test_a_breach_has_its_step_and_contract(text, step, contract):
    result = audited(RING, steps(text))
    assert (result.status, result.step, result.contract) == ("wrong", step, contract)
    assert result.message.startswith(f"step {step} of the trace breaks {contract}: ")


@pytest.mark.parametrize(("moves", "step"), [("xy", 4), ("y", 5), ("yxy", 7)])
def test_the_moves_are_the_steps_of_rule_two(moves, step):
    result = audited(SWAP, steps("A +x +y >y >x ."), moves)
    assert (result.step, result.contract) == (step, "moves_follow_the_trace")


FULL_SWAP = network({"A": 1, "B": 1}, "xAB", "yBA")


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("!", "'x' was never scanned"),
        ("A +x !", '"I" is next'),
        ("A +x +y +z !", "turned to begin with 'y', since 'B' has a free place"),
        ("B +y +z +x !", '"II" is next'),
        ("B +y +z +x >x >z >y . !", "all items have moved"),
    ],
)
def test_a_false_stuck_is_told_how_the_run_goes_on(text, reason):
    result = audit(RING, Answer("infeasible"), steps(text))
    assert (result.step, result.contract) == (len(text.split()), "run_reaches_the_end")
    assert reason in result.message


@pytest.mark.parametrize(
    ("text", "contract"),
    [
        ("", None),
        ("A +x", None),
        ("A +x +y !", None),
        ("A +x +y ! !", "rule_applies"),
        ("A +x +y >y", "capacity_never_exceeded"),
    ],
)
def test_the_trace_of_an_infeasible_answer_is_judged_as_far_as_it_goes(text, contract):
    result = audit(FULL_SWAP, plan(FULL_SWAP), steps(text))
    assert (bool(result), result.contract) == (contract is None, contract)


def test_a_plan_cannot_be_stuck():
    assert audited(FULL_SWAP, steps("A +x +y !")).contract == "run_reaches_the_end"


def test_without_the_vacancy_rule_no_trace_is_judged():
    overfull = network({"A": 1, "B": 0}, "xAB")
    result = audit(overfull, plan(overfull), steps("A +x >x"))
    assert (result.status, "no contract ran" in result.message) == ("holds", True)


def test_a_right_trace_does_not_excuse_a_wrong_plan():
    result = audited(SWAP.with_max_moves(1), steps("A +x +y >y >x ."))
    assert (result.status, result.contract) == ("wrong", None)


@pytest.mark.parametrize(
    "trace", [None, "I", {}, 7, [None], [[]], [{}], [{"rule": []}], [{"rule": "I", "item": {}}]]
)
def test_a_missing_or_malformed_trace_is_wrong(trace):
    result = audited(SWAP, trace, "yx")
    assert (result.status, result.step) == ("wrong", 1)


def test_items_that_stay_put_only_lower_capacities():
    instance = network({"A": 7, "B": 1}, Item("s", "A", "A", 6, ["B"]), "xAB", "yBA")
    assert audited(instance, steps("A +x +y >y")).contract == "capacity_never_exceeded"
    assert "no moving item 's'" in audited(instance, steps("A +s")).message


@pytest.mark.parametrize(
    "instance",
    [
        network({"A": 3, "B": 3}, Item("x", "A", "B", 2)),
        network({"A": 3, "B": 3}, Item("x", "A", "B", 0.1)),
        network({"A": 3, "B": 3}, Item("x", "A", "B", 0)),
        network({"A": 1, "B": 1, "C": 1}, Item("x", "A", "B", via=["C"])),
        network({"A": 1, "B": 1, "C": 1}, "xAB", "sCC", apart=[["x", "s"]]),
        network({"A": 0, "B": 1}, "xAB", allow_overfull=True),
        network({"A": 1, "B": 1}, "xAB", parallel=Parallel(2)),
        network({"A": {"p": 1, "q": 1}, "B": {"p": 1, "q": 1}}, Item("x", "A", "B", {"p": 1})),
    ],
)
def test_other_instances_need_no_trace_and_have_none(instance):
    result = audit(instance, plan(instance), None)
    assert result
    assert "no contract ran" in result.message
    assert not audit(instance, Answer("feasible", []), None)
    with pytest.raises(InputError, match="unit sizes and direct moves"):
        trace_of(instance)


def test_our_trace_gives_our_moves():
    scope = Scope(count=80, max_items=40)
    instances = [case.instance for case in (*vector_cases(scope), *generated_cases(scope))]
    instances += [
        network({"A": room, "B": 1.5}, "xAB", "yBA") for room in (2.5, "unlimited", 10**18)
    ]
    turns = 0
    for instance in instances:
        answer, trace = plan(instance), trace_of(instance)
        result = audit(instance, answer, trace)
        assert result, result.message
        assert ("the trace holds" in result.message) == (answer.feasible or bool(trace))
        turns += answer.feasible and any(step["rule"] == "III" for step in trace)
    assert turns > 5


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_trace_is_read_from_json(encoding):
    text = json.dumps({"trace": [{"rule": "I", "item": 7}]})
    assert trace_in(text.encode(encoding)) == [{"rule": "I", "item": "7"}]
    assert {trace_in(other.encode(encoding)) for other in ("", "x\ny", "[]", "{}")} == {None}


@pytest.mark.parametrize(
    "method", ["_judge_search", "_judge_scan", "_judge_move", "_judge_turn", "_judge_stuck", "end"]
)
def test_the_comparison_with_the_spec_catches_a_judge_that_is_too_lenient(monkeypatch, method):
    monkeypatch.setattr(Replay, method, lambda *_: None)
    # Without its judge, a rotation to an edge that is not on P raises `ValueError`.
    with pytest.raises((AssertionError, ValueError), match=r"allows other steps|differ|not in"):
        judge_agrees(deep=False)
