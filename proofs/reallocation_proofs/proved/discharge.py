"""Make the obligations, put them to the solvers, and say how each claim stands."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from reallocation.core.source import load_kernel

from ..outcome import Outcome
from ..trusted import verdict
from ..trusted.executor import UnmodelledError
from ..trusted.inference import Argument, Obligation, script
from ..trusted.solvers import answers
from ..trusted.theorem_1 import theorem_1_arguments
from ..trusted.transitions import kernel_arguments
from ..workers import spread
from . import kernel_lemmas, plan_lemmas
from .witnesses import counterexample, is_witnessed, plan_states, reached_states

Answers = Mapping[str, Mapping[str, str]]
"""For each script, what each solver said."""


@dataclass(frozen=True)
class Proof:
    """`controls` are false goals, one for each case that can occur. No solver may prove one."""

    obligations: Sequence[Obligation]
    controls: Sequence[Obligation]

    def scripts(self) -> list[str]:
        return list(dict.fromkeys(o.script for o in (*self.controls, *self.obligations)))


def executed(text: str) -> list[Argument]:
    """Raises `UnmodelledError` for a kernel that the executor cannot follow."""
    try:
        return [argument for _, argument in kernel_arguments(text, kernel_lemmas.hints)]
    except (TypeError, AttributeError, NameError) as error:
        raise UnmodelledError(str(error)) from error


def kernel_proof(text: str) -> Proof:
    arguments = executed(text)
    states = reached_states(load_kernel(text))
    return _with_controls((a, is_witnessed(a, states)) for a in arguments)


def plans_proof() -> Proof:
    arguments = theorem_1_arguments(plan_lemmas.keeps, plan_lemmas.lemmas)
    if vacuous := [a.case for a in arguments if not is_witnessed(a, plan_states())]:
        raise UnmodelledError(f"no known state meets the assumptions of: {'; '.join(vacuous)}")
    return _with_controls((argument, True) for argument in arguments)


def _with_controls(cases: Iterable[tuple[Argument, bool]]) -> Proof:
    """A path that no real run takes must be shown impossible from the bare ranges."""
    obligations, controls = [], []
    for argument, witnessed in cases:
        if witnessed:
            false_goal = script(argument.facts.values(), "false")
            controls.append(Obligation(argument.case, "a false goal", None, false_goal))
        else:
            argument.show("no run takes this path", "false", "ranges")
        obligations += argument.obligations
    return Proof(obligations, controls)


def solve(label: str, proof: Proof) -> Answers:
    scripts = proof.scripts()
    return dict(zip(scripts, spread(label, answers, scripts), strict=True))


def outcome(claim: str, proof: Proof, said: Answers) -> Outcome:
    needed = verdict.needed(claim, proof.obligations)
    status = verdict.status(said[o.script] for o in needed)
    if status != "holds":
        return Outcome(status, _unproved(needed, said))
    for control in proof.controls:
        if "unsat" in said[control.script].values():
            return Outcome("unknown", f"{control.case}: a false goal was proved")
    closed = {s: sum(said[o.script][s] == "unsat" for o in needed) for s in ("z3", "cvc5")}
    return Outcome(
        status,
        f"{len(needed)} obligations, of which Z3 closed {closed['z3']} and cvc5 {closed['cvc5']}; "
        f"{len(proof.controls)} false goals refused",
    )


def _unproved(needed: Sequence[Obligation], said: Answers) -> str:
    open_goals = (o for o in needed if verdict.status([said[o.script]]) != "holds")
    names = list(dict.fromkeys(f"{o.case}: {o.name}" for o in open_goals))
    more = f"; and {len(names) - 5} more" if len(names) > 5 else ""
    return f"not proved: {'; '.join(names[:5])}{more}"


def with_counterexample(outcomes: dict[str, Outcome], text: str) -> dict[str, Outcome]:
    """The solvers seldom find a model. A small real run that goes wrong settles the matter."""
    if all(o.status == "holds" for o in outcomes.values()):
        return outcomes
    found = counterexample(load_kernel(text))
    return {
        claim: o if o.status == "holds" or not found else Outcome("fails", f"{o.detail}\n{found}")
        for claim, o in outcomes.items()
    }
