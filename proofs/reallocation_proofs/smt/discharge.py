"""Gather the obligations, put them to the solvers, and say how each claim stands. Trusted."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from reallocation_core.source import load_kernel

from ..outcome import Outcome
from ..workers import spread
from . import witnesses
from .diagnosis import UNREACHED, Diagnosis
from .hints import kernel_lemmas, plan_lemmas
from .trusted import verdict
from .trusted.executor import UnmodelledError
from .trusted.inference import Argument, Facts, Obligation, script
from .trusted.solvers import answers
from .trusted.theorem_1 import theorem_1_arguments
from .trusted.transitions import kernel_arguments
from .trusted.verdict import Answers


@dataclass(frozen=True)
class Proof:
    """`controls` are false goals, one for each case that can occur. No solver may prove one."""

    obligations: Sequence[Obligation]
    controls: Sequence[Obligation]
    kernel: str | None = None  # the source that it is about, if it is about the kernel


def executed(text: str) -> list[Argument]:
    """The arguments about a kernel. Raises `UnmodelledError` if the executor cannot follow it."""
    try:
        with kernel_lemmas.guide() as guide:
            return [argument for _, argument in kernel_arguments(text, guide)]
    except (TypeError, AttributeError, NameError) as error:
        raise UnmodelledError(str(error)) from error


def kernel_proof(text: str) -> Proof:
    arguments = executed(text)
    states = witnesses.reached_states(load_kernel(text))
    return _proof(arguments, lambda facts: witnesses.is_witnessed(facts, states), text)


def plans_proof() -> Proof:
    arguments = theorem_1_arguments(plan_lemmas.keeps, plan_lemmas.lemmas)
    return _proof(arguments, lambda facts: witnesses.is_witnessed(facts, witnesses.plan_states()))


def _proof(
    arguments: Sequence[Argument], occurs: Callable[[Facts], bool], kernel: str | None = None
) -> Proof:
    """Assumptions that contradict each other would prove anything.

    So a real state must meet those of each case. Failing that, the case must be impossible for
    plain reasons, from its path and the ranges of the numbers alone.
    """
    obligations, controls = [], []
    for argument in arguments:
        if occurs(dict(argument.assumptions)):
            false_goal = script(argument.facts, "false")
            controls.append(Obligation(argument.case, "a false goal", None, false_goal))
        else:
            argument.show(UNREACHED, "false", "ranges")
        obligations += argument.obligations
    return Proof(obligations, controls, kernel)


def solve(label: str, proof: Proof) -> Answers:
    scripts = list(dict.fromkeys(each.script for each in (*proof.controls, *proof.obligations)))
    return dict(zip(scripts, spread(label, answers, scripts), strict=True))


def outcomes(claims: Sequence[str], proof: Proof, said: Answers) -> dict[str, Outcome]:
    diagnosis = Diagnosis(tuple(proof.obligations), said, proof.kernel)
    return {claim: _outcome(claim, proof, said, diagnosis) for claim in claims}


def _outcome(claim: str, proof: Proof, said: Answers, diagnosis: Diagnosis) -> Outcome:
    if not verdict.is_proved(claim, proof.obligations, said):
        refuted, detail = diagnosis.of(claim)
        return Outcome("fails" if refuted else "unknown", detail)
    for control in proof.controls:
        if "unsat" in said[control.script].values():
            return Outcome("unknown", f"{control.case}: a false goal was proved")
    needed = verdict.needed(claim, proof.obligations)
    by_z3 = sum(said[each.script]["z3"] == "unsat" for each in needed)
    by_cvc5 = sum(said[each.script]["cvc5"] == "unsat" for each in needed)
    return Outcome(
        "holds",
        f"{len(needed)} obligations, of which Z3 closed {by_z3} and cvc5 {by_cvc5}; "
        f"{len(proof.controls)} false goals refused",
    )
