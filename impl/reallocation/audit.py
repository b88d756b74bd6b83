"""`check`: hand an answer to the checker as numbers, and report what it finds."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

from reallocation_core.checker.api import check_certificate, check_plan
from reallocation_core.checker.returns import check_with_returns
from reallocation_spec.certificates import Search

from .answer import Answer, Certificate, Move, Moves, Partial, as_answer
from .data.certificates import renamed
from .data.columns import Numbers, pick, rows_of
from .data.ids import normal, numbering
from .data.loads import excesses
from .data.model import Model
from .data.phrases import Wording
from .data.text.quoting import counted, printable
from .findings import mistakes
from .findings.mistakes import UNKNOWN
from .findings.report import Audit
from .findings.understanding import read_as
from .instance import Instance, Record, as_instance, model_of

__all__ = ["Audit", "check"]

_MOST_OVERFULL = 5


def check(
    instance: Instance | Record, answer: Answer[Any] | Iterable[str | Move[Any] | Record] | Record
) -> Audit:
    """Audit anyone's answer, or a list of moves or of item ids. A plan takes linear time."""
    instance, answer = as_instance(instance), as_answer(answer)
    model = model_of(instance)
    audit = verdict_on(model, answer)
    ours = dict.fromkeys(instance.notes + audit.notes)
    theirs = (
        f"the answer says: {note}" if note in answer.own_notes else note
        for note in answer.notes
        if note not in ours
    )
    columns = dict(instance.read_as["columns"]) if instance.read_as else {}
    if answer.read_as and "moves" in answer.read_as["columns"]:
        columns["moves"] = answer.read_as["columns"]["moves"]
    understood = read_as(columns, model) if columns else None
    return replace(audit, notes=(*ours, *theirs), read_as=understood)


def verdict_on(model: Model, answer: Answer[Any]) -> Audit:
    """Check all that an answer claims: its plan or certificate, `shortest` and `partial`."""
    if answer.feasible:
        audit = _of_plan(model, Moves.of(answer.moves), is_targets=answer.is_targets)
        if audit and answer.shortest and _can_be_checked(answer.shortest):
            return _of_shortest(model, answer.shortest, len(answer.moves), audit)
        return audit
    if answer.certificate and _can_be_checked(answer.certificate):
        audit = _of_certificate(model, answer.certificate)
    else:
        audit = Audit("unchecked", f"nothing to check: {_why_unchecked(answer)}")
    if answer.partial and audit.status != "wrong":
        part = _of_partial(model, answer.partial)
        if not part:
            return replace(part, message=f"the partial plan: {part.message}")
        left = counted(len(set(map(normal, answer.partial.left))), "item")
        message = f"{audit.message}. The partial plan is safe, and leaves {left} undelivered"
        return replace(audit, message=message, notes=part.notes)
    return audit


def _can_be_checked(certificate: Certificate) -> bool:
    if isinstance(certificate, Search):
        return certificate.items is not None and certificate.placements is not None
    return True


def _why_unchecked(answer: Answer) -> str:
    if isinstance(answer.certificate, Search):
        return f"the verdict rests on a search by {printable(answer.certificate.solver)}"
    if answer.verdict == "unknown":
        return "the answer is unknown"
    return "the answer is infeasible, with no certificate"


def _numbers(names: Sequence[Any], known: Sequence[str]) -> Sequence[Any]:
    """Number a column of names. None stays None."""
    try:
        return rows_of(names, known)
    except (KeyError, TypeError):
        index = numbering(known)
        return pick(
            {n: n if n is None else index.get(normal(n), UNKNOWN) for n in set(names)}, names
        )


def _of_plan(model: Model, moves: Moves, *, is_targets: bool = False) -> Audit:
    cluster, (items, here, there) = model.cluster, moves.columns
    edges = _numbers(items, model.item_ids)
    sources, places = (_numbers(names, model.warehouse_ids) for names in (here, there))
    if not isinstance(places, Numbers) and None in places:
        targets = pick((*cluster.target, UNKNOWN), edges)
        places = tuple(t if p is None else p for p, t in zip(places, targets, strict=True))
    is_detour = model.detour and model.detour == tuple(zip(edges, places, strict=True))
    judge = check_with_returns if is_targets or is_detour else check_plan
    if fault := judge(cluster, edges, places, moves.rounds, sources):
        return mistakes.of_plan(model, fault, moves, (edges, sources, places))
    rounds = f" in {counted(moves.round_count, 'safe round')}" if moves.rounds else ""
    message = f"the plan holds: {counted(len(moves), 'legal move')}{rounds}, all delivered"
    notes = _notes_on_plan(model, places)
    if cluster.parallel and moves and not moves.rounds:
        notes.append("the moves have no `round`, so they were checked one at a time")
    return Audit("holds", message, notes=tuple(notes))


def _notes_on_plan(model: Model, places: Iterable[int]) -> list[str]:
    """Give what must be said of a plan that holds, and whose moves go to these vertices."""
    visited = set(places) if model.notes_if_used else set()
    notes = [note for vertex, note in model.notes_if_used if vertex in visited]
    cluster, words = model.cluster, Wording(model)
    left = list(excesses(cluster, model.groups, cluster.target)) if model.allow_overfull else []
    notes += [words.excess(each, "at the end") for each in left[:_MOST_OVERFULL]]
    if len(left) > _MOST_OVERFULL:
        notes.append(f"{len(left) - _MOST_OVERFULL:,} more limits are still exceeded at the end")
    return notes


def _of_shortest(model: Model, certificate: Certificate, length: int, plan: Audit) -> Audit:
    """Check that there is no plan with one move fewer. Of no moves, there is nothing to show."""
    shorter = replace(model, cluster=replace(model.cluster, max_moves=max(length - 1, 0)))
    if audit := _of_certificate(shorter, certificate):
        return replace(plan, shortest=True)
    return replace(audit, message=f"the plan holds, but its `shortest` does not: {audit.message}")


def _of_partial(model: Model, partial: Partial) -> Audit:
    cluster, left = model.cluster, _numbers(partial.left, model.item_ids)
    if UNKNOWN in left:
        return mistakes.unknown("item", partial.left[left.index(UNKNOWN)], model.item_ids)
    target = list(cluster.target)
    for edge in left:
        target[edge] = cluster.source[edge]
    part = replace(model, cluster=replace(cluster, target=target), detour=())
    return _of_plan(part, Moves.of(partial.moves))


def _of_certificate(model: Model, certificate: Certificate) -> Audit:
    unknowns: list[Audit] = []

    def numberer(noun: str, ids: Sequence[str]) -> Callable[[str], int]:
        index = numbering(ids)

        def number(name: str) -> int:
            if normal(name) not in index and not unknowns:
                unknowns.append(mistakes.unknown(noun, name, ids))
            return index.get(normal(name), UNKNOWN)

        return number

    numbered = renamed(
        certificate, numberer("item", model.item_ids), numberer("warehouse", model.warehouse_ids)
    )
    if unknowns:
        return unknowns[0]
    if fault := check_certificate(model.cluster, numbered):
        has_searches = isinstance(numbered, Search) or bool(getattr(numbered, "searches", ()))
        return mistakes.in_words(model, fault, has_searches=has_searches)
    return Audit("holds", f"the certificate holds: {Wording(model).no_plan()}")
