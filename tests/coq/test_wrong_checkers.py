"""Faults of the checker that no test of ordinary size would meet must fail its proof."""

import pytest

from reallocation_proofs.coq import project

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
def test_a_fault_that_shows_only_on_large_answers(build, claim, old, new):
    assert build.check([claim])[claim].status == "holds"
    source = project.installed_source("Checker")
    assert source.count(old) == 1
    outcome = build.recheck([claim], {"Checker": source.replace(old, new)})
    assert outcome.status == "fails" and outcome.detail.startswith("Coq rejects Checker")
