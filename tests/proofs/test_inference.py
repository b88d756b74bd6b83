"""The rules of inference prove what is true, and no more."""

import pytest

from reallocation_proofs.outcome import Outcome
from reallocation_proofs.proved import discharge
from reallocation_proofs.trusted import verdict
from reallocation_proofs.trusted.executor import Int, UnmodelledError, unknown
from reallocation_proofs.trusted.inference import Argument, Obligation
from reallocation_proofs.trusted.solvers import answers
from reallocation_proofs.trusted.words import Range, exists, forall, formula, tally

N = unknown("n")


def status_of(reason):
    reason(argument := Argument("test", {"path": "(<= 0 n)"}))
    return verdict.status(answers(o.script) for o in argument.obligations)


def by_induction(statement, bound=N):
    count = tally(Range(N), lambda _: 0, lambda _: 1)
    return status_of(lambda a: a.induct("lemma", bound, lambda k: statement(count.below(k, 0), k)))


def test_induction():
    assert by_induction(lambda count, k: count == k) == "holds"
    assert by_induction(lambda count, k: count == k + 1) != "holds"  # only the base fails
    assert by_induction(lambda count, k: count == 0) != "holds"  # only the step fails
    assert by_induction(lambda count, k: k >= 0, bound=N - 1) != "holds"
    with pytest.raises(UnmodelledError):
        by_induction(lambda count, k: k == 0, bound=Int("?k"))


def test_nested_quantifiers_keep_their_variables_apart():
    def each_pair(holds):
        return lambda: forall(Range(N), lambda i: forall(Range(N), lambda j: holds(i, j)))

    assert status_of(lambda a: a.have("true", each_pair(lambda i, j: i - j < N))) == "holds"
    assert status_of(lambda a: a.have("false", each_pair(lambda i, j: i == j))) == "fails"


def test_nothing_exists_in_an_empty_range():
    assert status_of(lambda a: a.have("x", lambda: exists(Range(N), lambda _: True))) == "fails"


def test_a_sum_may_not_depend_on_a_quantified_variable():
    with pytest.raises(UnmodelledError):
        formula(lambda: forall(Range(N), lambda v: tally(Range(N), lambda e: e, lambda _: v)[0]))


@pytest.mark.parametrize(
    ("z3", "cvc5", "status"),
    [
        ("unsat", "unsat", "holds"),
        ("unknown", "unsat", "holds"),
        ("unknown", "unknown", "unknown"),
        ("unsat", "sat", "fails"),
        ("sat", "unsat", "fails"),
    ],
)
def test_only_a_proof_passes(z3, cvc5, status):
    assert verdict.status([{"z3": "unsat"}, {"z3": z3, "cvc5": cvc5}]) == status


def test_no_obligations_are_no_proof():
    assert verdict.status([]) == "unknown"


def test_a_proof_that_also_proves_a_false_goal_is_none():
    proof = discharge.Proof([Obligation("c", "goal", None, "a")], [Obligation("c", "", None, "b")])
    said = {script: {"z3": "unsat", "cvc5": "unsat"} for script in "ab"}
    assert discharge.outcome("any", proof, said) == Outcome("unknown", "c: a false goal was proved")
