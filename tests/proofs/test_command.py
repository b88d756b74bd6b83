import json
import subprocess
import sys
from pathlib import Path

import pytest

from reallocation.cli.main import exit_code
from reallocation_proofs import command, ledger
from wrong_kernels import BREAKS, edited

HERE = "        here = self.pointer\n"


def prove(capsys, *arguments):
    code = exit_code(["prove", "--format", "json", *arguments])
    return code, json.loads(capsys.readouterr().out)["claims"]


def test_export_is_rechecked_by_the_z3_program(realloc, tmp_path):
    done = realloc("prove", "--only", "theorem_1_necessary", "--export", tmp_path)
    assert done.returncode == 0
    assert done.stdout.split()[:3] == ["holds", "proved", "theorem_1_necessary"]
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


def test_a_failure_names_the_case_the_invariant_and_a_state(monkeypatch, capsys):
    monkeypatch.setattr(ledger, "kernel_source", lambda: edited(*BREAKS["capacity_never_exceeded"]))
    code, (claim,) = prove(capsys, "--only", "capacity_never_exceeded")
    assert (code, claim["status"]) == (1, "fails")
    assert "case (II): invariant capacity" in claim["detail"]
    assert "capacity=[1, 1] source=[0, 1] target=[1, 0]" in claim["detail"]


def test_a_kernel_that_is_not_modelled_is_undecided(monkeypatch, capsys):
    monkeypatch.setattr(
        ledger, "kernel_source", lambda: edited(HERE, HERE.replace("\n", " // 1\n"))
    )
    code, (claim,) = prove(capsys, "--only", "plan_is_complete")
    assert (code, claim["status"]) == (3, "unknown") and "FloorDiv" in claim["detail"]


def test_an_unknown_claim_is_bad_usage(realloc):
    assert realloc("prove", "--only", "riemann").returncode == 2


@pytest.mark.parametrize(("missing", "extra"), [("cvc5", "prove"), ("cosmic_ray", "mutate")])
def test_a_missing_extra_gives_its_install_command(missing, extra, monkeypatch, capsys):
    monkeypatch.setattr(command, "find_spec", lambda name: name != missing)
    assert exit_code(["prove", "--deep"]) == 2
    assert f"pip install '.[{extra}]'" in capsys.readouterr().err
