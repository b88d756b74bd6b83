"""`--trace` and `--allow-unknown`, in `conform`, `regress` and `reallocation.testing`."""

import json
import shutil
import sys
from xml.etree import ElementTree

import pytest

from conformance import orderers
from conformance.in_process import conform
from reallocation import Answer, Instance, Item, Warehouse, dump, dumps, plan
from reallocation.cli.main import exit_code
from reallocation.conformance.cases import Scope, generated_cases
from reallocation.conformance.judge import with_its_trace
from reallocation.conformance.traces import trace_of
from reallocation.testing import assert_conforms

PLACES = [Warehouse("A", 2), Warehouse("B", 2)]
SWAP = Instance(PLACES, [Item("x", "A", "B"), Item("y", "B", "A")])
UNEQUAL = Instance(
    [Warehouse("A", 3), Warehouse("B", 2)], [*SWAP.items[:1], Item("y", "B", "A", 2)]
)
NODE = ("--", "node", orderers.EXAMPLES / "trace.mjs")
needs_node = pytest.mark.skipif(not shutil.which("node"), reason="node is not installed")


@pytest.fixture
def run(capsys, tmp_path):
    """Gives the exit code, the output, and the JUnit report."""

    def run(command, *words):
        code = exit_code([command, "--junit", str(tmp_path / "r.xml"), *map(str, words)])
        return code, capsys.readouterr().out, ElementTree.parse(tmp_path / "r.xml")

    return run


def printing(answer, **more):
    text = json.dumps(json.loads(dumps(answer)) | more)
    return "--", sys.executable, "-S", "-c", f"print({text!r})"


def said(report):
    return [element.text for element in report.iter("system-out")]


@needs_node
@pytest.mark.long
def test_the_javascript_example_conforms_with_its_trace(run):
    code, output, report = run("conform", "--trace", "--count", 10, "--max-items", 12, *NODE)
    ran = said(report).count("contracts ran")
    assert (code, f"The contracts held on {ran} traces" in output) == (0, True)
    assert 0 < ran < len(said(report))


def test_a_missing_trace_fails_only_when_asked_for_and_the_repeat_asks(run, tmp_path):
    dump(SWAP, tmp_path / "a.json")
    words = ("--replay", tmp_path / "a.json", "--shrink-time", 0.001, *printing(plan(SWAP)))
    assert run("conform", *words)[0] == 0
    code, output, report = run("conform", "--trace", *words)
    assert (code, 'no "trace"' in output, "--trace" in output) == (1, True, True)
    assert said(report) == ["no contract ran: there is no trace"]


@pytest.mark.parametrize(
    ("rule", "contract", "items"),
    [("I", "each_edge_scanned_once", 1), ("III", "rule_applies", 3)],
)
def test_a_right_plan_with_a_wrong_trace_is_shrunk(rule, contract, items):
    def repeats_a_step(instance):
        trace = [s for step in trace_of(instance) for s in [step] * (1 + (step["rule"] == rule))]
        return with_its_trace(instance, plan(instance), trace)

    found = conform(repeats_a_step, generated_cases(Scope(count=40)), 600).counterexample
    assert (found.failure.contract, len(found.instance.items) <= items) == (contract, True)


def test_regress_says_for_each_case_whether_contracts_ran(run, tmp_path):
    dump(SWAP, tmp_path / "a.json")
    dump(UNEQUAL, tmp_path / "b.json")
    code, output, report = run("regress", tmp_path, "--update", "--trace")
    assert (code, said(report)) == (
        0,
        ["contracts ran", "no contract ran: the kernel was not used"],
    )
    for line, words in zip(output.splitlines(), said(report), strict=False):
        assert line.endswith(f"[{words}]")


def test_regress_judges_a_commands_trace_where_it_can(run, tmp_path):
    answer, trace = Answer("feasible", ["y", "x"]), trace_of(SWAP)
    dump(SWAP, tmp_path / "a.json")
    dump(UNEQUAL, tmp_path / "b.json")
    code, _, report = run("regress", tmp_path, "--trace", *printing(answer, trace=trace))
    assert (code, said(report)[0]) == (0, "contracts ran")
    assert said(report)[1].startswith("no contract ran: a trace is for unit sizes")
    wrong = printing(answer, trace=[*trace[:2], *trace[1:]])
    code, _, report = run("regress", tmp_path, *wrong)
    assert (code, said(report)) == (0, ["no contract ran without --trace"] * 2)
    code, output, _ = run("regress", tmp_path, "--trace", "--update", *wrong)
    assert (code, "step 3 of the trace breaks each_edge_scanned_once" in output) == (1, True)
    assert not (tmp_path / "a.answer.json").exists()


def test_regress_says_when_no_contract_ran_on_any_case(run, tmp_path):
    dump(UNEQUAL, tmp_path / "b.json")
    assert "No contract ran on any case" in run("regress", tmp_path, "--trace", "--update")[1]
    dump(SWAP, tmp_path / "a.json")
    assert "No contract ran on any case" not in run("regress", tmp_path, "--trace", "--update")[1]


def test_a_wrong_trace_of_ours_is_our_fault(run, tmp_path, monkeypatch):
    monkeypatch.setattr("reallocation.conformance.traces.trace_of", lambda _: [])
    dump(SWAP, tmp_path / "a.json")
    assert run("regress", tmp_path, "--trace")[0] == 4


@pytest.mark.long
def test_an_honest_heuristic_passes_if_unknown_is_allowed(run):
    heuristic = ("--", sys.executable, "-S", orderers.__file__, "is_greedy_and_honest")
    words = ("--sizes", "--count", 4, "--shrink-time", 0.001, *heuristic)
    assert run("conform", *words)[0] == 1
    code, output, report = run("conform", "--allow-unknown", *words)
    skipped = len(report.findall(".//skipped"))
    assert (code, skipped > 0, f"Answered unknown: {skipped} of" in output) == (0, True, True)


@pytest.mark.parametrize(
    ("answer", "code"),
    [(Answer("unknown"), 0), (Answer("infeasible"), 1), (Answer("feasible", ["x", "y"]), 1)],
)
def test_nothing_but_unknown_is_allowed(run, tmp_path, answer, code):
    dump(UNEQUAL, path := tmp_path / "a.json")
    words = ("--allow-unknown", *printing(answer))
    assert run("conform", "--replay", path, "--shrink-time", 0.001, *words)[0] == code
    result, output, _ = run("regress", tmp_path, "--update", *words)
    assert (result, output.splitlines()[-1]) == (code, "1 wrong" if code else "1 unknown")
    assert not (tmp_path / "a.answer.json").exists()


def test_from_python():
    assert_conforms(SWAP, plan(SWAP), trace=iter(trace_of(SWAP)))
    assert_conforms(SWAP, Answer("unknown"), allow_unknown=True)
    with pytest.raises(AssertionError, match="step 2 of the trace breaks run_reaches_the_end"):
        assert_conforms(SWAP, plan(SWAP), trace=trace_of(SWAP)[:1])
