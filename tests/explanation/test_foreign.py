"""`explain --trace`: another program's run is drawn as the judge sees it."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from explanation.lessons import ROOT, answer_with, build, example, tangle
from reallocation import InputError, dumps, loads_answer, plan
from reallocation.conformance import traces
from reallocation.explanation import explain
from reallocation.explanation.foreign import foreign_trace
from reallocation.explanation.page import as_page
from reallocation.explanation.subject import subject_of
from reallocation.explanation.trace import grouped, trace_of
from reallocation_core.kernel import MOVE, ROTATE, SCAN

RING = ROOT / "examples" / "ring.json"
RIGHT = "search:C I:y I:z I:w I:x II:x II:w II:z II:y IV"


def words_of(instance):
    return [":".join(step.values()) for step in traces.trace_of(instance)]


def last_line(instance, answer):
    return explain(instance, trace=answer).text().splitlines()[-1]


def in_a_row(graph, boxes):
    return [300 * vertex for vertex in graph.vertices]


@pytest.mark.parametrize("seed", range(5))
def test_our_own_trace_passes_through_the_kernels_states(seed):
    subject = subject_of(instance := tangle(7, 25, seed))

    def states(trace):
        return [
            (at.pointer, at.path, at.moves, at.free, at.finished, at.measure, at.steps)
            for at in (e.after for e in trace.events if e.case in (SCAN, MOVE, ROTATE))
        ]

    answer = json.dumps(answer_with(" ".join(words_of(instance)))).encode()
    assert states(foreign_trace(subject, answer)) == states(trace_of(subject.network))


@settings(max_examples=120)
@given(st.data())
@pytest.mark.long
def test_any_trace_is_drawn_up_to_the_step_that_the_judge_names(data):
    instance = example(data.draw(st.sampled_from(["two_rings", "trap", "deadlock", "overfull"])))
    subject, words = subject_of(instance), words_of(instance)
    choices = [f"{rule}:{item}" for rule in ("I", "II", "III") for item in (*subject.items, "?")]
    choices += [*(f"search:{name}" for name in subject.warehouses), "IV", "V", "stuck"]
    at = data.draw(st.integers(0, len(words)))
    words[at : at + 1] = data.draw(st.lists(st.sampled_from(choices), max_size=3))
    answer = answer_with(" ".join(words))
    del answer["moves"][data.draw(st.sampled_from([9, 9, 1])) :]
    text = json.dumps(answer).encode()
    judged = traces.audit(instance, loads_answer(text), answer["trace"])
    trace, explanation = foreign_trace(subject, text), explain(instance, trace=answer)
    ending = f"Step {judged.step} breaks `{judged.contract}`" if judged.contract else "No contract"
    assert explanation.text().splitlines()[-1].startswith(ending)
    assert as_page(subject, explanation.answer, trace, in_a_row).outcome.startswith(ending)
    assert not any(step.fault for step in grouped(trace.events)[:-1])


def test_a_right_run_may_begin_anywhere():
    assert last_line(example("ring"), answer_with(RIGHT)) == "No contract breaks in this run."


def test_a_right_run_does_not_excuse_a_wrong_answer():
    ending = last_line(example("ring").with_max_moves(3), answer_with(RIGHT))
    assert ending.startswith("No contract breaks, but the answer is wrong")


def test_giving_up_is_a_fault_only_if_a_plan_exists():
    answer = {"verdict": "unknown", "trace": answer_with("search:A I:x I:y")["trace"]}
    stuck, free = (build({"A": 1, "B": places}, "xAB yBA") for places in (1, 2))
    assert last_line(stuck, answer).startswith("No contract breaks in this run. Infeasible")
    assert last_line(free, answer).startswith("Step 4 breaks `run_reaches_the_end`")


@pytest.mark.parametrize(
    ("name", "words", "title", "ending"),
    [
        ("deadlock", "search:C I:x I:y I:z stuck", "5. Stuck: No rule applies", "No contract"),
        ("deadlock", "search:C I:x stuck", "3. Stuck: Give up", "Step 3 breaks `run_reaches"),
        ("deadlock", "search:C I:x I:y I:z stuck IV", "6. (IV)", "Step 6 breaks `rule_applies`"),
        ("ring", "search:A I:w I:x I:y I:z stuck", "too soon to", "Step 6 breaks `run_reaches"),
        ("overfull", "search:A I:x II:x IV search:B I:y stuck", "7. Stop", "No contract"),
    ],
)
def test_the_step_stuck_is_drawn_and_judged(name, words, title, ending):
    answer = json.loads(dumps(plan(example("deadlock" if name == "ring" else name))))
    explanation = explain(example(name), trace=answer | {"trace": answer_with(words)["trace"]})
    text = explanation.text()
    assert title in text
    assert text.splitlines()[-1].startswith(ending)
    assert ("departs from the rules" in text) == (ending != "No contract")
    assert ending in explanation.html()


def test_a_plan_without_a_trace_is_wrong():
    answer = {"verdict": "feasible", "moves": answer_with(RIGHT)["moves"]}
    assert last_line(example("ring"), answer).startswith("Step 1 breaks `trace_is_given`")


@pytest.mark.parametrize(
    ("instance", "answer"),
    [
        (build({"A": 2, "B": 2}, "xAB", size=2), answer_with("search:A I:x II:x IV")),
        (example("deadlock"), {"verdict": "unknown"}),
    ],
)
def test_where_no_contract_can_run_there_is_nothing_to_draw(instance, answer):
    with pytest.raises(InputError, match="no contract ran"):
        explain(instance, trace=answer)


def test_the_command_writes_the_page_and_never_over_the_trace(realloc, tmp_path):
    answer = json.dumps(answer_with("search:A I:w I:x I:y I:z II:z"))
    (file := tmp_path / "answer.json").write_text(answer)
    result = realloc("explain", RING, "--trace", "-", "-o", tmp_path / "page.html", stdin=answer)
    assert (result.returncode, result.stdout, result.stderr) == (0, "", "")
    assert "Step 6 breaks `capacity_never_exceeded`" in (tmp_path / "page.html").read_text("utf-8")
    assert realloc("explain", RING, "--trace", file, "-o", file).returncode == 2
    assert file.read_text() == answer
