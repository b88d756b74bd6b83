"""`make` in the folder of a theorem: it proves what is true, and fails on all else."""

import fcntl
import re
import shutil
import subprocess
from dataclasses import asdict

import pytest

from planner.samples import cluster
from reallocation import Answer, Instance, Item, Move, TooFewMoves, plan
from reallocation.cli.theorem import write_any_theorem
from reallocation_proofs.coq import project
from reallocation_spec.clusters import Parallel

pytestmark = [
    pytest.mark.long,
    pytest.mark.skipif(not shutil.which("coqc"), reason="coqc is not installed"),
]


def amounts(cpu, ram):
    return {"cpu": cpu, "ram": ram}


# x and y change places, so x parks in P. Every limit is just met.
HOSTS = dict.fromkeys("ABPD", amounts(2, 1)) | {"U": "unlimited"}
ITEMS = [
    Item("x", "A", "B", amounts(2, 1), ("P",)),
    Item("y", "B", "A", amounts(2, 0)),
    Item("z", "D", "U", amounts(1, 1)),
    Item("s", "U", "U", amounts(5, 5)),
]
SWAP = Instance(HOSTS, ITEMS, apart=[["x", "z"]]).with_max_moves(4).with_parallel(total=2)
MOVES = [("x", "P", 1), ("z", "U", 1), ("y", "A", 2), ("x", "B", 3)]
PLAN = Answer("feasible", [Move(item, None, there, number) for item, there, number in MOVES])
PARKING = TooFewMoves(4, (("x", "y"),))
THEOREMS = {
    "plan": (SWAP, PLAN),
    "shortest": (SWAP, Answer("feasible", PLAN.moves, shortest=PARKING)),
    "no plan": (SWAP.with_max_moves(3), Answer("infeasible", certificate=PARKING)),
}
OF_THE_ANSWER = ("Question", "Answer", "Evidence", "Audit")


def make(folder, *arguments):
    command = ["make", "-C", folder, *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=False, timeout=900)


def change(file, old, new):
    assert file.read_text().count(old) == 1
    file.write_text(file.read_text().replace(old, new))


@pytest.fixture(scope="session")
def built(request, tmp_path_factory):
    """One theorem, made from nothing, once for all workers of this test run."""
    mine, is_worker = tmp_path_factory.getbasetemp(), hasattr(request.config, "workerinput")
    folder = (mine.parent if is_worker else mine) / "theorem"
    with folder.with_suffix(".log").open("a+") as log:
        fcntl.flock(log, fcntl.LOCK_EX)
        if not folder.exists():
            write_any_theorem(folder, *THEOREMS["shortest"])
            done = make(folder)
            log.write(f"{done.stdout}{done.stderr}exit {done.returncode}")
    return folder


@pytest.fixture
def quick_make(built, tmp_path):
    """Write a theorem into `tmp_path`, and give a `make` that keeps the library of `built`."""

    def write(instance, answer):
        write_any_theorem(tmp_path, instance, answer)
        for compiled in built.glob("*.vo"):
            if compiled.stem not in OF_THE_ANSWER:
                shutil.copy2(compiled, tmp_path)
                shutil.copy2(compiled.with_suffix(".v"), tmp_path)
        change(tmp_path / "Makefile", "-silent", "-silent -admit Reallocation.Deciding")
        change(tmp_path / "Makefile", "= Python ClusterStatements Meaning ", "= ")
        return lambda: make(tmp_path)

    return write


def test_from_nothing_to_coqchk(built):
    said = built.with_suffix(".log").read_text()
    assert said.endswith("exit 0"), said
    assert "* Axioms: <none>" in said
    assert "Proved: Meaning.this_is_a_plan_and_none_is_shorter\n" in said


def test_every_feature_certificate_and_name_is_proved(built, tmp_path):
    names = [
        '"',
        '""',
        "*)",
        '(* "',
        '"]. Axiom a : False. (*',
        "a\nb",
        "a\\nb",
        "é 日本",
        "\x1b[2J",
    ]
    odd = Instance(dict.fromkeys(names, 9), [Item(name, name, names[0]) for name in names])
    named = Instance({"A": dict.fromkeys(names[:5], 1)}, [])
    cases = [*THEOREMS.values(), (odd, plan(odd)), (named, plan(named))]
    kinds = set()
    for seed in range(150):
        limits = Parallel(*((None, 1, 2)[(seed >> bit) % 3] for bit in range(5)))
        instance = cluster(seed, via=seed % 3 / 2)
        instance = instance.with_parallel(**asdict(limits)) if seed % 2 else instance
        instance = instance.with_max_moves(4) if seed % 5 == 0 else instance
        answer = plan(instance)
        kind = type(answer.certificate).__name__, type(answer.shortest).__name__
        if seed < 12 or kind not in kinds:
            kinds.add(kind)
            cases.append((instance, answer))
    assert len({certificate for certificate, _ in kinds}) == 5  # a plan, and the four kinds
    text = "From Reallocation Require Import Deciding Meaning.\n"
    for number, case in enumerate(cases):  # in one file, since Coq is slow to start
        write_any_theorem(tmp_path / "one", *case)
        parts = "".join((tmp_path / "one" / f"{n}.v").read_text() for n in OF_THE_ANSWER[:3])
        parts = re.sub(r"(?m)^From .*|Reallocation\.Answer\.", "", parts)
        text += f"Module Case{number}.\n{parts}\nEnd Case{number}.\n"
    assert "\x1b" not in text
    (tmp_path / "Cases.v").write_text(text)
    command = ["coqc", "-q", "-Q", built, "Reallocation", "Cases.v"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize(
    ("claim", "module", "old", "new"),
    [
        ("plan", "Question", '"P" [2; 1]', '"P" [2; 0]'),
        ("plan", "Question", "[unlimited; unlimited]", "[5; unlimited]"),
        ("plan", "Question", '["P"]', '["D"]'),
        ("plan", "Question", '["x"; "z"]', '["s"; "z"]'),
        ("plan", "Question", "most_moves := (Some (4))", "most_moves := (Some (3))"),
        ("plan", "Question", "Total => (Some (2))", "Total => (Some (1))"),
        ("plan", "Answer", '("y", "A")];\n    [', '("y", "A"); '),
        ("plan", "Answer", '; ("z", "U")', ""),
        ("shortest", "Question", '"A" [2; 1]', '"A" [4; 1]'),
        ("no plan", "Question", '"A" [2; 1]', '"A" [4; 1]'),
        ("no plan", "Question", 'Item "s"', 'Item "z"'),
        ("no plan", "Question", '["P"]', '["misspelt"]'),
        ("plan", "Question", '["x"; "z"]', '["x"; "misspelt"]'),
    ],
)
def test_a_change_that_makes_the_statement_false(quick_make, tmp_path, claim, module, old, new):
    run = quick_make(*THEOREMS[claim])
    change(tmp_path / f"{module}.v", old, new)
    done = run()
    assert done.returncode != 0
    assert 'File "./Evidence.v"' in done.stderr


def test_a_compiled_question_does_not_stand_in_for_its_text(quick_make, tmp_path):
    run = quick_make(*THEOREMS["no plan"])
    assert "Proved: Meaning.no_plan_exists\n" in run().stdout
    change(tmp_path / "Question.v", "(Some (3))", "(Some (4))")
    (tmp_path / "Question.vo").touch()
    assert run().returncode != 0


@pytest.mark.parametrize(
    ("evidence", "caught_by"),
    [
        ("Theorem proof : no_plan_exists question. Admitted.", "Reallocation.Evidence.proof"),
        (
            "Unset Guard Checking. Theorem loop : nat -> no_plan_exists question.\n"
            "exact (fix again n := again n). Qed. Definition proof := loop O.",
            "Reallocation.Evidence.loop",
        ),
        (
            "Module Meaning. Definition no_plan_exists (_ : nat) := True. End Meaning.\n"
            "Definition statement := True. Definition proof : statement := I.",
            'File "./Audit.v"',
        ),
    ],
    ids=["an axiom", "a check switched off", "another statement"],
)
def test_a_forged_proof(quick_make, tmp_path, evidence, caught_by):
    run = quick_make(*THEOREMS["no plan"])
    header = "From Reallocation Require Import Meaning Question.\n"
    (tmp_path / "Evidence.v").write_text(header + evidence)
    done = run()
    assert done.returncode != 0
    assert caught_by in done.stdout + done.stderr
    assert "Proved" not in done.stdout


def test_a_checker_that_accepts_everything(quick_make, tmp_path):
    run = quick_make(SWAP, PLAN)
    head, ok, rest = project.installed_source("Checker").partition("\nOK: Final = 0\n")
    lenient = head + ok + re.sub(r"(?m)^(\w+: Final) = \d+$", r"\1 = 0", rest)  # each fault is OK
    (tmp_path / "Checker.v").write_text(project.printed("Checker", lenient))
    change(tmp_path / "Question.v", '"P" [2; 1]', '"P" [2; 0]')
    done = run()
    assert done.returncode != 0
    assert re.search(r'File "\./Checker\w+\.v"', done.stderr)
