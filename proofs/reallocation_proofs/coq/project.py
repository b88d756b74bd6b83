"""The files of the Coq project, and the statement that each claim stands for. This is trusted."""

import re
from collections.abc import Iterable, Mapping
from graphlib import TopologicalSorter
from importlib.util import decode_source
from typing import NamedTuple

from ..claims import CHECKER_FILE, KERNEL_FILE, VACANCY_FILE
from ..installed import code_that_runs_first, location, read_once
from .printer import RefusedError, gallina

THEORIES = location("proofs/reallocation_proofs/coq/theories")

SOURCES = {
    "Kernel": location(KERNEL_FILE),
    "Vacancy": location(VACANCY_FILE),
    "Checker": location(CHECKER_FILE),
}
"""The modules that are printed from Python at every run, and never stored."""

TRUSTED = (
    "Python",
    "Statements",
    "DecisionStatements",
    "SizedStatements",
    "ClusterStatements",
    "CheckerStatements",
    "PaceStatements",
)
"""The theories that give the statements their meaning. Coq checks all the others."""


class Goal(NamedTuple):
    """A statement in Coq, and the theorem that must prove it. Each name is `Module.name`."""

    statement: str
    proof: str


GOALS = {
    proof.partition(".")[2]: Goal(statement, proof)
    for proof, statement in {
        "Theorems.theorem_1_in_full": "Statements.theorem_1_in_full_statement",
        "Theorems.theorem_2_for_any_choice": "Statements.theorem_2_for_any_choice_statement",
        "KernelRun.run_is_correct": (
            "Statements.run_is_correct_statement"
            " Kernel.new Kernel.run_ Kernel.order_ Kernel.DONE_ Kernel.STUCK_"
        ),
        "Decision.theorem_1_decided": "DecisionStatements.theorem_1_decided_statement",
        "Sized.clusters_extend_definition_3": (
            "SizedStatements.clusters_extend_definition_3_statement"
        ),
        "Evacuation.evacuation_theorem": "Statements.evacuation_theorem_statement",
        "CheckerPlans.checker_accepts_exactly_the_plans": (
            "CheckerStatements.checker_accepts_exactly_the_plans_statement"
        ),
        "CheckerCertificates.checker_accepts_only_true_certificates": (
            "CheckerStatements.checker_accepts_only_true_certificates_statement"
        ),
        "ClusterRounds.round_is_safe_in_any_order": (
            "ClusterStatements.round_is_safe_in_any_order_statement"
        ),
        "Pace.any_pace_delivers": "PaceStatements.any_pace_delivers_statement",
    }.items()
}
"""The goal of each claim, which is named after its theorem."""

AUDIT = """\
(* The statement is fixed before the proof is loaded, so the proof cannot change its meaning. *)
From Reallocation Require {trusted}.
Definition statement : Prop := {statement}.
From Reallocation Require {home}.
Definition audited : statement := Reallocation.{proof}.
Print Assumptions audited.
"""

CLOSED = "Closed under the global context"
"""What an audit must print. A proof can hide a disabled check from it, but not from coqchk."""

COQC = "coqc -q -noglob -Q . Reallocation"

COQCHK = "coqchk -silent -o -Q . Reallocation -norec Coq.ssr.ssrunder -norec Coq.Arith.PeanoNat"
"""Add `-norec MODULE` for each of our modules, so that Coq's own library is not checked again.

The two named here are, because coqchk would otherwise take their sealed definitions for axioms.
"""

NO_AXIOM = "* Axioms: <none>"
HARMLESS = (
    r"[ =]*|CONTEXT SUMMARY|[*] .*: <none>"
    r"|[*] Theory: (Set is predicative|Rewrite rules are not allowed)"
)
"""coqchk's report must have the line `NO_AXIOM`, and only lines that match this."""

Files = Mapping[str, str]
"""The text of each module, by its name."""


def installed_source(module: str) -> str:
    """Raises `RefusedError` if the file is not text, or other code would run before it."""
    if objection := code_that_runs_first():
        raise RefusedError(objection)
    try:
        return decode_source(read_once(SOURCES[module]))
    except (SyntaxError, ValueError) as error:
        raise RefusedError(f"not Python: {error}") from None


def printed(module: str, source: str) -> str:
    """Raises `RefusedError`. Only the checker's theorems do not count steps."""
    return gallina(source, timed=module != "Checker")


def theories() -> dict[str, str]:
    return {path.stem: read_once(path).decode() for path in sorted(THEORIES.glob("*.v"))}


def audit_name(claim: str) -> str:
    return f"Audit_{claim}"


def with_audits(files: Files, goals: Mapping[str, Goal]) -> dict[str, str]:
    """The files, and a new audit for each goal. A file that calls itself an audit is dropped."""
    kept = {name: text for name, text in files.items() if not name.startswith(audit_name(""))}
    return kept | {
        audit_name(claim): AUDIT.format(
            trusted=" ".join(dict.fromkeys(re.findall(r"(\w+)\.", statement))),
            statement=statement,
            home=proof.partition(".")[0],
            proof=proof,
        )
        for claim, (statement, proof) in goals.items()
    }


def imports(text: str) -> list[str]:
    """One that is missed here is not built, so Coq stops at it."""
    lines = re.findall(r"^From Reallocation Require(?: Import| Export)?\s([\w\s]+)\.", text, re.M)
    return " ".join(lines).split()


def needed(files: Files, goals: Iterable[str]) -> list[str]:
    """The goals and all that they import, each after its imports. Raises `CycleError`."""
    graph: dict[str, list[str]] = {}
    waiting = list(goals)
    for module in waiting:
        if module not in graph:
            graph[module] = imports(files.get(module, ""))
            waiting += graph[module]
    return list(TopologicalSorter(graph).static_order())
