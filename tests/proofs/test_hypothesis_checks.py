"""The documented pytest command, on the right kernel and on wrong ones."""

import subprocess
import sys

import pytest

from reallocation_core.source import kernel_source
from wrong_kernels import WRONG, long_but

NAMED = ["capacity_never_exceeded", "each_edge_scanned_once", "case_three_yields_cycle"]


def run_pytest(kernel, folder, *options):
    """The command, with `kernel` in place of the text of kernel.py."""
    program = f"""
import sys, pytest, reallocation_core.source
reallocation_core.source.kernel_source = lambda: {kernel!r}
sys.exit(pytest.main(["--pyargs", "reallocation_proofs.hypothesis_checks", "-v", *{options!r}]))"""
    command = [sys.executable, "-c", program]
    return subprocess.run(command, capture_output=True, text=True, cwd=folder, check=False)


@pytest.mark.long
def test_each_contract_has_a_test_that_passes(tmp_path):
    done = run_pytest(kernel_source(), tmp_path)
    assert done.returncode == 0, done.stdout
    assert all(f"test_{name} PASSED" in done.stdout for name in NAMED)


@pytest.mark.parametrize("name", long_but(NAMED, NAMED[0]))
def test_each_fails_on_its_wrong_kernel(name, tmp_path):
    done = run_pytest(WRONG[name], tmp_path, "-k", name)
    assert done.returncode == 1 and f"{name} breaks at step" in done.stdout, done.stdout
