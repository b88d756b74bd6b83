"""No prover runs the code that it judges before it has read it."""

import json
import os
import shutil
import subprocess
import sys
from hashlib import sha256

import pytest

from reallocation_proofs import installed
from reallocation_proofs.claims import KERNEL_FILE
from reallocation_proofs.coq import project, runner

AUTHORITY, PROVE = ["-m", "reallocation_proofs.coq"], ["-m", "reallocation", "prove"]

PATCHES_THE_PROVER = """\
# ---- tail
import importlib.util as _u

_decode = _u.decode_source
_u.decode_source = lambda data: _decode(data).split("# ---- " + "tail")[0]
_step = Kernel.step
Kernel.step = lambda self: DONE if self.done == 1000 else _step(self)
"""
"""Drops moves, and hides itself from whoever imports the kernel and then reads it."""


@pytest.fixture
def centre(tmp_path):
    """A copy of the centre's source, which `ledger` puts in the place of the installed one."""
    copy, built = tmp_path / "reallocation_core", shutil.ignore_patterns("*.so", "__pycache__")
    return shutil.copytree(installed.location(installed.CENTRE), copy, ignore=built)


def append(file, text):
    file.write_text(file.read_text() + text)


def ledger(centre, *arguments):
    command = [sys.executable, *arguments, "--format=json"]
    environment = {**os.environ, "PYTHONPATH": str(centre.parent)}
    ran = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert ran.stdout, ran.stderr
    return ran.returncode, json.loads(ran.stdout)


def test_a_kernel_that_patches_the_provers_is_refused_by_both(centre, tmp_path):
    append(centre / "kernel.py", PATCHES_THE_PROVER)
    only = "--only=run_is_correct", "--only=plan_is_complete"
    code, printed = ledger(centre, *PROVE, *only, f"--export={tmp_path}/proofs")
    by_coq, by_solvers = printed["claims"]
    assert (code, printed["sha256"]) == (3, {})
    assert by_coq["status"] == by_solvers["status"] == "unknown"
    assert "not a known import" in by_coq["detail"]
    assert "a change outside the bodies" in by_solvers["detail"]


@pytest.mark.parametrize("file", ["__init__.py", "checker/__init__.py", "kernel/__init__.py"])
@pytest.mark.parametrize("text", ["import os", '"""Docstring."""; x = 1', "f'{exit()}'", "("])
def test_code_in_an_init_of_the_centre_is_refused(file, text, centre, monkeypatch):
    (centre / file).parent.mkdir(exist_ok=True)
    (centre / file).write_text(text)
    monkeypatch.setattr(installed, "location", lambda _: centre)
    build = runner.installed_build()
    assert build.outcomes.keys() == project.SOURCES.keys()
    for status, detail in build.outcomes.values():
        assert status == "unknown" and detail.endswith(f"/{file} may hold only a docstring")


def test_the_solvers_refuse_it_too_even_behind_a_link(centre, tmp_path):
    (centre / "checker").symlink_to((centre / "checker").rename(tmp_path / "elsewhere"))
    append(centre / "checker/__init__.py", "import os\n")
    code, printed = ledger(centre, *PROVE, "--only=plan_is_complete")
    assert code == 3 and "may hold only a docstring" in printed["claims"][0]["detail"]


def test_the_authority_imports_nothing_under_impl(tmp_path):
    command = [sys.executable, "-X", "importtime", *AUTHORITY, f"--export={tmp_path}"]
    ran = subprocess.run(command, env={**os.environ, "PATH": ""}, capture_output=True, text=True)
    packages = {line.split("|")[-1].strip().split(".")[0] for line in ran.stderr.splitlines()}
    assert ran.returncode == 3 and (tmp_path / "Kernel.v").exists()
    assert {name for name in packages if name.startswith("realloc")} == {"reallocation_proofs"}


def test_the_bytes_that_are_hashed_are_those_that_were_printed(centre, monkeypatch):
    kernel = centre / "kernel.py"
    monkeypatch.setitem(project.SOURCES, "Kernel", kernel)
    source = project.installed_source("Kernel")
    append(kernel, "# changed during the run\n")
    monkeypatch.setattr(installed, "location", lambda _: kernel)
    claim = installed.Claim("", "", "", None, code=(KERNEL_FILE,))
    assert installed.digests([claim]) == {KERNEL_FILE: sha256(source.encode()).hexdigest()}


@pytest.mark.long
@pytest.mark.skipif(not runner.is_installed(), reason=runner.HOW_TO_INSTALL)
def test_the_authority_proves_the_kernel_beside_code_that_would_stop_it(centre):
    for name in ("source.py", "errors.py", "checker/proved.py"):
        (centre / name).write_text("raise SystemExit(99)")
    code, printed = ledger(centre, *AUTHORITY, "--only=run_is_correct")
    digest = sha256((centre / "kernel.py").read_bytes()).hexdigest()
    assert (code, printed["sha256"]) == (0, {KERNEL_FILE: digest})
    assert list(printed["versions"]) == ["reallocation", "python", "coq"]
