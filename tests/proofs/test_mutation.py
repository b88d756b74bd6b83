"""The parts of the mutation run. The whole of it is `realloc prove --only mutants_are_killed`."""

import re

import pytest

from reallocation_core.source import kernel_source
from reallocation_proofs.coq.project import installed_source
from reallocation_proofs.mutation import equivalent, verdicts
from reallocation_proofs.mutation.campaign import Trial, is_listed, judged
from reallocation_proofs.mutation.mutants import Mutant, mutants


@pytest.mark.long
def test_each_reason_for_equivalence_is_needed_and_excuses_no_known_fault():
    found = mutants(kernel_source())
    for form in equivalent.KERNEL:
        assert any(re.search(form, each.change) for each in found), form
    faulty = {m.change.split(" => ")[1] for m in found if not is_listed(m, equivalent.KERNEL)}
    assert faulty >= {"if self.free[here] >= 0:", "if self.lo < self.hi:", "STUCK: Final = 6"}


def test_a_fault_may_take_any_number_but_that_of_ok():
    changes = ["FITS: Final = 10 => FITS: Final = 9", "FITS: Final = 1 => FITS: Final = 0"]
    changes.append("OK: Final = 0 => OK: Final = 1")
    listed = [is_listed(Mutant(change, ""), equivalent.CHECKER) for change in changes]
    assert listed == [True, False, False]


@pytest.mark.parametrize(
    ("old", "new", "claim"),
    [
        ("return TOO_LONG", "pass", verdicts.PLANS),
        ("return MISCOUNTED", "pass", verdicts.CERTIFICATES),
        ("return MISCOUNTED", "return 1 // 0", verdicts.CERTIFICATES),
        ("return TOO_LONG", "return CROWDED", None),
    ],
)
@pytest.mark.long
def test_a_changed_verdict_is_laid_at_its_claim(old, new, claim):
    source = installed_source("Checker")
    assert source.count(old) == 1
    question = verdicts.wrong_on(source.replace(old, new))
    assert (question and question.claim) == claim


@pytest.mark.parametrize(
    ("control", "fate", "status"),
    [
        ("proved", "rejected", "holds"),
        ("proved", "proved", "fails"),
        ("abandoned", "abandoned", "unknown"),
    ],
)
def test_a_proof_must_pass_the_code_and_no_mutant(control, fate, status):
    outcome = judged("", [Trial("Coq", control, {Mutant("a => b", "b"): fate})])
    assert outcome.status == status and ("a => b" in outcome.detail) == (status == "fails")
