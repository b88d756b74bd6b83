"""What one proof makes of one mutant. Each function stops at the first objection."""

from collections.abc import Sequence
from functools import cache
from typing import Literal

from ..coq.printer import RefusedError
from ..coq.runner import Build
from ..smt.discharge import executed
from ..smt.trusted.executor import UnmodelledError
from ..smt.trusted.solvers import ask_cvc5, ask_z3
from .refutation import refutation
from .verdicts import Question

Fate = Literal["proved", "refused", "refuted", "rejected", "abandoned"]
"""Refused: the prover does not take such code. Refuted: it does, and proves the claim false.
Rejected: the proof breaks.
Abandoned: Coq runs out of time or memory, as a tactic may on code that it was not written for.
"""

_PATIENCE = 120
"""Seconds for Coq on one file. The code that is not mutated must pass within the same limit."""


@cache
def _is_closed(script: str) -> bool:
    """cvc5 is asked only where Z3 has no answer. Asking it always could only reject more."""
    said = ask_z3(script)
    return said == "unsat" or (said == "unknown" and ask_cvc5(script) == "unsat")


def open_goal(text: str) -> str | None:
    """The first obligation about this kernel that no solver closes. Raises `UnmodelledError`."""
    obligations = (each for argument in executed(text) for each in argument.obligations)
    return next((f"{o.case}: {o.name}" for o in obligations if not _is_closed(o.script)), None)


def by_solvers(text: str) -> Fate:
    try:
        return "rejected" if open_goal(text) else "proved"
    except UnmodelledError:
        return "refused"


def by_coq(build: Build, claims: Sequence[str], module: str, text: str) -> Fate:
    """Do the claims still hold if `module`, one of `project.SOURCES`, has this text?"""
    status, detail = build.recheck(claims, {module: text}, _PATIENCE)
    if status == "unknown":
        return "refused" if detail.startswith("the printer refuses") else "abandoned"
    return "proved" if status == "holds" else "rejected"


def by_example(build: Build, task: tuple[str, Question]) -> Fate:
    """Refute a mutant of the checker on this question. Failing that, try the proof on it."""
    text, question = task
    try:
        other = build.changed({"Refutation": refutation(text, question)}, patience=_PATIENCE)
    except RefusedError:
        return "refused"
    other.make(["Refutation"])
    if other.outcomes["Refutation"].status == "holds":
        return "refuted"
    return by_coq(build, [question.claim], "Checker", text)
