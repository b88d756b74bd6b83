"""A claim holds only if it is proved of the kernel given. test_audit.py tries false proofs."""

import re
import subprocess

import pytest

from reallocation_proofs.coq import project, runner
from reallocation_proofs.coq.export import EXAMPLES, export
from wrong_kernels import MISBEHAVING, MISREAD, edited

CLAIM = "run_is_correct"


@pytest.fixture(scope="module")
def proved(build):
    outcome = build.check([CLAIM])[CLAIM]
    assert outcome.status == "holds", outcome.detail
    return build


def test_the_proof_of_a_step_rejects_a_kernel_that_overfills(build):
    build.make(project.imports(build.files["KernelCode"]))
    wrong = build.changed({"Kernel": MISBEHAVING["capacity_never_exceeded"]})
    wrong.make(["KernelCode"])
    status, detail = wrong.outcomes["KernelCode"]
    assert status == "fails" and "in step_ticks:" in detail


@pytest.mark.long
@pytest.mark.parametrize("name", MISBEHAVING)
def test_a_wrong_kernel_fails(proved, name):
    status, detail = proved.recheck([CLAIM], {"Kernel": MISBEHAVING[name]})
    if name == "two arrays are one":
        assert (status, detail[:19]) == ("unknown", "the printer refuses")
    else:
        assert status == "fails"
        assert re.match(r"Coq rejects KernelCode\.v, line \d+, in (step_ticks|new_is_\w+):", detail)


@pytest.mark.parametrize("name", MISREAD)
def test_a_kernel_that_is_refused_is_unknown(build, name):
    build.make(["Python", "Statements"])
    status, detail = build.recheck([CLAIM], {"Kernel": MISREAD[name]})
    assert (status, detail[:30]) == ("unknown", "the printer refuses kernel.py:")


@pytest.mark.long
def test_a_vacancy_rule_that_forgives_late_warehouses_fails(proved):
    text = project.installed_source("Vacancy").replace("return False", "return vertex > 100000")
    status, detail = proved.recheck(["theorem_1_decided"], {"Vacancy": text})
    assert status == "fails" and "in can_hold_is_right" in detail


@pytest.mark.long
def test_a_harmless_edit_is_proved_again(proved):
    text = edited("self.free[here] > 0", "1 <= self.free[here]").replace("home", "start")
    assert proved.recheck([CLAIM], {"Kernel": text}).status == "holds"


def test_a_broken_file_fails_the_claims_that_import_it_and_says_where(build):
    broken = "Lemma fine : True. exact I. Qed.\nLemma wrong : False.\nexact I. Qed."
    status, detail = build.changed({"Python": broken}).check([CLAIM])[CLAIM]
    assert status == "fails"
    assert detail.startswith("Coq rejects Python.v, line 3, in wrong: ")


def test_a_timeout_is_unknown(build):
    hasty = runner.Build(build.files, patience=0.01)
    assert hasty.check([CLAIM])[CLAIM] == ("unknown", "Coq did not finish Python.v within 0.01 s")


def test_without_coq_nothing_holds(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert not runner.is_installed()
    status, detail = runner.installed_build().check([CLAIM])[CLAIM]
    assert status == "unknown"
    assert runner.HOW_TO_INSTALL in detail


def test_a_claim_that_no_file_proves_is_unknown():
    outcome = runner.installed_build().check(["wishful"])["wishful"]
    assert outcome == ("unknown", "nothing provides Audit_wishful.v")


@pytest.mark.long
def test_make_checks_the_export(build, tmp_path):
    export(tmp_path, [CLAIM])
    assert (tmp_path / "kernel.py").read_text() == project.installed_source("Kernel")
    whole = subprocess.run(["make", "-j2"], cwd=tmp_path, capture_output=True, text=True)
    assert whole.returncode == 0, whole.stderr
    assert f"All claims hold: {CLAIM}" in whole.stdout
    assert (tmp_path / "Examples.vo").exists() and (tmp_path / "Errata.vo").exists()


def test_the_statements_import_nothing_untrusted():
    theories = project.theories()
    allowed = {*project.TRUSTED, *project.SOURCES}
    assert set(project.needed(theories, project.TRUSTED)) <= allowed
    for statement, _ in project.GOALS.values():
        assert set(re.findall(r"(\w+)\.", statement)) <= allowed


def test_the_printed_modules_are_not_stored():
    assert not project.theories().keys() & project.SOURCES.keys()


def test_every_theory_is_imported_by_a_claim_or_an_example():
    """A file that nothing imports is never checked. test_definitions.py builds the examples."""
    files = project.with_audits(project.theories(), project.GOALS)
    used = project.needed(files, [*map(project.audit_name, project.GOALS), *EXAMPLES])
    assert project.theories().keys() - set(used) == set()
