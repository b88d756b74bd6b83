import json
import subprocess
import sys
from hashlib import sha256
from pathlib import Path

import pytest

from reallocation.cli.main import exit_code
from reallocation_proofs import command, ledger
from reallocation_proofs.claims import CLAIMS, COQ, KERNEL, PLANS
from reallocation_proofs.coq import runner
from reallocation_proofs.outcome import Outcome
from wrong_kernels import WRONG

ROOT = Path(__file__).parents[2]


def prove(capsys, *arguments):
    code = exit_code(["prove", "--format", "json", *arguments])
    return code, json.loads(capsys.readouterr().out)["claims"]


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
    monkeypatch.setattr(ledger, "kernel_source", lambda: WRONG["capacity_never_exceeded"])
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
    monkeypatch.setattr(ledger, "kernel_source", lambda: WRONG["len of self"])
    code, (claim,) = prove(capsys, "--only", "plan_is_complete")
    assert (code, claim["status"]) == (3, "unknown") and "`len(self)`" in claim["detail"]


def with_method(monkeypatch, name, method):
    changed = [claim._replace(method=method) if claim.name == name else claim for claim in CLAIMS]
    monkeypatch.setattr(command, "CLAIMS", changed)
    monkeypatch.setattr(ledger, "CLAIMS", changed)


@pytest.mark.parametrize("method", [PLANS, COQ])
def test_a_claim_given_to_the_wrong_prover_does_not_hold(method, monkeypatch, capsys):
    with_method(monkeypatch, "case_three_yields_cycle", method)
    code, (claim,) = prove(capsys, "--only", "case_three_yields_cycle")
    assert (code, claim["status"]) == (3, "unknown")


@pytest.mark.parametrize(
    ("dropped", "asked"),
    [("full_sink_is_sealed", "theorem_1_necessary"), ("run_is_correct", "theorem_1_in_full")],
)
def test_a_claim_that_the_ledger_omits_is_missed(dropped, asked, monkeypatch, capsys):
    monkeypatch.setattr(ledger, "CLAIMS", [claim for claim in CLAIMS if claim.name != dropped])
    code, (claim,) = prove(capsys, "--only", asked)
    assert code == 3 and f"{dropped}, which the ledger omits" in claim["detail"]


@pytest.fixture
def without_coq(monkeypatch):
    """Leaves one claim beside Coq's, so that the run is short."""
    kept = [c for c in CLAIMS if c.method.needs_coq or c.name == "running_kernel_is_the_source"]
    monkeypatch.setattr(command, "CLAIMS", kept)
    monkeypatch.setattr(runner, "is_installed", lambda: False)


def test_without_coq_its_claims_are_left_out_and_named(without_coq, capsys):
    assert exit_code(["prove"]) == 0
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


def test_a_file_gets_its_sha_256_only_if_all_claims_about_it_hold(monkeypatch, capsys):
    statuses = {
        "run_is_correct": "holds",
        "theorem_1_decided": "unknown",
        "checker_accepts_exactly_the_plans": "holds",
    }
    outcomes = {name: Outcome(status, "") for name, status in statuses.items()}
    monkeypatch.setattr(ledger, "examine", lambda *_: outcomes)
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
