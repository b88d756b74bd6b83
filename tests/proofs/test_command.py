import json
import os
import platform
import signal
import subprocess
import sys
import time
from contextlib import nullcontext
from datetime import UTC, datetime, timedelta
from hashlib import sha256
from importlib.metadata import version
from pathlib import Path
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner

from reallocation.cli.main import exit_code
from reallocation_proofs import claims as listed
from reallocation_proofs import command, ledger
from reallocation_proofs.claims import CLAIMS, COQ, KERNEL, PLANS
from reallocation_proofs.coq.__main__ import command as authority
from reallocation_proofs.outcome import Outcome
from wrong_kernels import WRONG

ROOT = Path(__file__).parents[2]


def junit_results(file):
    cases = ElementTree.parse(file).iter("testcase")
    return {case.get("name"): [problem.tag for problem in case] for case in cases}


def prove(capsys, *arguments):
    code = exit_code(["prove", "--format", "json", *arguments])
    return code, json.loads(capsys.readouterr().out)["claims"]


@pytest.mark.long
def test_export_is_rechecked_by_the_z3_program(realloc, tmp_path):
    done = realloc("prove", "--only", "theorem_1_necessary", "--export", tmp_path)
    assert done.returncode == 0
    assert done.stdout.split()[:3] == ["holds", "proved", "theorem_1_necessary"]
    spec = "spec/reallocation_spec/network.py"
    assert f"\n{sha256((ROOT / spec).read_bytes()).hexdigest()}  {spec}\n" in done.stdout
    index = json.loads((tmp_path / "plans.json").read_text())
    assert len(index) == len(list(tmp_path.glob("*.smt2"))) > 40
    for entry in index:
        z3 = [Path(sys.executable).with_name("z3"), tmp_path / entry["file"]]
        assert subprocess.check_output(z3, text=True) == "unsat\n"
        assert entry["z3"] == entry["cvc5"] == "unsat"


def test_export_leaves_a_used_folder_alone(realloc, tmp_path):
    (tmp_path / "mine.smt2").write_text("mine")
    done = realloc("prove", "--export", tmp_path)
    assert done.returncode == 2 and "not empty" in done.stderr
    assert [file.read_text() for file in tmp_path.iterdir()] == ["mine"]


@pytest.mark.long
def test_a_failure_points_at_the_fault(monkeypatch, capsys):
    monkeypatch.setattr(ledger, "guarded_kernel", WRONG["capacity_never_exceeded"].encode)
    only = [f"--only={claim.name}" for claim in CLAIMS if claim.method == KERNEL]
    code, (overflow, *others) = prove(capsys, *only)
    assert (code, overflow["name"], overflow["status"]) == (1, "capacity_never_exceeded", "fails")
    for part in (
        "case (II), kernel.py line 71 `if self.free[here] >= 0:`",
        "capacity=[1, 1] source=[0, 1] target=[1, 0]",
        "invariant capacity",
    ):
        assert part in overflow["detail"]
    assert {(claim["status"], claim["detail"]) for claim in others} == {
        ("unknown", "it waits on capacity_never_exceeded, which fails")
    }


def test_a_kernel_that_is_not_modelled_is_undecided(monkeypatch, capsys):
    monkeypatch.setattr(ledger, "guarded_kernel", WRONG["len of self"].encode)
    code, (claim,) = prove(capsys, "--only", "plan_is_complete")
    assert (code, claim["status"]) == (3, "unknown") and "`len(self)`" in claim["detail"]


def with_method(monkeypatch, name, method):
    changed = [claim._replace(method=method) if claim.name == name else claim for claim in CLAIMS]
    monkeypatch.setattr(command, "CLAIMS", changed)
    monkeypatch.setattr(listed, "CLAIMS", changed)


@pytest.mark.parametrize("method", [pytest.param(PLANS, marks=pytest.mark.long), COQ])
def test_a_claim_given_to_the_wrong_prover_does_not_hold(method, monkeypatch, capsys):
    with_method(monkeypatch, "case_three_yields_cycle", method)
    code, (claim,) = prove(capsys, "--only", "case_three_yields_cycle")
    assert (code, claim["status"]) == (3, "unknown")


def test_a_claim_that_the_ledger_omits_is_missed(monkeypatch, capsys):
    dropped = ["full_sink_is_sealed", "run_is_correct"]
    monkeypatch.setattr(listed, "CLAIMS", [claim for claim in CLAIMS if claim.name not in dropped])
    code, (claim,) = prove(capsys, "--only", "theorem_1_necessary")
    assert code == 3 and "full_sink_is_sealed, which the ledger omits" in claim["detail"]
    by_coq = CliRunner().invoke(authority, ["--only", "theorem_1_in_full"])
    assert by_coq.exit_code == 3 and "run_is_correct, which the ledger omits" in by_coq.stdout


@pytest.fixture
def without_coq(monkeypatch, tmp_path):
    """Leaves one claim beside Coq's, so that the run is short."""
    kept = [
        c for c in CLAIMS if "coq" in c.method.tools or c.name == "running_kernel_is_the_source"
    ]
    monkeypatch.setattr(command, "CLAIMS", kept)
    monkeypatch.setenv("PATH", str(tmp_path))


def test_without_coq_its_claims_are_left_out_and_named(without_coq, capsys, tmp_path):
    assert exit_code(["prove", f"--junit={tmp_path}/report.xml"]) == 0
    results = junit_results(tmp_path / "report.xml")
    assert results.pop("running_kernel_is_the_source") == []
    assert results == {claim.name: ["skipped"] for claim in CLAIMS if claim.method == COQ}
    ledger_text, _, note = capsys.readouterr().out.partition("Not checked")
    assert "1 of 1 claims hold" in ledger_text and "apt install coq" in " ".join(note.split())
    assert all(claim.name in note for claim in CLAIMS if claim.method == COQ)


@pytest.mark.parametrize(
    "arguments",
    [["--only=run_is_correct"], ["--only=mutants_are_killed"], ["--only=proved", "--require-coq"]],
)
def test_without_coq_asking_for_its_claims_is_undecided(arguments, without_coq, capsys):
    code, claims = prove(capsys, *arguments)
    assert code == 3 and claims
    assert all(c["status"] == "unknown" and "apt install coq" in c["detail"] for c in claims)


def test_a_proved_claim_names_the_files_that_it_is_about(without_coq, capsys):
    _, (claim,) = prove(capsys, "--only", "run_is_correct")
    assert claim["code"] == ["impl/reallocation_core/kernel.py"]
    for claim in CLAIMS:
        assert bool(claim.code) == (claim.strength == "proved")
        assert all((ROOT / file).is_file() for file in claim.code)


def answering(outcomes, digests=None):
    """Stands in for the process that runs Coq."""

    def meanwhile(request):
        request.report.outcomes |= outcomes
        request.report.note_digests(digests or {})
        return nullcontext()

    return meanwhile


def test_a_file_gets_no_sha_256_if_coq_read_other_bytes(monkeypatch, capsys):
    coq = answering({"run_is_correct": Outcome("holds", "")}, {listed.KERNEL_FILE: "0" * 64})
    monkeypatch.setattr(ledger, "_coq_meanwhile", coq)
    exit_code(["prove", "--format=json", "--only=run_is_correct"])
    assert json.loads(capsys.readouterr().out)["sha256"] == {}


def test_junit_has_a_test_case_for_each_claim(monkeypatch, tmp_path):
    statuses = {"run_is_correct": "holds", "theorem_1_in_full": "fails"}
    statuses["theorem_1_decided"] = "unknown"
    outcomes = {name: Outcome(status, "<&\0>\nmore") for name, status in statuses.items()}
    monkeypatch.setattr(ledger, "_coq_meanwhile", answering(outcomes))
    file = tmp_path / "report.xml"
    assert exit_code(["prove", f"--junit={file}", *(f"--only={name}" for name in statuses)]) == 1
    assert junit_results(file) == dict(zip(statuses, [[], ["failure"], ["error"]], strict=True))


@pytest.mark.parametrize("name", ["missing/report.xml", "."])
def test_a_report_that_cannot_be_written_is_refused_before_the_run(name, monkeypatch, tmp_path):
    monkeypatch.delattr(ledger, "_coq_meanwhile")
    assert exit_code(["prove", f"--junit={tmp_path / name}"]) == 2


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_run_keeps_what_it_finished(stop, monkeypatch, capsys, tmp_path):
    def one_and_no_more(*_):
        yield 1, Outcome("holds", "")
        os.kill(os.getpid(), stop)
        time.sleep(60)

    monkeypatch.setattr(ledger, "as_finished", one_and_no_more)
    names, file = (
        ["run_is_correct", "theorem_1_forms_agree", "kernel_follows_rules"],
        tmp_path / "x",
    )
    arguments = ["--format=json", "--require-coq", f"--junit={file}"]
    assert exit_code(["prove", *arguments, *(f"--only={name}" for name in names)]) == 130
    printed = json.loads(capsys.readouterr().out)
    assert [claim["status"] for claim in printed["claims"]] == ["unknown", "unknown", "holds"]
    assert all("interrupted" in claim["detail"] for claim in printed["claims"][:2])
    assert list(junit_results(file).values()) == [["error"], ["error"], []]
    assert printed["sha256"] == {}
    assert (
        timedelta(0) <= datetime.now(UTC) - datetime.fromisoformat(printed["date"]) < timedelta(1)
    )
    assert printed["versions"] == {
        "reallocation": version("reallocation"),
        "python": platform.python_version(),
        "hypothesis": version("hypothesis"),
    }


def test_a_file_gets_its_sha_256_only_if_all_claims_about_it_hold(monkeypatch, capsys):
    statuses = {
        "run_is_correct": "holds",
        "theorem_1_decided": "unknown",
        "checker_accepts_exactly_the_plans": "holds",
    }
    outcomes = {name: Outcome(status, "") for name, status in statuses.items()}
    monkeypatch.setattr(ledger, "_coq_meanwhile", answering(outcomes))
    exit_code(["prove", "--format", "json", *(f"--only={name}" for name in statuses)])
    checker = "impl/reallocation_core/checker/proved.py"
    digest = sha256((ROOT / checker).read_bytes()).hexdigest()
    assert json.loads(capsys.readouterr().out)["sha256"] == {checker: digest}


def test_an_unknown_claim_is_bad_usage(realloc):
    assert realloc("prove", "--only", "riemann").returncode == 2


@pytest.mark.parametrize(("missing", "extra"), [("cvc5", "prove"), ("cosmic_ray", "mutate")])
def test_a_missing_extra_is_named(missing, extra, monkeypatch, capsys):
    monkeypatch.setattr(command, "find_spec", lambda name: name != missing)
    assert exit_code(["prove", "--deep"]) == 2
    assert f"extra '{extra}'" in capsys.readouterr().err
