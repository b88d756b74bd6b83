"""The centre stands by itself, and its older names still lead to it."""

import pickle
import subprocess
import sys
from importlib import import_module

import pytest

import reallocation

CENTRE = ["kernel", "contracts", "invariant", "checked", "checker", "solve"]
CHECKS = ["crosshair_checks", "hypothesis_checks"]


def test_the_centre_and_its_checks_load_nothing_of_the_shell():
    modules = [f"reallocation_core.{name}" for name in CENTRE]
    modules += [f"reallocation_proofs.{name}" for name in CHECKS]
    program = f"import sys, {', '.join(modules)}; sys.exit('reallocation' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0


@pytest.mark.parametrize(
    "name", ["kernel", "contracts", "checked", "source", "ghost", "invariant", "precondition"]
)
def test_an_older_name_is_the_same_module(name):
    module = import_module(f"reallocation_core.{name}")
    assert import_module(f"reallocation.core.{name}") is module
    assert getattr(reallocation.core, name) is module


def test_a_broken_contract_that_was_pickled_under_its_older_name():
    stored = b"creallocation.errors\nContractError\n(Vmeasure_falls\nI3\nVstate\ntR."
    error = pickle.loads(stored)
    assert type(error) is reallocation.ContractError and error.step == 3
