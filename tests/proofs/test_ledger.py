"""All evidence is in the ledger, and all that is exported can be read."""

import ast
import re
from pathlib import Path

import pytest

import reallocation_proofs
from reallocation_core.source import kernel_source
from reallocation_proofs.claims import CLAIMS, COQ, KERNEL, PLANS
from reallocation_proofs.coq import project
from reallocation_proofs.smt import discharge, export
from reallocation_proofs.smt.trusted.verdict import stated_claims
from reallocation_proofs.workers import WorkerError, spread


def claims_by(method):
    return {claim.name for claim in CLAIMS if claim.method == method}


@pytest.fixture(scope="module")
def obligations():
    kernel = [o for argument in discharge.executed(kernel_source()) for o in argument.obligations]
    return {KERNEL: kernel, PLANS: discharge.plans_proof().obligations}


@pytest.mark.parametrize("method", [KERNEL, PLANS])
def test_the_solvers_goals_are_those_of_the_ledger(method, obligations):
    assert stated_claims(obligations[method]) == claims_by(method)
    assert {o.claim for o in obligations[method]} - {None} == claims_by(method)


def test_each_statement_in_coq_is_a_claim_of_the_ledger():
    text = "".join(project.theories().values())
    assert set(re.findall(r"Definition (\w+)_statement\b", text)) <= claims_by(COQ)
    assert project.GOALS.keys() == claims_by(COQ)


def test_each_check_is_a_claim_of_the_ledger():
    """A check is a function from `deep` to a text."""
    package = Path(reallocation_proofs.__file__).parent
    checks = {
        f"{'.'.join(file.relative_to(package).with_suffix('').parts)}:{node.name}"
        for file in package.rglob("*.py")
        for node in ast.parse(file.read_text()).body
        if isinstance(node, ast.FunctionDef)
        and not node.name.startswith("_")
        and ast.unparse(node.args).startswith("deep: bool")
    }
    assert checks == {claim.check for claim in CLAIMS if claim.check}


def test_each_hypothesis_has_a_name_and_each_sum_a_meaning(obligations):
    for obligation in [*obligations[KERNEL], *obligations[PLANS]]:
        assert obligation.script.count("(assert ") == obligation.script.count(" :named |")
        said = "\n".join(export.comments(obligation))
        for name in set(re.findall(r"sum\.\w+", obligation.script)):
            assert f"({name} key k) is " in said


@pytest.mark.parametrize("order", [1, -1])
def test_a_worker_that_dies_is_reported_without_waiting_for_the_others(order, monkeypatch):
    monkeypatch.setattr("os.cpu_count", lambda: 2)
    monkeypatch.setattr("reallocation_proofs.workers.PATIENCE", 120)
    tasks = ["__import__('os')._exit(9)", "__import__('time').sleep(10_000)"]
    with pytest.raises(WorkerError, match="died"):
        list(spread("test", eval, tasks[::order]))
