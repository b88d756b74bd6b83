"""Faults of the checker that no test of ordinary size would meet must fail its proof."""

import pytest

from reallocation_proofs.coq import project
from reallocation_proofs.mutation.layers import by_example
from reallocation_proofs.mutation.refutation import refutation
from reallocation_proofs.mutation.verdicts import Question
from reallocation_spec.certificates import Placement, Search
from reallocation_spec.clusters import as_cluster
from reallocation_spec.network import unit_network

PLANS, CERTIFICATES = "checker_accepts_exactly_the_plans", "checker_accepts_only_true_certificates"


@pytest.mark.parametrize(
    ("claim", "old", "new"),
    [
        pytest.param(
            PLANS,
            "if fault != OK:\n                return fault\n            if 0",
            "if fault != OK and move < 100000:\n                return fault\n            if 0",
            id="forgives whatever comes after 100,000 moves",
        ),
        pytest.param(
            CERTIFICATES,
            "if room < 0:",
            "if room < 0 or edge > 100000:",
            id="calls the target of a late item overfull",
        ),
    ],
)
@pytest.mark.long
def test_a_fault_that_shows_only_on_large_answers(build, claim, old, new):
    assert build.check([claim])[claim].status == "holds"
    source = project.installed_source("Checker")
    assert source.count(old) == 1
    outcome = build.recheck([claim], {"Checker": source.replace(old, new)})
    assert outcome.status == "fails" and outcome.detail.startswith("Coq rejects Checker")


@pytest.mark.parametrize(
    ("answer", "line"),
    [([], "return UNDELIVERED"), (Search("", (0,), (Placement(),)), "return NOT_CLOSED")],
)
@pytest.mark.long
def test_coq_refutes_a_checker_with_a_wrong_verdict_and_not_the_right_one(build, answer, line):
    question = Question(as_cluster(unit_network([1, 1], [0], [1])), answer)
    source = project.installed_source("Checker")
    build.make(["ClusterTwins"])
    assert by_example(build, (source.replace(line, "return OK"), question)) == "refuted"
    right = build.changed({"Refutation": refutation(source, question)})
    right.make(["Refutation"])
    assert right.outcomes["Refutation"].status == "fails"
