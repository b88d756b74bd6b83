"""The files of the Coq project, and the statement that each claim stands for. This is trusted."""

import re
from collections.abc import Iterable, Mapping
from graphlib import TopologicalSorter
from importlib.util import decode_source
from pathlib import Path

import reallocation

from .printer import gallina

THEORIES = Path(__file__).with_name("theories")

SOURCES = {
    "Kernel": Path(reallocation.__file__).with_name("core") / "kernel.py",
    "Checker": Path(reallocation.__file__).with_name("checker") / "proved.py",
}
"""The modules that are printed from Python at every run, and never stored."""

TRUSTED = ("Python", "Statements", "ClusterStatements", "CheckerStatements")
"""The theories that give the statements their meaning. Coq checks all the others."""

STATEMENTS = {
    "theorem_1_in_full": "Statements.theorem_1_in_full_statement",
    "theorem_2_for_any_choice": "Statements.theorem_2_for_any_choice_statement",
    "run_is_correct": (
        "Statements.run_is_correct_statement"
        " Kernel.new Kernel.run_ Kernel.order_ Kernel.DONE_ Kernel.STUCK_"
    ),
    "evacuation_theorem": "Statements.evacuation_theorem_statement",
    "checker_accepts_exactly_the_plans": (
        "CheckerStatements.checker_accepts_exactly_the_plans_statement"
    ),
    "checker_accepts_only_true_certificates": (
        "CheckerStatements.checker_accepts_only_true_certificates_statement"
    ),
    "round_is_safe_in_any_order": "ClusterStatements.round_is_safe_in_any_order_statement",
}

CLOSED = "Closed under the global context"
"""All that an audit prints if the proof rests on no axiom, `Admitted` or disabled check."""

AUDIT = """\
(* The statement is fixed before the proof is loaded, so the proof cannot change its meaning. *)
From Reallocation Require {trusted}.
Definition statement : Prop := {statement}.
From Reallocation Require {home}.
Definition audited : statement := Reallocation.{home}.{claim}.
Print Assumptions audited.
"""

Files = Mapping[str, str]
"""The text of each module, by its name."""


def installed_source(module: str) -> str:
    return decode_source(SOURCES[module].read_bytes())


def printed(module: str, source: str) -> str:
    """Raises `RefusedError`. Only the kernel's theorem counts steps."""
    return gallina(source, timed=module == "Kernel")


def theories() -> dict[str, str]:
    return {path.stem: path.read_text("utf-8") for path in sorted(THEORIES.glob("*.v"))}


def audit_name(claim: str) -> str:
    return f"Audit_{claim}"


def audits(files: Files) -> dict[str, str]:
    """For each claim that some file proves, a module that holds that proof to the statement."""
    return {
        audit_name(claim): AUDIT.format(
            trusted=" ".join(dict.fromkeys(re.findall(r"(\w+)\.", statement))),
            statement=statement,
            home=home,
            claim=claim,
        )
        for claim, statement in STATEMENTS.items()
        for home, text in files.items()
        if re.search(rf"^Theorem {claim}\b", text, re.MULTILINE)
    }


def imports(text: str) -> list[str]:
    """One that is missed here is not built, so Coq stops at it."""
    lines = re.findall(r"^From Reallocation Require(?: Import| Export)?\s([\w\s]+)\.", text, re.M)
    return " ".join(lines).split()


def needed(files: Files, goals: Iterable[str]) -> list[str]:
    """The goals and all that they import, each after its imports."""
    graph: dict[str, list[str]] = {}
    waiting = list(goals)
    for module in waiting:
        if module not in graph:
            graph[module] = imports(files.get(module, ""))
            waiting += graph[module]
    return list(TopologicalSorter(graph).static_order())
