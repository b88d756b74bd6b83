"""A claim holds only if its own statement is proved, with no assumption, of the kernel given."""

import re
import subprocess
from dataclasses import replace

import pytest

from reallocation_proofs.coq import project, runner
from reallocation_proofs.coq.export import EXAMPLES, export
from wrong_kernels import MISBEHAVING, MISREAD, edited

CLAIM = "run_is_correct"
IMPORTS = "From Reallocation Require Import Statements Kernel.\n"
THEOREM = f"Theorem {CLAIM} : run_is_correct_statement new run_ order_ DONE_ STUCK_.\n"
EMPTY = (
    "Definition run_is_correct_statement {A B C} (_ : A) (_ : B) (_ : C) (_ _ : BinNums.Z) := True."
)


@pytest.fixture
def proved(build):
    outcome = build.check([CLAIM])[CLAIM]
    assert outcome.status == "holds", outcome.detail
    return build


@pytest.mark.parametrize("name", MISBEHAVING)
def test_a_wrong_kernel_fails(proved, name):
    status, detail = proved.recheck([CLAIM], {"Kernel": MISBEHAVING[name]})
    if name == "two arrays are one":
        assert (status, detail[:19]) == ("unknown", "the printer refuses")
    else:
        assert status == "fails"
        assert re.match(r"Coq rejects KernelCode\.v, line \d+, in (step_ticks|new_is_\w+):", detail)


@pytest.mark.parametrize("name", MISREAD)
def test_a_kernel_that_is_refused_is_unknown(proved, name):
    status, detail = proved.recheck([CLAIM], {"Kernel": MISREAD[name]})
    assert (status, detail[:30]) == ("unknown", "the printer refuses kernel.py:")


def test_a_harmless_edit_is_proved_again(proved):
    text = edited("self.free[here] > 0", "1 <= self.free[here]").replace("home", "start")
    assert proved.recheck([CLAIM], {"Kernel": text}).status == "holds"


@pytest.mark.parametrize(
    ("proof", "fault"),
    [
        (f"{THEOREM}Admitted.", "rests on assumptions"),
        (f"Axiom all : forall P : Prop, P.\n{THEOREM}apply all. Qed.", "rests on assumptions"),
        (
            "Unset Guard Checking. Fixpoint loop (n : nat) : False := loop n.\n"
            f"{THEOREM}destruct (loop O). Qed.",
            "rests on assumptions",
        ),
        (
            f'Global Set Silent.\n{THEOREM}idtac "{project.CLOSED}". Admitted.',
            "rests on assumptions",
        ),
        (f"Theorem {CLAIM} : True. exact I. Qed.", "Audit_run_is_correct.v"),
        (
            f"Module Statements. {EMPTY} End Statements. Export Statements.\n"
            f"Definition statement := True.\n{THEOREM}exact I. Qed.",
            "Audit_run_is_correct.v",
        ),
    ],
    ids=["admitted", "axiom", "endless", "says it is closed", "another statement", "shadowed"],
)
def test_a_false_proof_fails(proved, proof, fault):
    status, detail = proved.recheck([CLAIM], {"KernelRun": IMPORTS + proof})
    assert status == "fails"
    assert fault in detail


def test_a_broken_file_fails_the_claims_that_import_it_and_says_where(build, tmp_path):
    broken = "Lemma fine : True. exact I. Qed.\nLemma wrong : False.\nexact I. Qed."
    other = runner.Build(tmp_path, {**build.files, "Python": broken})
    status, detail = other.check([CLAIM])[CLAIM]
    assert status == "fails"
    assert detail.startswith("Coq rejects Python.v, line 3, in wrong: ")


def test_a_timeout_is_unknown(build, tmp_path):
    hasty = replace(build, folder=tmp_path, outcomes={}, patience=0.01)
    assert hasty.check([CLAIM])[CLAIM] == ("unknown", "Coq did not finish Python.v within 0.01 s")


def test_without_coq_nothing_holds(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert not runner.is_installed()
    status, detail = runner.check([CLAIM])[CLAIM]
    assert status == "unknown"
    assert runner.HOW_TO_INSTALL in detail


def test_a_claim_that_no_file_proves_is_unknown():
    assert runner.check(["wishful"])["wishful"] == ("unknown", "nothing provides Audit_wishful.v")


def test_make_checks_the_export_and_notices_a_gap(build, tmp_path):
    def make():
        return subprocess.run(["make", "-j2"], cwd=tmp_path, capture_output=True, text=True)

    export(tmp_path, [CLAIM])
    assert (tmp_path / "kernel.py").read_text() == project.installed_source("Kernel")
    whole = make()
    assert whole.returncode == 0, whole.stderr
    assert f"All claims hold: {CLAIM}" in whole.stdout
    assert (tmp_path / "Examples.vo").exists() and (tmp_path / "Errata.vo").exists()
    (tmp_path / "KernelRun.v").write_text(f"{IMPORTS}{THEOREM}Admitted.")
    gap = make()
    assert gap.returncode != 0
    assert "Axioms:" in gap.stdout


def test_the_statements_import_nothing_untrusted():
    theories = project.theories()
    allowed = {*project.TRUSTED, *project.SOURCES}
    assert set(project.needed(theories, project.TRUSTED)) <= allowed
    assert set(re.findall(r"(\w+)\.", " ".join(project.STATEMENTS.values()))) <= allowed


def test_the_printed_modules_are_not_stored():
    assert not project.theories().keys() & project.SOURCES.keys()


def test_every_theory_is_imported_by_a_claim_or_an_example():
    """A file that nothing imports is never checked. test_definitions.py builds the examples."""
    files = project.theories()
    audits = project.audits(files)
    used = project.needed(files | audits, [*audits, *EXAMPLES])
    assert files.keys() - set(used) == set()
