"""The rules of inference prove what is true, and no more."""

import pytest

from reallocation_proofs.outcome import Outcome
from reallocation_proofs.smt import discharge
from reallocation_proofs.smt.trusted import verdict
from reallocation_proofs.smt.trusted.executor import Int, UnmodelledError, unknown
from reallocation_proofs.smt.trusted.inference import Argument, Obligation, script
from reallocation_proofs.smt.trusted.solvers import answers
from reallocation_proofs.smt.trusted.words import Range, exists, forall, formula, tally

N = unknown("n")


def status_of(reason):
    reason(argument := Argument("test", {"path": "(<= 0 n)"}))
    said = [answers(o.script) for o in argument.obligations]
    if any("sat" in answer.values() for answer in said):
        return "fails"
    return "holds" if said and all(map(verdict.is_closed, said)) else "unknown"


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


def test_two_sums_whose_hashes_collide_are_not_taken_for_one():
    tally(Range(1), lambda _: 0, lambda _: 711542554124743427533444)
    tally(Range(2), lambda _: 0, lambda _: 711542554124743427533444)
    with pytest.raises(UnmodelledError, match="two different sums have one name"):
        tally(Range(1), lambda _: 0, lambda _: 317238644442251611161424)


def test_a_fact_cannot_smuggle_commands_in_by_its_name():
    with pytest.raises(UnmodelledError):
        script({"x|)) (assert (! false :named |y": "true"}, "false")


PROVED = {"z3": "unsat", "cvc5": "unsat"}
GOAL = Obligation("c", "goal", "claim", "g", is_goal=True)
SUPPORT = Obligation("c", "lemma", None, "s")


def outcome(obligations, said, controls=()):
    return discharge.outcomes(["claim"], discharge.Proof(obligations, controls), said)["claim"]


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
    assert outcome([SUPPORT, GOAL], {"s": PROVED, "g": {"z3": z3, "cvc5": cvc5}}).status == status


@pytest.mark.parametrize(
    "obligations",
    [[], [SUPPORT], [SUPPORT, GOAL._replace(claim="other")], [GOAL._replace(is_goal=False)]],
)
def test_a_claim_with_no_goal_of_its_own_does_not_hold(obligations):
    assert outcome(obligations, {"s": PROVED, "g": PROVED}) == Outcome(
        "unknown", "this proof has no goal that belongs to the claim"
    )


def test_a_claim_that_has_lost_its_support_is_unknown():
    status, detail = outcome([SUPPORT, GOAL], {"s": {"z3": "sat"}, "g": PROVED})
    assert status == "unknown" and "waits on" in detail and "not proved at c: lemma" in detail


def test_a_proof_that_also_proves_a_false_goal_is_none():
    found = outcome([GOAL], {"g": PROVED, "s": PROVED}, controls=[SUPPORT])
    assert found == Outcome("unknown", "c: a false goal was proved")
