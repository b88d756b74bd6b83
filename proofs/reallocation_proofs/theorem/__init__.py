"""`--theorem`: a Coq project in which one answer is a theorem about `is_plan`.

Coq runs the printed checker on the answer. The statement speaks of neither, so a fault here can
only make the proof fail, or show in the text of the question.
"""

from itertools import groupby
from pathlib import Path

from reallocation.answer import Certificate, Moves
from reallocation.data.certificates import renamed
from reallocation.data.ids import normal, numbering
from reallocation.data.model import Model
from reallocation.errors import InputError
from reallocation_spec.certificates import Deadlock
from reallocation_spec.clusters import Round

from ..coq import project
from ..coq.printer import RefusedError
from ..mutation import terms
from . import question
from .limits import refuse_large

_HERE = Path(__file__).parent
_ANSWER = """\
(** The answer. A plan has a line for each round. A certificate counts items and warehouses from 0,
    as Question.v lists them, and is only a way to the proof. *)

From Reallocation Require Import Meaning.
"""
_EVIDENCE = """\
(** The proof: Coq runs the checker. *)

From Reallocation Require Import Meaning Deciding Question Answer.

Theorem proof : {claim} question{plan}.
Proof. apply ({theorem} question {evidence}). vm_cast_no_check (eq_refl true). Qed.
"""
_AUDIT = """\
(** The statement. It is fixed before any proof is loaded, so no proof can change its meaning. *)

From Reallocation Require Meaning Question.
Definition claim := Meaning.{claim} Question.question.
From Reallocation Require Answer.
Definition statement : Prop := claim{plan}.
From Reallocation Require Evidence.
Definition audited : statement := Reallocation.Evidence.proof.
Print Assumptions audited.
"""
_CLAIMS = {  # by what Answer.v defines: the claim in Meaning.v, and its proof in Deciding.v
    "plan": ("this_is_a_plan", "by_plan"),
    "plan certificate": ("this_is_a_plan_and_none_is_shorter", "by_shortest"),
    "certificate": ("no_plan_exists", "by_certificate"),
}


def files(model: Model, moves: Moves | None, certificate: Certificate | None) -> dict[str, str]:
    """The text of each file, for a plan, a plan and its `shortest`, or a certificate alone.

    What is given must hold. Raises `InputError` if Coq would need too long for it.
    """
    refuse_large(model, len(moves or ()), certificate)
    answer = {}
    if moves is not None:
        answer["plan"] = f"named_plan := {question.of_plan(model, _rounds(model, moves))}"
    if certificate is not None:
        answer["certificate"] = f"certificate := {_certificate(model, certificate)}"
    evidence = " ".join(answer)
    claim, theorem = _CLAIMS[evidence]
    plan = " Reallocation.Answer.plan" if "plan" in answer else ""
    definitions = "".join(f"\nDefinition {name} : {term}.\n" for name, term in answer.items())
    modules = _library() | {
        "Question": question.of_question(model),
        "Answer": _ANSWER + definitions,
        "Evidence": _EVIDENCE.format(claim=claim, plan=plan, theorem=theorem, evidence=evidence),
        "Audit": _AUDIT.format(claim=claim, plan=plan),
    }
    written = {path.name: path.read_text("utf-8") for path in sorted(_HERE.glob("assets/*"))}
    for module in project.needed(modules, ["Audit"]):
        *imported, _ = project.needed(modules, [module])
        written[f"{module}.v"] = modules[module]
        written["Makefile"] += f"{module}.vo:{''.join(f' {each}.vo' for each in imported)}\n"
    return written


def _library() -> dict[str, str]:
    """All modules that are the same for every question. Only those that are needed are written."""
    ours = {path.stem: path.read_text("utf-8") for path in _HERE.glob("theories/*.v")}
    try:
        checker = project.printed("Checker", project.installed_source("Checker"))
    except RefusedError as error:
        raise InputError(f"theorem: the installed checker cannot be printed: {error}") from error
    return project.theories() | ours | {"Checker": checker}


def _rounds(model: Model, moves: Moves) -> list[Round]:
    """A plan of no moves is one empty round, as the checker's theorem has it."""
    edge, vertex = numbering(model.item_ids), numbering(model.warehouse_ids)

    def numbered(item: str, there: str | None) -> tuple[int, int]:
        e = edge[normal(item)]
        return e, model.cluster.target[e] if there is None else vertex[normal(there)]

    together = groupby(moves, lambda move: object() if move.round is None else move.round)
    return [[numbered(move.item, move.target) for move in each] for _, each in together] or [[]]


def _certificate(model: Model, certificate: Certificate) -> str:
    edge, vertex = numbering(model.item_ids), numbering(model.warehouse_ids)
    numbered = renamed(certificate, lambda id: edge[normal(id)], lambda id: vertex[normal(id)])
    if isinstance(numbered, Deadlock):  # the checker is quickest in this order
        numbered = Deadlock(tuple(sorted(numbered.items, key=model.cluster.needs.__getitem__)))
    return terms.of_certificate(numbered)
