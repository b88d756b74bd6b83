"""A mistake in the ghost, the invariant or a lemma must not get a wrong kernel proved."""

import ast
from inspect import getsource

import pytest

from reallocation.core import contracts, ghost, invariant
from reallocation.core.source import kernel_source
from reallocation_proofs.proved import discharge, kernel_lemmas, plan_lemmas
from reallocation_proofs.trusted.executor import Int, UnmodelledError
from reallocation_proofs.trusted.theorem_1 import theorem_1_arguments
from reallocation_proofs.trusted.transitions import kernel_arguments

INSIDES = {"term", "read", "writable", "facts", "assumptions", "obligations", "__dict__"}
SPYING = {"type", "isinstance", "id", "vars", "getattr", "setattr", "hasattr", "DECLARATIONS"}


def tricks(text):
    for node in ast.walk(ast.parse(text)):
        match node:
            case ast.Global() | ast.Nonlocal() | ast.Try():
                yield node.lineno
            case ast.Attribute(attr=name) if name in INSIDES:
                yield node.lineno
            case ast.Name(id=name) if name in SPYING:
                yield node.lineno
            case ast.Compare(ops=[ast.Is() | ast.IsNot()]) if ast.unparse(node)[-5:] != " None":
                yield node.lineno


@pytest.mark.parametrize("module", [ghost, invariant, contracts, kernel_lemmas, plan_lemmas])
def test_they_do_not_look_inside_the_prover(module):
    assert list(tricks(getsource(module))) == []


@pytest.mark.parametrize("line", ["run.moved is False", "a.facts[x] = y", "type(x)", "global x"])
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


def test_the_invariant_is_shown_of_terms_as_it_is_assumed_of_terms():
    for transition, _ in kernel_arguments(kernel_source(), kernel_lemmas.hints):
        after = transition.after
        assert isinstance(after.moved, Int)
        assert not any(isinstance(v, int) for v in (vars(after) | vars(after.kernel)).values())


def test_what_a_plan_keeps_cannot_read_the_variables_of_the_induction():
    seen = []

    def keeps(theorem, w, place, moves):
        seen.extend([w.place, w.after, w.edge, w.there, w.moves])
        return True

    theorem_1_arguments(keeps, lambda *_: "")
    assert seen and all(value is None for value in seen)
