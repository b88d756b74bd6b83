"""CrossHair's own command, run as a user would, on the right kernel and on wrong ones."""

import inspect
import subprocess
import sys
from itertools import product

import pytest

from reallocation_core.checked import checked_steps, new_run
from reallocation_core.precondition import precondition
from reallocation_core.source import kernel_source
from reallocation_proofs import crosshair_checks
from wrong_kernels import WRONG

NAMED = ["capacity_never_exceeded", "each_edge_scanned_once", "case_three_yields_cycle"]

USERS_HARNESS = '''
from reallocation.core.checked import checked_step, new_run
from reallocation_spec.network import unit_network

def via_checked_step(a: int, b: int) -> bool:
    """
    pre: a >= 1 and b >= 1
    post: _
    """
    run = new_run(unit_network([a, b], [0, 1], [1, 0]))
    run.link(); run.link()
    while checked_step(run).case <= 4:
        pass
    return True
'''


def crosshair(target, kernel, folder):
    """The command, with `kernel` in place of the text of kernel.py."""
    program = f"""
import reallocation_core.source, crosshair.main
reallocation_core.source.kernel_source = lambda: {kernel!r}
crosshair.main.main(["check", {target!r}, "--report_all"])"""
    command = [sys.executable, "-c", program]
    done = subprocess.run(command, capture_output=True, text=True, cwd=folder, check=False)
    return done.returncode, done.stdout


@pytest.mark.long
def test_every_check_is_confirmed(tmp_path):
    code, said = crosshair(crosshair_checks.__name__, kernel_source(), tmp_path)
    checks = inspect.getsource(crosshair_checks).count("@ensure")
    assert code == 0 and checks >= len(NAMED)
    assert [line.split(": ")[-1] for line in said.splitlines()] == [
        "Confirmed over all paths."
    ] * checks


@pytest.mark.parametrize("name", NAMED)
def test_a_broken_contract_gives_a_counterexample(name, tmp_path):
    code, said = crosshair(f"{crosshair_checks.__name__}.{name}", WRONG[name], tmp_path)
    assert code == 1 and f"when calling {name}(" in said and f"{name} breaks at step" in said


def test_the_shapes_reach_every_case():
    networks = (
        crosshair_checks.network(shape, *capacity)
        for shape in crosshair_checks.Shape
        for capacity in product((1, 2), repeat=4)
    )
    runs = (checked_steps(new_run(network)) for network in filter(precondition, networks))
    assert {step.case for run in runs for step in run} == {1, 2, 3, 4, 5, 6}


@pytest.mark.parametrize(
    ("kernel", "code", "words"),
    [
        pytest.param(kernel_source(), 0, "Confirmed over all paths", id="right"),
        pytest.param(WRONG[NAMED[0]], 1, f"contract broken: {NAMED[0]}", id="overflows"),
    ],
)
def test_a_harness_that_calls_checked_step(kernel, code, words, tmp_path):
    (tmp_path / "harness.py").write_text(USERS_HARNESS)
    found, said = crosshair("harness.py", kernel, tmp_path)
    assert found == code and words in said
