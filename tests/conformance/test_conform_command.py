"""`realloc conform`, against real processes."""

import contextlib
import json
import os
import shlex
import shutil
import signal
import subprocess
import sys
import time
from xml.etree import ElementTree

import psutil
import pytest

from conformance import orderers
from reallocation import load
from reallocation.cli.main import exit_code

PYTHON = (sys.executable, "-S")  # without `site`, it starts sooner
REALLOC = (sys.executable, "-m", "reallocation")
NO_MOVES = 'print(\'{"verdict": "feasible", "moves": []}\', flush=True)'
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX processes")


@pytest.fixture
def idle(tmp_path):
    """An instance that cannot shrink, and whose right answer is no moves."""
    path = tmp_path / "idle.json"
    path.write_text('{"warehouses": [{"id": "W1", "capacity": 0}], "items": []}')
    return path


@pytest.fixture
def here(capsys):
    """Like `realloc`, but in this process, which is quicker."""

    def run(*words):
        code = exit_code(list(map(str, words)))
        return subprocess.CompletedProcess(words, code, *capsys.readouterr())

    return run


@pytest.mark.long
def test_a_default_run_passes_the_quadratic_method(realloc, tmp_path):
    files = ("--junit", tmp_path / "r.xml", "--counterexample", tmp_path / "c.json")
    done = realloc("conform", *files, "--", *PYTHON, orderers.EXAMPLES / "quadratic.py")
    assert (done.returncode, done.stderr) == (0, "")
    assert "generated: 150" in done.stdout
    suite = ElementTree.parse(tmp_path / "r.xml").find("testsuite")
    assert (suite.get("failures"), int(suite.get("tests"))) == ("0", len(suite))
    assert len(suite) > 150
    assert not (tmp_path / "c.json").exists()


@pytest.mark.skipif(not shutil.which("node"), reason="node is not installed")
@pytest.mark.long
def test_the_javascript_example_is_red_then_green(realloc):
    node = ("node", orderers.EXAMPLES / "order.mjs")
    red = realloc("conform", "--shrink-time", 0.001, "--", *node, "--greedy")
    assert (red.returncode, "3 items in 3 warehouses" in red.stdout) == (1, True)
    assert realloc("conform", "--count", 20, "--", *node).returncode == 0


@pytest.mark.parametrize(
    ("name", "words", "items"),
    [
        pytest.param(
            "keeps_the_listed_order",
            "step 1: moving 'i1' overflows 'W2'",
            2,
            marks=pytest.mark.long,
        ),
        ("limit_is_off_by_one", "a plan exists\nA legal plan: 'i1' to 'W2'", 1),
        ("blames_every_item", "the certificate is wrong", 1),
    ],
)
def test_a_wrong_orderer_is_reported(here, tmp_path, name, words, items):
    files = ("--junit", tmp_path / "r.xml", "--counterexample", tmp_path / "c.json")
    done = here("conform", *files, "--", *PYTHON, orderers.__file__, name)
    assert done.returncode == 1
    assert words in done.stdout
    assert len(load(tmp_path / "c.json").items) == items
    (failure,) = ElementTree.parse(tmp_path / "r.xml").iter("failure")
    assert words in failure.text


@pytest.mark.skipif(not shutil.which("bash"), reason="bash is not installed")
@pytest.mark.long
def test_the_printed_commands_repeat_the_failure(realloc, tmp_path):
    script = f"import sys\nassert sys.argv[1:] == ['$HOME; é *', '']\n{NO_MOVES}"
    options = ("--seed", 7, "--sizes", "--count", 3, "--counterexample", "it's here.json")
    first = realloc(
        "conform", *options, "--", *PYTHON, "-c", script, "$HOME; é *", "", cwd=tmp_path
    )
    lines = [line for line in first.stdout.splitlines() if line.startswith("  realloc conform")]
    assert len(lines) == 2
    assert "--seed 7 --sizes --count 3 --" in lines[0]
    for line in lines:
        typed = line.replace("realloc", shlex.join(REALLOC), 1)
        again = subprocess.run(["bash", "-c", typed], capture_output=True, text=True, cwd=tmp_path)
        assert again.returncode == 1
        assert again.stdout.splitlines()[0] == first.stdout.splitlines()[0]
        assert "the plan is wrong" in again.stdout


@pytest.mark.parametrize(
    ("script", "words"),
    [
        ("1 / 0", "ZeroDivisionError"),
        ("raise SystemExit(7)", "exited with 7 and printed no answer"),
        pytest.param("import os; os.kill(os.getpid(), 9)", "died of signal 9", marks=posix),
        ("pass", "it is empty"),
        ("print('hello')", "must be one JSON object"),
        ('print(\'{"verdict": "maybe"}\')', "the output is not an answer"),
        ("print('{\"a\":' + '[' * 100000)", "the output is not an answer"),
        ('import os; os.write(1, b\'{"verdict": "\\xff"}\')', "must be UTF-8"),
        (f"{NO_MOVES}; {NO_MOVES}", "the output is not an answer"),
        ("while True: print('y' * 9999)", "more than 16 MiB"),
        ("import os\nwhile True: os.write(2, b'y\\n' * 9999)", "more than 16 MiB"),
        (f"{NO_MOVES}; raise SystemExit(1)", "feasible, but the command exited with 1, not 0"),
        ('print(\'{"verdict": "infeasible"}\'); raise SystemExit(2)', "2, not 0 or 1"),
        ('print(\'{"verdict": "unknown"}\'); raise SystemExit(3)', "the answer is unknown"),
    ],
)
def test_misbehaviour_is_a_failure_in_words(here, idle, script, words):
    done = here("conform", "--replay", idle, "--", *PYTHON, "-c", script)
    assert (done.returncode, done.stderr) == (1, "")
    assert words in done.stdout
    assert len(done.stdout) < 5000


@pytest.mark.parametrize(
    ("printed", "cause"),
    [
        ('["x"]', "one JSON object, not a list"),
        ('done\n{"verdict": "infeasible"}', "but it starts with 'done'"),
        ("{'verdict': 'infeasible'}", "keys are in double quotes"),
        ('{"verdict": "feasible", "moves": ["x"]}', "moves[0]: must be an object"),
        ('{"verdict": "feasible", "moves": [{"item": 0}]}', "id, not its position"),
        ('{"feasible": false, "moves": []}', "verdict: is missing"),
    ],
)
@pytest.mark.long
def test_a_wrong_format_is_told_so_and_gets_no_vectors_hint(capsys, printed, cause):
    script = f"import sys; print({printed!r}) if '\"from\"' in sys.stdin.read() else {NO_MOVES}"
    assert exit_code(["conform", "--shrink-time", "0.001", "--", *PYTHON, "-c", script]) == 1
    output = capsys.readouterr().out
    assert cause in output.splitlines()[0]
    assert '{"verdict": "feasible", "moves": [{"item": "ITEM ID"' in output
    assert "It is there to catch" not in output


@pytest.mark.long
def test_a_crash_gets_the_vectors_hint_unless_it_crashes_at_once(capsys):
    for script in ("1 / 0", f"import sys; assert '\"from\"' not in sys.stdin.read(); {NO_MOVES}"):
        exit_code(["conform", "--shrink-time", "0.001", "--", *PYTHON, "-c", script])
        assert ("It is there to catch" in capsys.readouterr().out) == (script != "1 / 0")


@pytest.mark.long
def test_a_crash_on_the_first_instance_of_a_kind_gets_no_hint(capsys):
    options = ["--resources", "--count", "0", "--shrink-time", "0.001"]
    program = str(orderers.EXAMPLES / "quadratic.py")
    assert exit_code(["conform", *options, "--", *PYTHON, program]) == 1
    output = capsys.readouterr().out
    assert "printed no answer" in output and "second_resource_is_full" in output
    assert "It is there to catch" not in output


def test_no_command_has_its_summary_cut_short(realloc):
    summaries = realloc("--help").stdout.partition("Commands:")[2]
    assert "conform" in summaries and "..." not in summaries


@pytest.mark.parametrize(
    "printed",
    [
        "\x1b[2J\x00\uffff<b>]]>\u202e",
        json.dumps({"verdict": "feasible", "moves": [{"item": "\x1b[2J\uffff"}]}),
        json.dumps({"verdict": "unknown", "reason": "\x1b[2J\uffff"}),
    ],
)
def test_what_the_command_prints_stays_text(here, idle, tmp_path, printed):
    script = f"import os; os.write(1, {printed.encode()!r}); os.write(2, b'\\x1b]0;\\xff\\x07')"
    junit = tmp_path / "r.xml"
    done = here("conform", "--replay", idle, "--junit", junit, "--", *PYTHON, "-c", script)
    (failure,) = ElementTree.parse(junit).iter("failure")
    for text in (done.stdout + done.stderr, failure.text):
        assert "\\x1b[2J" in text
        assert not set(text) & set("\x1b\x00\x07\u202e")


def leaving_a_child(record, new_session, then):
    return (
        "import os, subprocess, sys, time\n"
        "sleeper = [sys.executable, '-c', 'import time; time.sleep(60)']\n"
        f"child = subprocess.Popen(sleeper, start_new_session={new_session})\n"
        f"print(os.getpid(), child.pid, file=open({str(record)!r}, 'w'), flush=True)\n{then}"
    )


def survivors(record):
    pids = [int(word) for word in record.read_text().split()]
    assert len(pids) == 2
    return [pid for pid in pids if psutil.pid_exists(pid)]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux hands orphans back")
@pytest.mark.parametrize("new_session", [pytest.param(False, marks=pytest.mark.long), True])
@pytest.mark.parametrize(
    ("then", "code", "words"), [(NO_MOVES, 0, "Conforms"), ("time.sleep(60)", 1, "within 2 s")]
)
def test_no_process_is_left_behind(realloc, idle, tmp_path, new_session, then, code, words):
    script = leaving_a_child(tmp_path / "pids", new_session, then)
    done = realloc("conform", "--replay", idle, "--timeout", 2, "--", *PYTHON, "-c", script)
    assert (done.returncode, words in done.stdout) == (code, True)
    assert survivors(tmp_path / "pids") == []


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux hands orphans back")
def test_a_cancelled_job_leaves_no_process_behind(tmp_path):
    record = tmp_path / "pids"
    script = leaving_a_child(record, False, "time.sleep(60)")
    with subprocess.Popen([*REALLOC, "conform", "--", *PYTHON, "-c", script]) as job:
        while job.poll() is None and not (record.exists() and record.read_text().endswith("\n")):
            time.sleep(0.02)
        job.send_signal(signal.SIGTERM)
    assert (job.returncode, survivors(record)) == (130, [])


@posix
def test_progress_shows_on_a_terminal(idle):
    screen, terminal = os.openpty()
    command = [*REALLOC, "conform", "--replay", idle, "--", *PYTHON, "-c", NO_MOVES]
    subprocess.run(command, stderr=terminal, check=True)
    with contextlib.closing(os.fdopen(terminal)), os.fdopen(screen, "rb", buffering=0) as shown:
        assert b"case 1 of 1" in shown.read(1000)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--", "./no-such-program"], "cannot start './no-such-program'"),
        (["--", "python my.py"], "no shell runs it"),
        ([], "Missing argument"),
        (["--timeout", "nan", "--", "x"], "seconds above 0"),
        (["--replay", "no-such.json", "--", "x"], "no-such.json"),
    ],
)
def test_bad_usage_is_exit_2(here, arguments, words):
    done = here("conform", *arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert words in done.stderr


@pytest.mark.parametrize(
    "options",
    [
        "--replay idle.json --junit ./idle.json",
        "--replay idle.json --counterexample idle.json",
        "--replay - --junit idle.json",
        "--junit mine.py",
        "--counterexample new --junit new",
    ],
)
def test_no_output_replaces_an_input_or_the_other_output(idle, tmp_path, options):
    (tmp_path / "mine.py").write_text("1 / 0")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    command = [*REALLOC, "conform", *options.split(), "--", *PYTHON, "mine.py"]
    with idle.open() as given:
        done = subprocess.run(command, stdin=given, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, "would overwrite" in done.stderr) == (2, True)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


@posix
def test_a_temporary_file_that_cannot_be_written_is_one_line():
    command = shlex.join([*REALLOC, "conform", "--", *PYTHON, "-c", NO_MOVES])
    done = subprocess.run(f"ulimit -f 0; {command}", shell=True, capture_output=True, text=True)
    (line,) = done.stderr.splitlines()
    assert (done.returncode, "cannot write a temporary file" in line) == (2, True)
