"""The rules of inference. Each fact that they add is assumed, defined or has an obligation."""

import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from .executor import DECLARATIONS, Int, UnmodelledError, term, unknown
from .words import SUMMANDS, formula


class Obligation(NamedTuple):
    """It holds when `script` is unsatisfiable. Every claim needs one whose `claim` is None."""

    case: str
    name: str
    claim: str | None
    script: str


def script(hypotheses: Iterable[str], goal: str) -> str:
    assertions = "".join(f"(assert {fact})\n" for fact in (*hypotheses, f"(not {goal})"))
    symbols = sorted(set(re.findall(r"[^\s()]+", assertions)) & DECLARATIONS.keys())
    declarations = "".join(DECLARATIONS[symbol] + "\n" for symbol in symbols)
    return f"(set-logic UFLIA)\n{declarations}{assertions}(check-sat)\n"


def _definitions(text: str, k: str) -> list[str]:
    """What each sum in `text` means: it is 0 below 0, and member k adds its summand."""
    return [
        f"(forall ((?key Int)) (and (= ({name} ?key 0) 0) (let ((?member {k})) (=> (<= 0 ?member)"
        f" (= ({name} ?key (+ ?member 1)) (+ ({name} ?key ?member) {SUMMANDS[name]}))))))"
        for name in sorted(set(re.findall(r"sum\.\w+", text)))
    ]


class Argument:
    """Reasoning about one case. `using` names the facts to give the solvers, beside "path"."""

    def __init__(self, case: str, assumptions: Mapping[str, str]) -> None:
        self.case, self.assumptions, self.facts = case, dict(assumptions), dict(assumptions)
        self.obligations: list[Obligation] = []

    def show(self, name: str, goal: str, using: str, claim: str | None = None) -> None:
        self._demand(name, goal, using, [], claim)

    def have(self, name: str, statement: Callable[[], object], using: str = "") -> None:
        """A lemma."""
        goal = formula(statement)
        self._demand(name, goal, using, [])
        self.facts[name] = goal

    def induct(
        self, name: str, bound: object, statement: Callable[[Any], object], using: str = ""
    ) -> None:
        """A lemma `statement(bound)`, by induction from 0."""
        k, stop = unknown("?k").term, term(bound)
        if k in stop:
            raise UnmodelledError("an induction whose bound depends on its variable")
        here = formula(lambda: statement(Int(k)))
        at = "(let ((?k {})) {})".format
        step = [f"(and (<= 0 {k}) (< {k} {stop}))", here, *_definitions(here, k)]
        base = f"(and (<= 0 {stop}) {at(0, here)})"
        self._demand(f"{name}, base", base, using, _definitions(here, "0"))
        self._demand(f"{name}, step", at(f"(+ {k} 1)", here), using, step)
        self.facts[name] = at(stop, here)

    def unfold(self, name: str, total: object, k: object) -> None:
        self.facts[name] = f"(and true {' '.join(_definitions(term(total), term(k)))})"

    def _demand(
        self, name: str, goal: str, using: str, more: list[str], claim: str | None = None
    ) -> None:
        facts = [text for fact, text in self.facts.items() if fact in ("path", *using.split())]
        self.obligations.append(Obligation(self.case, name, claim, script(facts + more, goal)))
