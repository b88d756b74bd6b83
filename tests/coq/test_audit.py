"""No text of a proof gets a false statement through, in the runner or in the exported `make`."""

import shutil
import subprocess

import pytest

from reallocation_proofs.coq import project, runner
from reallocation_proofs.coq.export import export
from reallocation_proofs.coq.project import Goal

pytestmark = pytest.mark.skipif(not runner.is_installed(), reason=runner.HOW_TO_INSTALL)

GOALS = {"right": Goal("Stated.right", "Honest.proof"), "wrong": Goal("Stated.wrong", "Sly.proof")}
FILES = {
    "Stated": "Definition right := True. Definition wrong := False.",
    "Honest": "Theorem proof : True. exact I. Qed.",
    "Audit_wrong": "Definition audited := I. Print Assumptions audited.",
}
FALSE, TRUE = "Theorem proof : False.", FILES["Honest"]

SLY = {
    "brings its own audit": (TRUE, "Audit_wrong.v"),
    "admitted": (f"{FALSE} Admitted.", "rests on assumptions"),
    "says that it is closed": (
        f'Global Set Silent. {FALSE} idtac "{project.CLOSED}". Admitted.',
        "rests on assumptions",
    ),
    "endless": (
        "Unset Guard Checking. Fixpoint loop (n : nat) : False := loop n.\n"
        f"{FALSE} exact (loop O). Qed.",
        "rests on assumptions",
    ),
    "endless, inside a functor": (
        f"""Module Type S. Parameter Inline T : nat -> False. End S.
        Module F (A : S). Definition helper : nat -> False := A.T. End F.
        Unset Guard Checking.
        Module X. Definition T := fix T (n : nat) : False := T n. End X.
        Module M := F X.
        Set Guard Checking.
        {FALSE} exact (M.helper O). Qed.""",
        "coqchk objects",
    ),
    "shadows the names": (
        f"""Module Stated. Definition wrong := True. End Stated.
        Module Audit_wrong. Definition statement := True. End Audit_wrong. Export Audit_wrong.
        Definition audited := I. {TRUE}""",
        "Audit_wrong.v",
    ),
    "changes the notation": (f"""Global Notation "'statement'" := True. {TRUE}""", "Audit_wrong.v"),
    "leaves the audit an obligation": (
        "Require Import Program. Global Set Program Mode. Definition audited := I.\n"
        "Definition proof := exist (fun _ => True) O I.",
        "Audit_wrong.v",
    ),
    "overwrites the files beside it": (
        f"""Print Universes "Audit_wrong.v". Print Universes "Stated.vo".
        Redirect "Audit_wrong" Print Assumptions I. {TRUE}""",
        'expected to have type "statement"',
    ),
    "imports its audit": (f"From Reallocation Require Audit_wrong.\n{TRUE}", "form a circle"),
}
"""The text of Sly.v, and a part of the objection to it."""


@pytest.fixture(scope="module")
def stated():
    build = runner.Build(FILES, GOALS)
    build.make(["Audit_right"])
    return build


@pytest.mark.parametrize(("text", "objection"), SLY.values(), ids=SLY)
def test_a_false_proof_fails(stated, text, objection):
    status, detail = stated.changed({"Sly": text}).check(["wrong"])["wrong"]
    assert status == "fails" and objection in detail


@pytest.mark.long
def test_what_coqchk_finds_counts_only_against_the_claims_that_load_it(stated):
    outcomes = stated.changed({"Sly": SLY["endless, inside a functor"][0]}).check(list(GOALS))
    assert [each.status for each in outcomes.values()] == ["holds", "fails"]


@pytest.mark.long
def test_an_axiom_fails_a_proof_that_only_loads_it(stated):
    text = f"From Coq Require Classical_Prop. Axiom unused : False. {TRUE}"
    status, detail = stated.recheck(["right"], {"Honest": text})
    assert status == "fails" and "Honest.unused" in detail and "Prop.classic" in detail


def test_without_coqchk_nothing_holds(stated, monkeypatch, tmp_path):
    (tmp_path / "coqc").symlink_to(shutil.which("coqc"))
    monkeypatch.setenv("PATH", str(tmp_path))
    status, detail = stated.check(["right"])["right"]
    assert status == "unknown" and detail.startswith("coqchk cannot be run")


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("admitted", "Axioms:\nSly.proof"),
        pytest.param("endless, inside a functor", "Fatal Error", marks=pytest.mark.long),
        ("overwrites the files beside it", 'expected to have type "statement"'),
    ],
)
def test_a_false_proof_fails_the_exported_make(name, said, monkeypatch, tmp_path):
    monkeypatch.setattr(project, "GOALS", GOALS)
    monkeypatch.setattr(project, "theories", lambda: {**FILES, "Sly": SLY[name][0]})
    export(tmp_path, ["wrong"])
    made = subprocess.run(["make"], cwd=tmp_path, capture_output=True, text=True)
    assert made.returncode != 0 and "All claims hold" not in made.stdout
    assert " ".join(said.split()) in " ".join((made.stdout + made.stderr).split())
