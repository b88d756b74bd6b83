"""`realloc course`: starters fail, solutions pass, and nothing else earns a star."""

import csv
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import time
import tomllib
from pathlib import Path

import psutil
import pytest
from click.testing import CliRunner

from reallocation import InputError
from reallocation.conformance.large import SHAPES
from reallocation_proofs.coq import project, runner
from reallocation_proofs.course import part_contracts, part_lemmas, timing
from reallocation_proofs.course.command import command
from reallocation_proofs.course.exercise import asset
from reallocation_proofs.course.holes import Hole

ALGORITHM, CONTRACTS = asset("algorithm_solved.py"), asset("contracts_solved.py")
PROOFS = tomllib.loads(asset("lemmas_solved.toml"))
RELEASED = Path(__file__).with_name("course_release")
"""Starters that a release wrote, with parts 1 and 2 and exercise 3.2 filled in. Never edit them."""

long = pytest.mark.long
needs_coq = pytest.mark.skipif(not runner.is_installed(), reason="coqc is not installed")


def course(*arguments):
    options = {"standalone_mode": False, "catch_exceptions": False}
    return CliRunner().invoke(command, list(map(str, arguments)), **options)


@pytest.fixture
def folder(tmp_path):
    assert course(tmp_path).return_value == 0
    return tmp_path


def graded(folder, only, *options):
    result = course(folder, "--grade", "--format", "json", "--only", only, *options)
    rows = json.loads(result.stdout)["exercises"]
    assert result.return_value == (0 if all(row["status"] == "solved" for row in rows) else 1)
    return rows


def fault(folder, only, *options):
    (row,) = graded(folder, only, *options)
    assert row["status"] == "unsolved"
    return row["message"]


def replaced(text, old, new):
    assert text.count(old) == 1
    return text.replace(old, new)


def test_a_new_folder_earns_nothing_and_holds_no_solution(folder):
    result = course(folder, "--grade")
    assert result.return_value == 1
    assert "Solved 0 of 16, for 0 of 38 stars." in result.stdout
    library = "".join(file.read_text() for file in folder.glob("lemmas/library/*.v"))
    assert library.count("Admitted.") == len(PROOFS)


def test_writing_again_keeps_work_and_restores_what_is_missing(folder):
    starter = (folder / "contracts.py").read_text()
    (folder / "algorithm.py").write_text("mine")
    (folder / "contracts.py").unlink()
    assert "cannot be read" in fault(folder, "2.1")
    assert "Kept as they were: algorithm.py." in course(folder).stdout
    assert (folder / "algorithm.py").read_text() == "mine"
    assert (folder / "contracts.py").read_text() == starter


def test_a_folder_without_a_course_is_bad_input(tmp_path):
    with pytest.raises(InputError, match="holds no course"):
        course(tmp_path, "--grade")


def test_a_part_without_its_tool_is_left_out_and_not_solved(folder, monkeypatch):
    monkeypatch.setenv("PATH", "")
    monkeypatch.setattr(part_contracts, "find_spec", lambda name: None)
    assert course(folder).stdout.count("left out") == 2
    for part, word in ("2", "the extra 'prove'"), ("3", "coqc was not found"):
        assert all(r["status"] == "left out" and word in r["message"] for r in graded(folder, part))


def numbers(folder):
    rows = json.loads(course(folder, "--grade", "--format", "json").stdout)["exercises"]
    return " ".join(row["number"] for row in rows)


def test_only_the_chosen_parts_are_written_restored_and_graded(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert "left out" not in course(tmp_path, "--only", 1, "--only", 2).stdout
    (tmp_path / "contracts.py").unlink()
    assert numbers(tmp_path) == "1.1 1.2 1.3 1.4 2.1 2.2 2.3"
    assert "Wrote 1 file." in course(tmp_path).stdout
    assert not (tmp_path / "lemmas").exists()
    readme = (tmp_path / "README.md").read_text("utf-8")
    assert "## Part 2" in readme and "lemmas/" not in readme

    assert "Kept" not in course(tmp_path, "--only", 3.2).stdout
    assert [file.name for file in tmp_path.glob("lemmas/*.v")] == ["Exercise_3_2.v"]
    assert "## Part 3" in (tmp_path / "README.md").read_text("utf-8")
    assert numbers(tmp_path).endswith("2.3 3.2")


def test_writing_a_part_again_takes_nothing_from_a_whole_course(folder):
    course(folder, "--only", 1)
    assert len(numbers(folder).split()) == 16


def test_solutions_fill_every_exercise_and_replace_no_file(folder):
    before = (folder / "algorithm.py").read_text()
    assert "Kept as they were: algorithm.py" in course(folder, "--solutions").stdout
    assert (folder / "algorithm.py").read_text() == before
    course(solved := folder / "solved", "--solutions")
    assert (solved / "algorithm.py").read_text() == ALGORITHM
    assert (solved / "contracts.py").read_text() == CONTRACTS
    assert [file.read_text()[-5:] for file in solved.glob("lemmas/*.v")] == ["Qed.\n"] * 9


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["a", "b"], "several folders need --grade"),
        (["a", "--format", "csv"], "need --grade"),
        (["a", "--grade", "--solutions"], "run it first"),
        (["a", "b", "--grade"], "holds no course"),
        (["file"], "cannot write"),
    ],
)
def test_a_wrong_command_is_refused_and_writes_nothing(tmp_path, monkeypatch, arguments, said):
    monkeypatch.chdir(tmp_path)
    Path("file").write_text("mine")
    with pytest.raises(InputError, match=said):
        course(*arguments)
    assert os.listdir() == ["file"] and Path("file").read_text() == "mine"


def students(**algorithms):
    for name, text in algorithms.items():
        course(name, "--only", 1.1, "--only", 1.2)
        Path(name, "algorithm.py").write_text(text)
    return list(algorithms)


def test_a_class_is_one_table_whatever_its_folders_hold(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    no_turn = replaced(ALGORITHM, 'yield "III", path[0]', "return")
    out_of_memory = "import os; os.kill(os.getppid(), 9)"  # the worker dies, as it would then
    folders = students(dies=out_of_memory, **{"=1+1": ALGORITHM, "b, c": no_turn}, broken="def (")
    folders += students(**{"0012": "def ("})
    Path("b, c", "failures").write_text("in the way of a page")
    Path("notes.txt").touch()
    result = course(*folders, "notes.txt", "--grade", "--format", "csv")
    assert list(csv.reader(result.stdout.splitlines())) == [
        ["folder", "1.1", "1.2", "stars_earned"],
        ["dies", "0", "0", "0"],
        ["'=1+1", "2", "3", "5"],
        ["b, c", "2", "0", "2"],
        ["broken", "0", "0", "0"],
        ["./0012", "0", "0", "0"],
        ["notes.txt", "0", "0", "0"],
    ]
    assert result.return_value == 1
    assert re.findall(r"(?m)^\[(\d)/6\]", result.stderr) == list("123456")
    assert result.stderr.endswith("notes.txt has 0 stars for what could not be graded.\n")
    assert re.search("dies: .* died", result.stderr)
    assert re.search("notes.txt: .* holds no course", result.stderr)


@long
def test_a_class_as_text_and_as_json_and_one_folder_as_a_table(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    arguments = [*students(ann=ALGORITHM, bo=ALGORITHM), "--grade", "--only", 1.1]
    result = course(*arguments)
    assert result.return_value == 0
    assert result.stdout.splitlines() == [
        "folder  1.1  stars_earned",
        "ann       2             2",
        "bo        2             2",
    ]
    rows = json.loads(course(*arguments, "--format", "json").stdout)["folders"]
    assert [(row["folder"], row["stars_earned"]) for row in rows] == [("ann", 2), ("bo", 2)]
    assert course(*arguments[1:], "--format", "csv").stdout == "folder,1.1,stars_earned\nbo,2,2\n"


@long
def test_ending_the_grading_of_a_class_ends_the_students_programs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    waits = "import os, time\nprint(os.getpid(), file=open('pid', 'w'), flush=True)\ntime.sleep(99)"
    arguments = [*students(ann=waits, bo=ALGORITHM), "--grade", "--timeout", "100"]
    with subprocess.Popen([sys.executable, "-m", "reallocation", "course", *arguments]) as grader:
        while grader.poll() is None and not (Path("pid").exists() and Path("pid").read_text()):
            time.sleep(0.05)
        grader.send_signal(signal.SIGTERM)
    assert grader.returncode == 130
    assert not psutil.pid_exists(int(Path("pid").read_text()))


@pytest.mark.parametrize(
    "only",
    [
        "1.3",
        pytest.param("1", marks=long),
        pytest.param("2", marks=long),
        pytest.param("3.2", marks=[long, needs_coq]),
    ],
)
def test_a_students_files_from_the_release_are_still_graded(tmp_path, only):
    shutil.copytree(RELEASED, tmp_path, dirs_exist_ok=True)
    assert {row["status"] for row in graded(tmp_path, only)} == {"solved"}


def test_the_lemmas_are_stated_as_in_the_release(folder):
    def statements(root):
        files = sorted(root.glob("lemmas/*.v"))
        return [re.search(r"(?ms)^From .*^Proof\.", file.read_text())[0] for file in files]

    assert len(statements(RELEASED)) == 9 and statements(folder) == statements(RELEASED)


@long
def test_the_solution_of_part_1_passes(folder):
    (folder / "algorithm.py").write_text(ALGORITHM)
    assert [row["status"] for row in graded(folder, "1", "--timeout", 100)] == ["solved"] * 4


@long
def test_a_list_with_insert_at_its_front_is_not_linear(folder):
    listed = replaced(ALGORITHM, "path = deque[str]()", "path = []")
    listed = replaced(listed, "path.rotate()", "path.insert(0, path.pop())")
    (folder / "algorithm.py").write_text(listed)
    said = fault(folder, "1.4")
    assert "times as long" in said and "inserts at the front" in said


@pytest.mark.parametrize(
    ("theirs", "ours", "is_blamed"),
    [
        (lambda n: n * 1e-5, lambda n: n * 1e-6, False),  # slow, but linear
        (lambda n: n**1.4 * 1e-6, lambda n: n * 1e-6, False),  # in doubt
        (lambda n: n**1.6 * 1e-7, lambda n: n**1.6 * 1e-7, False),  # the machine slows ours too
        (lambda n: n**2 * 1e-9, lambda n: n * 1e-6, True),
    ],
)
def test_only_plain_growth_that_is_not_the_machines_is_blamed(monkeypatch, theirs, ours, is_blamed):
    def seconds(file, limit, shape, items, enough):
        return (ours if file == timing.SOLUTION else theirs)(items)

    monkeypatch.setattr(timing, "_time", seconds)
    assert bool(timing.fault(Path("algorithm.py"), None, SHAPES[0])) == is_blamed


@pytest.mark.parametrize(
    ("shirk", "said"), [("return", "makes 0 moves"), ("1 / 0", "ZeroDivisionError")]
)
def test_a_timed_run_must_move_every_item(tmp_path, shirk, said):
    first = "    free = dict(capacity)"
    file = tmp_path / "algorithm.py"
    file.write_text(replaced(ALGORITHM, first, f"    if len(source) > 50: {shirk}\n{first}"))
    assert said in timing.fault(file, None, SHAPES[0])


def test_a_right_algorithm_passes_whatever_it_chooses_or_prints(folder):
    other = replaced(ALGORITHM, ".popleft()", ".pop(); print({})").replace("reversed", "sorted")
    (folder / "algorithm.py").write_text(other)
    assert graded(folder, "1.3")[0]["status"] == "solved"


def test_a_failing_run_is_a_page_until_it_is_mended(folder):
    (folder / "algorithm.py").write_text(replaced(ALGORITHM, "] > 0", "] >= 0"))
    (row,) = graded(folder, "1.2")
    assert "Step 4 breaks capacity_never_exceeded" in row["message"]
    assert "capacity_never_exceeded" in Path(row["page"]).read_text("utf-8")
    (folder / "algorithm.py").write_text(ALGORITHM)
    assert graded(folder, "1.2")[0]["page"] is None
    assert not Path(row["page"]).exists()


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        (".popleft()", "[0]", "each_edge_scanned_once"),
        ("] > 0", "] > 1", 'has a free place, so "II" is next'),
        ('yield "II", item', 'yield "II", ""', "no moving item ''"),
        ('yield "IV", None', 'yield "IV", None; yield "stuck", None', "all items have moved"),
        ('yield "stuck", None', "pass", 'so "stuck" is next'),
        ('yield "II", item', 'yield "move", item', "is no step"),
        ("import deque", "import deque; import reallocation", "line 3: ModuleNotFound"),
        ("free = dict(capacity)", "__import__('os')._exit(0)", "ended Python"),
    ],
)
def test_a_wrong_algorithm_is_told_its_mistake(folder, old, new, said):
    (folder / "algorithm.py").write_text(replaced(ALGORITHM, old, new))
    assert said in fault(folder, "1.3")


def test_an_endless_loop_is_stopped_with_its_children(folder):
    (folder / "algorithm.py").write_text(
        "import pathlib, subprocess, time\n"
        "child = subprocess.Popen(['sleep', '100'])\n"
        "pathlib.Path(__file__).with_name('pid').write_text(str(child.pid))\n"
        "while True: time.sleep(1)\n"
    )
    assert "was stopped after 2 s" in fault(folder, "1.1", "--timeout", 2)
    assert not psutil.pid_exists(int((folder / "pid").read_text()))


@long
@pytest.mark.parametrize(("file", "only"), [("algorithm.py", "1.4"), ("contracts.py", "2.1")])
def test_an_endless_loop_does_not_use_up_the_exercises_time(folder, file, only):
    (folder / file).write_text("while True: pass")
    assert "was stopped after 2 s" in fault(folder, only)


@pytest.mark.parametrize(
    ("file", "only", "said"),
    [
        ("algorithm.py", "1.1", "NotImplementedError"),
        pytest.param("contracts.py", "2.1", "asks too little", marks=long),
    ],
)
def test_a_starter_that_is_run_fails(folder, file, only, said):
    with (folder / file).open("a") as starter:
        starter.write("# begun\n")
    assert said in fault(folder, only)


@pytest.mark.parametrize("only", [*(pytest.param(n, marks=long) for n in ("2.1", "2.2")), "2.3"])
def test_right_contracts_pass(folder, only):
    (folder / "contracts.py").write_text(CONTRACTS)
    assert graded(folder, only, "--timeout", 300)[0]["status"] == "solved"


def test_a_contract_that_lets_a_moved_item_be_scanned_again_is_shown_such_a_step(folder):
    (folder / "contracts.py").write_text(
        "def each_edge_scanned_once(network, before, rule, edge, after):\n"
        "    return len(set(after.path)) == len(after.path)\n"
    )
    said = fault(folder, "2.1")
    assert "asks too little" in said and "source=(0,), target=(1,)" in said
    assert "before:  State(place=(1,), unscanned=frozenset(), path=(), pointer=0)" in said
    assert 'rule="I", edge=0' in said


def test_a_contract_that_fails_at_one_capacity_does_not_pass(folder):
    wrong = "def each_edge_scanned_once(network, *_): return network.capacity[0] != 1234"
    (folder / "contracts.py").write_text(wrong)
    assert "asks too much" in (said := fault(folder, "2.1")) and "capacity=[1234," in said


def test_not_confirmed_is_no_pass(folder):
    give_up_early = "import __main__; __main__._OPTIONS.max_iterations = 3\n"
    (folder / "contracts.py").write_text(give_up_early + CONTRACTS)
    assert "could not try every path" in fault(folder, "2.1")


@needs_coq
@long
def test_every_lemma_has_a_solution_that_uses_only_what_stands_above_it(tmp_path):
    """Grading nine files is slow, so Coq takes them as one, against the library as it ships."""
    course(tmp_path, "--solutions")
    theories, lines = project.theories(), []
    for exercise, lemma in part_lemmas._LEMMAS.items():
        hole = Hole(theories[lemma.module], lemma.name)
        below = re.findall(r"^Lemma (\w+)", hole.theory[len(hole.above) :], re.M)
        assert not set(below) & set(re.findall(r"\w+", PROOFS[lemma.name]))
        solution = (tmp_path / exercise.file).read_text()
        is_the_shipped_lemma = f"Check [@{lemma.name}; @{lemma.module}.{lemma.name}]."
        lines += [solution, is_the_shipped_lemma]
    build = part_lemmas._shipped().changed({"Solutions": "\n".join(lines)})
    build.make(["Solutions"])
    assert build.outcomes["Solutions"].status == "holds", build.outcomes["Solutions"].detail


@needs_coq
@long
def test_a_lemma_is_earned_though_an_earlier_one_that_it_uses_was_skipped(folder):
    file = folder / "lemmas" / "Exercise_3_1.v"  # the invariant rests on exercises 3.2, 3.6 and 3.8
    file.write_text(part_lemmas.PART.solutions()["lemmas/Exercise_3_1.v"])
    assert [row["status"] for row in graded(folder, "3")] == ["solved"] + ["unsolved"] * 8


@needs_coq
@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Lemma rotate_cycle : {}. Admitted.", "rests on assumptions"),
        pytest.param(
            "Axiom a : False. Lemma rotate_cycle : {}. destruct a. Qed.",
            "rests on assumptions",
            marks=long,
        ),
        ("Definition rotate_cycle := Moves.rotate_cycle.", "only what comes before"),
        (
            "Definition walk (N : network) (u : Z) (edges : list Z) (v : Z) := True.\n"
            "Lemma rotate_cycle : {}. easy. Qed.",
            "as it was stated",
        ),
    ],
)
def test_no_short_cut_earns_a_lemma(folder, text, said):
    file = folder / "lemmas" / "Exercise_3_2.v"
    hole = Hole(project.theories()["Moves"], "rotate_cycle")
    imports = file.read_text().partition("Lemma rotate_cycle")[0]
    file.write_text(imports + text.format(f"forall N {hole.variables}, {hole.claim}"))
    assert said in fault(folder, "3.2")


@needs_coq
@long
def test_an_endless_tactic_is_stopped(folder):
    (folder / "lemmas" / "Exercise_3_2.v").write_text("Goal True. do 999999999 do 999999 idtac.")
    assert "did not finish" in fault(folder, "3.2", "--timeout", 1)
    assert not [child for child in psutil.Process().children(True) if child.name() == "coqc"]
