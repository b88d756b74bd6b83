"""Time limits, progress, Ctrl-C, repeatability, and life without OR-Tools."""

import os
import signal
import subprocess
import sys

import pytest

from planner.samples import least_moves, length, three_partition, tight, written
from reallocation import InputError, Instance, Item, MissingExtraError, check, dump, plan
from reallocation.planner.methods.job import Job
from reallocation.planner.methods.search import or_tools, states


def test_out_of_time_is_unknown_and_progress_is_shown(clock):
    lines = []
    answer = plan(three_partition(30), time_limit=4.5, progress=lines.append)
    assert answer.verdict == "unknown"
    assert answer.reason == "the time limit of 4.5 s ran out"
    assert [line[:4] for line in lines] == ["2 s:", "4 s:"]


def test_out_of_time_with_a_plan_in_hand(clock):
    instance = three_partition(30, via=("C",))
    answer = plan(instance, time_limit=1)
    assert check(instance, answer)
    assert "may not be the shortest: any plan has at least 120 moves" in answer.guarantee


def test_a_plan_in_hand_that_is_too_long_decides_nothing(clock):
    answer = plan(three_partition(30, via=("C",)).with_max_moves(120), time_limit=1)
    assert answer.verdict == "unknown"
    assert "which is too many" in answer.reason


def test_no_moment_of_stopping_gives_a_wrong_answer(clock):
    verdicts = set()
    for seed in range(150):
        instance = tight(seed, items=(5, 6), via=0.8, spare=(0, 1))
        least = least_moves(instance)
        for looks in (0, 3, 10, 30, 100):
            answer = plan(instance, time_limit=looks / 1000)
            verdicts.add(answer.verdict)
            if answer.verdict != "unknown" and "may not be" not in answer.guarantee:
                assert length(answer) == least, instance
    assert verdicts == {"feasible", "infeasible", "unknown"}


def test_equal_sizes_need_no_time():
    assert length(plan(written("A1 B1 C1", "A B via C", "B A"), time_limit=0)) == 3


@pytest.mark.parametrize("seconds", [-1, float("nan")])
def test_a_bad_time_limit(seconds):
    with pytest.raises(InputError, match="time limit"):
        plan(written("A1"), time_limit=seconds)


def test_small_instances_are_decided_without_or_tools(no_or_tools):
    assert length(plan(three_partition(4))) == 16


def test_a_larger_one_gets_the_install_command(no_or_tools, monkeypatch):
    monkeypatch.setattr(states, "MOST_STATES", 1000)
    monkeypatch.setattr("reallocation.planner.methods.search.efforts.SWEPT_ITEMS", 0)
    answer = plan(three_partition(30))
    assert answer.verdict == "unknown"
    assert "too many placements" in answer.reason
    assert answer.reason.endswith(str(MissingExtraError("a larger search", "search")))


def python(program, *arguments, **options):
    command = [sys.executable, "-c", "import sys, reallocation as r\n" + program, *arguments]
    return subprocess.Popen(command, stdout=subprocess.PIPE, text=True, **options)


@pytest.mark.skipif(os.name != "posix", reason="sends SIGINT")
def test_ctrl_c_stops_cp_sat(tmp_path):
    pytest.importorskip("ortools")
    dump(three_partition(40), tmp_path / "hard.json")
    program = """
import signal, threading
from reallocation.planner.methods import decision, job, reduction
signal.signal(signal.SIGINT, signal.default_int_handler)
job.QUIET_SECONDS = 0.1
def progress(line):
    if threading.active_count() > 1 and "CP-SAT" in line:
        print("solving", flush=True)
try:
    problem, _ = reduction.moving_part(r.load(sys.argv[1]).cluster)
    decision.decide(problem, job.Job(progress=progress))
except KeyboardInterrupt:
    print("interrupted")
"""
    with python(program, tmp_path / "hard.json") as process:
        try:
            assert process.stdout.readline() == "solving\n"
            process.send_signal(signal.SIGINT)
            assert process.wait(60) == 0
            assert process.stdout.read().endswith("interrupted\n")
        finally:
            process.kill()


@pytest.mark.skipif(os.name != "posix", reason="sends SIGINT")
def test_ctrl_c_while_or_tools_loads_is_no_missing_extra(tmp_path):
    """The stand-in does as the native module does: interrupted, it raises ImportError."""
    (tmp_path / "ortools.py").write_text("""
import os, signal, time
try:
    os.kill(os.getpid(), signal.SIGINT)
    time.sleep(0.05)
except KeyboardInterrupt as error:
    raise ImportError("initialization failed") from error
""")
    program = """
import signal
from reallocation.planner.methods import job
from reallocation.planner.methods.search import or_tools
signal.signal(signal.SIGINT, signal.default_int_handler)
sys.path.insert(0, sys.argv[1])
try:
    or_tools.has_or_tools(job.Job())
except KeyboardInterrupt:
    print("interrupted")
"""
    assert python(program, tmp_path).communicate()[0] == "interrupted\n"


def test_a_broken_or_tools_is_no_missing_extra(monkeypatch):
    def broken(*_):
        raise ImportError("wrong libstdc++")

    monkeypatch.setattr(or_tools, "import_module", broken)
    job = Job()
    assert not or_tools.has_or_tools(job)
    assert job.obstacles == {"OR-Tools is installed but does not load (wrong libstdc++)"}


def test_the_same_input_gives_the_same_plan(tmp_path):
    pytest.importorskip("ortools")
    dump(three_partition(5), tmp_path / "instance.json")
    program = """
from reallocation.planner.methods.search import efforts
efforts.CELLS = efforts.SWEPT_ITEMS = 0
answer = r.plan(r.load(sys.argv[1]))
print(answer.method, list(answer.moves))
"""
    outputs = {
        python(
            program, tmp_path / "instance.json", env=os.environ | {"PYTHONHASHSEED": seed}
        ).communicate()[0]
        for seed in "12"
    }
    assert len(outputs) == 1
    assert "CP-SAT" in outputs.pop()


def test_easy_instances_do_not_import_or_tools(tmp_path):
    dump(three_partition(2), tmp_path / "easy.json")
    program = "print(r.plan(r.load(sys.argv[1])).verdict, 'ortools' in sys.modules)"
    assert python(program, tmp_path / "easy.json").communicate()[0] == "feasible False\n"


@pytest.mark.parametrize(("comparable", "status"), [(False, "unchecked"), (True, "holds")])
def test_a_deadlock_too_slow_to_check_in_time_is_given_unchecked(clock, comparable, status):
    """Unless they are comparable, each item needs more cpu and less ram than the one before."""

    def ring(count):
        needs = [
            {"cpu": count + 1 + n, "ram": count + (1 + n if comparable else count - n)}
            for n in range(count)
        ]
        items = [Item(f"i{n}", f"h{n}", f"h{n ^ 1}", needs[n], ("*",)) for n in range(count)]
        rooms = {"cpu": 2 * count, "ram": 9 * count}, {"cpu": 9 * count, "ram": 2 * count}
        hosts = {f"h{n}": rooms[n % 2] for n in range(count)}
        return Instance(hosts, items)

    large, small = ring(3000), ring(30)
    answer = plan(large, time_limit=1)
    assert (answer.verdict, check(large, answer).status) == ("infeasible", status)
    assert check(small, plan(small, time_limit=1))
