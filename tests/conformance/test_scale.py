"""`conform --scale`. Times are made up, or are not what a test decides on."""

import json
import shutil
import subprocess
import sys
from functools import partial
from pathlib import Path
from xml.etree import ElementTree

import pytest

from conformance import planted
from conformance.in_process import conform
from conformance.orderers import EXAMPLES
from reallocation import Answer, dumps, load, plan
from reallocation.cli.main import exit_code
from reallocation.conformance import growth, protocol, report, scale
from reallocation.conformance.cases import Scope, generated_cases, trap_cases
from reallocation.conformance.judge import Failure
from reallocation.conformance.large import SHAPES
from reallocation.conformance.protocol import Reply
from reallocation.conformance.shrink import shrink_size

HANG, CRASH = Failure("hang", "it did not end"), Failure("crash", "its stack overflowed")
PYTHON = (sys.executable, "-S")


@pytest.fixture
def run(monkeypatch, capsys, tmp_path):
    """Runs `--scale` up to 600 items on two shapes, on the program `reply(instance, items)`."""
    monkeypatch.setattr(scale, "measure", partial(growth.measure, most_items=600))
    monkeypatch.setattr(growth, "STEP", 4)
    monkeypatch.setattr(scale, "SHAPES", (SHAPES[0], SHAPES[-1]))
    monkeypatch.setattr("reallocation.cli.conform.vector_cases", lambda _: [])

    def run(reply, *options):
        def ask(_command, _seconds, instance, **_):
            return reply(instance, len(instance.items))

        monkeypatch.setattr(protocol, "ask", ask)
        monkeypatch.setattr(scale, "ask", ask)
        files = "--junit", tmp_path / "r.xml", "--counterexample", tmp_path / "c.json"
        words = ["conform", "--scale", "--count", 1, *files, *options, "--", "mine"]
        code = exit_code(list(map(str, words)))
        return code, capsys.readouterr().out, ElementTree.parse(tmp_path / "r.xml")

    return run


def test_linear_time_passes_with_a_table_and_its_own_times_in_junit(run):
    code, output, junit = run(lambda instance, items: Reply(plan(instance), 1 + items / 100))
    assert (code, output.splitlines()[-1].startswith("Conforms at scale")) == (0, True)
    row = next(line.split() for line in output.splitlines() if line.startswith("  ring"))
    assert row[3:] == ["600", "5.940", "4.1", "linear"]
    case = junit.find(".//testcase[@name='growth on ring']")
    assert (case.get("time"), "linear" in case.find("system-out").text) == ("5.940", True)


@pytest.mark.parametrize(
    ("ratio", "code", "words", "element"),
    [(25, 3, "In doubt", "skipped"), (90, 1, "inserts at the front", "failure")],
)
def test_slow_growth_is_in_doubt_or_blamed(run, tmp_path, ratio, code, words, element):
    result, output, junit = run(lambda it, items: Reply(plan(it), ratio * (items > 400) / 40))
    assert (result, words in output, "Conforms" in output) == (code, True, False)
    assert len(junit.findall(f".//{element}")) == 2
    assert (tmp_path / "c.json").exists() == (code == 1)


def test_a_large_failure_is_shrunk_by_size(run, tmp_path):
    code, output, _ = run(lambda it, items: Reply(CRASH if items > 512 else plan(it)))
    assert (code, len(load(tmp_path / "c.json").items)) == (1, 513)
    for words in ("scale ring", "deep recursion", "passes with 512 items", "--scale --"):
        assert words in output


def test_shrinking_by_size_follows_a_fault_that_changes_its_kind(run):
    def reply(instance, items):
        return Reply(
            CRASH if items > 590 else Answer("feasible") if items > 450 else plan(instance)
        )

    assert "Counterexample: 451 items" in run(reply)[1]


@pytest.mark.parametrize(
    ("timeout", "waiting", "spent", "code", "words"),
    [
        (30, 1, 0, 1, "it did not end"),
        (0.5, 1, 0, 3, "raise --timeout"),
        (3, 15, 0, 3, "raise --timeout"),
        (30, 1, 2, 1, "more than linear"),
    ],
)
def test_a_timeout_is_blamed_only_where_there_was_ample_time(
    run, timeout, waiting, spent, code, words
):
    def reply(instance, items):
        return Reply(HANG, spent) if items > 400 else Reply(plan(instance), 0.05, 0.05 * waiting)

    result, output, _ = run(reply, "--timeout", timeout, "--shrink-time", 0.001)
    assert (result, words in output) == (code, True)


def test_one_timeout_is_tried_again(run):
    hangs = [Reply(HANG)]
    assert run(lambda it, items: hangs.pop() if hangs and items > 400 else Reply(plan(it)))[0] == 0


def test_a_program_that_works_elsewhere_or_gives_up_shows_nothing(run):
    assert run(lambda it, _: Reply(plan(it), 0.01, 9))[0] == 3
    assert run(lambda *_: Reply(Answer("unknown")), "--allow-unknown")[0] == 3


@pytest.mark.parametrize(("limit", "most_tries"), [(32_767, 2), (65_536, 7), (1_000, 17)])
def test_bisection_finds_the_least_size_that_fails(limit, most_tries):
    tried = []
    assert shrink_size(200_000, lambda size: tried.append(size) or size > limit, lambda: True)
    assert {limit, limit + 1} <= set(tried)
    assert len(tried) <= most_tries


@pytest.mark.parametrize("cases", [trap_cases, generated_cases])
def test_a_large_one_of_the_usual_cases_is_shrunk_by_size_and_not_blamed_on_looking_ahead(cases):
    def overflows(instance):
        return CRASH if len(instance.items) > 450 else plan(instance)

    lines = list(report.failed(*conform(overflows, cases(Scope(count=10, max_items=500)), 600)))
    assert "Counterexample: 451 items" in "\n".join(lines)
    assert any("deep recursion" in line for line in lines)


def test_the_default_run_ends_with_its_sizes(capsys):
    words = ["--replay", EXAMPLES.parent / "trap.json", "--", *PYTHON, EXAMPLES / "linear.py"]
    assert exit_code(["conform", *map(str, words)]) == 0
    last = capsys.readouterr().out.splitlines()[-1]
    assert "had 3 items" in last and "--scale" in last


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux shows a running process's time")
def test_a_wrapped_program_is_timed_and_stopped_by_its_processor_time():
    spinning = ["sh", "-c", '"$0" -S -c "while True: pass"; true', sys.executable]
    reply = protocol.ask(spinning, 600, scale.large_instance(SHAPES[0], 6), enough=0.1)
    assert (reply.answer.fault, reply.seconds >= 0.1, reply.elapsed < 600) == ("hang", True, True)


@pytest.mark.parametrize("name", planted.BUGS)
def test_a_planted_bug_is_right_on_a_small_ring_unless_it_gives_up(name):
    port = {"__name__": "port"}
    exec(planted.planted(name), port)
    answer = port["answer"](json.loads(dumps(scale.large_instance(SHAPES[0], 30))))
    assert (answer["verdict"] == "feasible") == (name != "gives_up_at_a_full_warehouse")


def test_a_false_stuck_is_diagnosed():
    command = [*PYTHON, planted.__file__, "gives_up_at_a_full_warehouse", "--trace"]
    failure = protocol.ask(command, 600, scale.large_instance(SHAPES[0], 10), trace=True).answer
    assert (failure.contract, "has a free place" in failure.message) == (
        "run_reaches_the_end",
        True,
    )


@pytest.mark.long
@pytest.mark.parametrize("port", [(*PYTHON, "linear.py", "--trace"), ("node", "trace.mjs")])
def test_the_linear_examples_are_right_on_each_shape(port, monkeypatch):
    if not shutil.which(port[0]):
        pytest.skip(f"{port[0]} is not installed")
    monkeypatch.chdir(EXAMPLES)
    for shape in SHAPES:
        instance = scale.large_instance(shape, 3_000)
        reply = protocol.ask(port, 600, instance, trace=True)
        assert (reply.answer.verdict, reply.contracts) == (plan(instance).verdict, "contracts ran")


@pytest.mark.long
@pytest.mark.skipif(not shutil.which("cc"), reason="no C compiler is installed")
def test_an_index_of_16_bits_is_found_and_named(tmp_path, capsys):
    source, port = Path(__file__).with_name("linear.c"), tmp_path / "port"
    subprocess.run(["cc", "-O2", "-DINDEX=uint16_t", "-o", port, source], check=True)
    options = ["--scale", "--count", "0", "--shrink-time", "600", "--timeout", "600"]
    assert exit_code(["conform", *options, "--", str(port)]) == 1
    assert "passes with 65,535 items, which is as far as 16 bits" in capsys.readouterr().out
