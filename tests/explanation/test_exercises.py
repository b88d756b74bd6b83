"""The answers to the exercises of docs/why-it-works.md."""

from itertools import product

import pytest

from explanation.lessons import ROOT, build, ring
from reallocation import ContractError, plan
from reallocation_core import kernel
from reallocation_core.checked import checked_steps, new_run
from reallocation_core.source import kernel_source, load_kernel
from reallocation_proofs.smt.discharge import executed
from reallocation_proofs.smt.trusted import verdict
from reallocation_proofs.smt.trusted.solvers import ask_cvc5, ask_z3
from reallocation_spec.network import unit_network
from reallocation_spec.theorems import theorem_1

PAGE = (ROOT / "docs" / "why-it-works.md").read_text("utf-8")
EDITS = {
    2: ("self.free[here] > 0", "self.free[here] >= 0", "capacity_never_exceeded"),
    3: ("self.free[here] > 0", "self.free[here] > 1", "case_three_yields_cycle"),
    4: ("self.mid < self.hi", "self.lo < self.hi", "no_index_out_of_range"),
    5: ("self.mid = min(self.mid, self.hi)", "", "theorem_1_sufficient"),
}
"""By exercise: the old text, the new text, and the claim that becomes false."""


def edited(exercise):
    old, new, _ = EDITS[exercise]
    assert kernel_source().count(old) == 1
    return load_kernel(kernel_source().replace(old, new))


def unchecked_cases(network, machine=None):
    run = new_run(network, machine)
    for _ in network.edges:
        run.link()
    cases = [run.kernel.step()]
    while cases[-1] not in (kernel.DONE, kernel.STUCK):
        cases.append(run.kernel.step())
    return cases


def steps_taken(instance):
    run = new_run(instance.network)
    list(checked_steps(run))
    return run.steps


def test_1_a_ring_takes_one_step_less_than_the_bound():
    instance = build({"A": 1, "B": 2, "C": 1, "D": 1}, "wAB xBC yCD zDA")
    assert [move.item for move in plan(instance).moves] == ["w", "z", "y", "x"]
    assert steps_taken(instance) == 11
    assert all(steps_taken(ring(m)) == 3 * m - 1 for m in range(2, 20))


@pytest.mark.parametrize(
    ("exercise", "instance", "step"),
    [
        (2, build({"A": 1, "B": 2}, "xAB yBA"), 3),
        (3, build({"A": 1, "B": 1}, "xAB"), 2),
        (4, build({"A": 1, "B": 1}, "xAB yBA"), 5),
    ],
)
def test_2_to_4_the_answer_names_the_claim_and_the_step(exercise, instance, step):
    claim = EDITS[exercise][2]
    list(checked_steps(new_run(instance.network)))
    with pytest.raises(ContractError) as broken:
        list(checked_steps(new_run(instance.network, edited(exercise))))
    assert (broken.value.name, broken.value.step) == (claim, step)
    assert f"Exercise {exercise}</summary>\n\n`{claim}` fails at step {step}" in PAGE


def test_4_small_networks_that_have_a_plan_do_not_notice():
    machine, arcs = edited(4), [(s, t) for s in range(3) for t in range(3) if s != t]
    networks = (
        unit_network(capacity, *zip(*edges, strict=True))
        for edges in product(arcs, repeat=3)
        for capacity in product((1, 2), repeat=3)
    )
    runs = [(unchecked_cases(n), unchecked_cases(n, machine)) for n in networks if theorem_1(n)]
    assert any(kernel.ROTATE in right for right, _ in runs)
    assert all(right == broken for right, broken in runs)


def test_5_a_network_with_a_plan_is_reported_stuck():
    network = build({"A": 1, "B": 2, "C": 1, "D": 1, "E": 2}, "pAB qBC rCA sDE tED").network
    assert theorem_1(network)
    assert unchecked_cases(network)[-1] == kernel.DONE
    cases = unchecked_cases(network, edited(5))
    assert (cases[-1], cases.count(kernel.ROTATE)) == (kernel.STUCK, 2)
    with pytest.raises(ContractError, match="invariant ranges"):
        list(checked_steps(new_run(network, edited(5))))


@pytest.mark.parametrize("exercise", EDITS)
def test_the_page_sets_these_edits_and_names_these_claims(exercise):
    old, new, claim = EDITS[exercise]
    task = f"Change `{old}` to `{new}`" if new else f"Delete `{old}`"
    assert f"\n{exercise}. {task}" in PAGE
    assert f"Exercise {exercise}</summary>\n\n`{claim}` fails" in PAGE


@pytest.mark.parametrize("exercise", EDITS)
@pytest.mark.long
def test_the_proof_of_the_named_claim_no_longer_goes_through(exercise):
    old, new, claim = EDITS[exercise]
    arguments = executed(kernel_source().replace(old, new))
    needed = verdict.needed(claim, (o for argument in arguments for o in argument.obligations))
    assert any(ask_z3(o.script) != "unsat" != ask_cvc5(o.script) for o in needed)
