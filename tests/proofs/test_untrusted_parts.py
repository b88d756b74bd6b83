"""A mistake in the ghost, the invariant or a lemma must not get a wrong kernel proved."""

import ast
from copy import copy
from inspect import getsource

import pytest

from reallocation_core import contracts, ghost, invariant, precondition
from reallocation_core.source import kernel_source
from reallocation_proofs.mutation.layers import open_goal
from reallocation_proofs.smt import discharge
from reallocation_proofs.smt.hints import kernel_lemmas, plan_lemmas
from reallocation_proofs.smt.trusted.executor import Int, UnmodelledError, unknown
from reallocation_proofs.smt.trusted.theorem_1 import theorem_1_arguments
from reallocation_proofs.smt.trusted.transitions import kernel_arguments
from wrong_kernels import WRONG

INSIDES = {"term", "read", "writable", "facts", "assumptions", "obligations", "conclude"}
SPYING = {
    "type",
    "isinstance",
    "id",
    "vars",
    "getattr",
    "setattr",
    "hasattr",
    "globals",
    "exec",
    "eval",
}
PROVERS_DATA = {"Int", "ACCESSES", "DECLARATIONS", "SUMMANDS", "theorem_2", "verdict"}


def tricks(text):
    for node in ast.walk(ast.parse(text)):
        match node:
            case ast.Global() | ast.Nonlocal() | ast.Try():
                yield node.lineno
            case ast.Attribute(attr=name) if name in INSIDES or name.startswith("__d"):
                yield node.lineno
            case ast.Attribute(value=owner, ctx=ast.Store()) if ast.unparse(owner) != "self":
                yield node.lineno
            case ast.alias(name=name) if name in PROVERS_DATA:
                yield node.lineno
            case ast.Name(id=name) if name in SPYING:
                yield node.lineno
            case ast.Compare(ops=[ast.Is() | ast.IsNot()]) if ast.unparse(node)[-5:] != " None":
                yield node.lineno


@pytest.mark.parametrize("module", [ghost, invariant, contracts, kernel_lemmas, plan_lemmas])
def test_they_do_not_look_inside_the_prover(module):
    assert list(tricks(getsource(module))) == []


@pytest.mark.parametrize(
    "line",
    ["run.moved is False", "a.facts[x] = y", "type(x)", "global x", "network.is_instance = mine"],
)
def test_such_a_look_is_found(line):
    assert list(tricks(line)) == [1]


def test_ghost_state_cannot_hide_in_the_class(monkeypatch):
    start = ghost.Run.__init__

    def without_searches(run, *arguments):
        start(run, *arguments)
        del run.searches

    monkeypatch.setattr(ghost.Run, "searches", 0, raising=False)
    monkeypatch.setattr(ghost.Run, "__init__", without_searches)
    with pytest.raises(UnmodelledError, match="a new attribute"):
        discharge.executed(kernel_source())


def test_an_array_may_not_be_replaced_even_at_the_same_address(monkeypatch):
    start, link = ghost.Run.__init__, ghost.Run.link

    def with_latest(run, network, kernel, filled, copy):
        start(run, network, kernel, filled, copy)
        run.latest = filled(0, 0)

    def replacing(run):
        link(run)
        address = id(vars(run).pop("latest"))
        arrays = [copy(run.place) for _ in range(100)]
        run.latest = next((each for each in arrays if id(each) == address), arrays[0])

    monkeypatch.setattr(ghost.Run, "__init__", with_latest)
    monkeypatch.setattr(ghost.Run, "link", replacing)
    with pytest.raises(UnmodelledError, match="a replaced array"):
        discharge.executed(kernel_source())


def test_the_invariant_is_shown_of_terms_as_it_is_assumed_of_terms():
    with kernel_lemmas.guide() as guide:
        paths = kernel_arguments(kernel_source(), guide)
    for transition, _ in paths:
        after = transition.after
        assert isinstance(after.moved, Int)
        assert not any(isinstance(v, int) for v in (vars(after) | vars(after.kernel)).values())


def stated(arguments):
    """All that is assumed and concluded, without the lemmas on the way."""
    return [
        (a.assumptions.get("precondition"), o.case, o.name, o.script.splitlines()[-2])
        for a in arguments
        for o in a.obligations
        if o.is_goal and o.claim != "no_index_out_of_range"  # the ghost's own indices come on top
    ]


@pytest.fixture(scope="module")
def as_shipped():
    return stated(discharge.executed(kernel_source()))


@pytest.mark.long
def test_no_name_in_an_untrusted_module_can_narrow_the_theorem(as_shipped, monkeypatch):
    def up_to_four_items(network):
        return network.edges.stop <= 4

    for name in ("precondition", "is_instance", "vacancy_rule", "within_capacity"):
        monkeypatch.setattr(invariant, name, lambda n, *_: up_to_four_items(n), raising=False)
    monkeypatch.setattr(invariant, "path_degree", lambda run, _: run.load)
    assert stated(discharge.executed(kernel_source())) == as_shipped


def test_the_invariant_cannot_write_to_what_the_goals_speak_of(as_shipped, monkeypatch):
    def meddles(run):
        run.kernel.order[0] = run.place[0] = run.kernel.done = 0
        return True

    monkeypatch.setattr(invariant, "INVARIANT", (meddles,))
    assert stated(discharge.executed(kernel_source())) == as_shipped


def test_a_lemma_cannot_write_to_what_the_statements_about_plans_speak_of():
    def meddles(w, _):
        w.place[0] = w.after[0] = 0
        return ""

    plain = theorem_1_arguments(plan_lemmas.keeps, lambda *_: "")
    assert stated(theorem_1_arguments(plan_lemmas.keeps, meddles)) == stated(plain)


@pytest.mark.long
def test_a_lemma_that_there_are_few_items_is_not_proved(monkeypatch):
    hints = kernel_lemmas.hints

    def with_few(transition, argument):
        argument.have("few", lambda: unknown("m") <= 4, "precondition")
        return hints(transition, argument)

    monkeypatch.setattr(kernel_lemmas, "hints", with_few)
    monkeypatch.setattr(invariant, "is_instance", lambda n: n.edges.stop <= 4, raising=False)
    assert open_goal(WRONG["room for four items only"]) == "init: few"


def test_the_precondition_is_still_found_beside_the_invariant():
    assert invariant.precondition is precondition.precondition


def test_what_a_plan_keeps_cannot_read_the_variables_of_the_induction():
    seen = []

    def keeps(theorem, w, place, moves):
        seen.extend([w.place, w.after, w.edge, w.there, w.moves])
        return True

    theorem_1_arguments(keeps, lambda *_: "")
    assert seen and all(value is None for value in seen)
