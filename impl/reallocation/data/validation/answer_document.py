"""The draft of an answer, from a document."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from decimal import Decimal
from typing import Any, TypeVar

from reallocation_spec.certificates import (
    Deadlock,
    OverfullTarget,
    Parkings,
    Placement,
    Search,
    TooFewMoves,
)

from ...errors import InputError
from ..amounts import is_count, not_a_count
from ..certificates import KINDS, CertificateOf
from ..ids import are_ids, not_an_id
from ..moves import Partial
from ..text.notes import Notes
from ..text.problems import MISSING, refuse, within
from ..text.quoting import near_match, printable, quoted
from .answer_validator import validated_moves
from .documents import Document
from .drafts import AnswerDraft, MovesDraft
from .spelling import folded, may_give_order
from .values import as_id, as_number

Part = TypeVar("Part")

_WORDS = ("reason", "method", "guarantee")
_KEYS = ("verdict", "moves", "certificate", "version", "suggestions", *_WORDS)
_LIKE_ROUNDS = {"round", "rounds", "batch", "wave", "phase", "stage"}
_NOT_OURS = (
    "this may be another tool's JSON: it has no key 'verdict' or 'moves'. We take an object "
    "with those, or a table of moves with the columns item and to"
)


def answer_draft(values: Mapping[str, Any], name: str, notes: Notes) -> AnswerDraft:
    if "warehouses" in values and not {"verdict", "moves"} & values.keys():
        raise InputError(within(name, "this is an instance, where an answer is needed"))
    return _Answer(values, name, notes).draft()


class _Answer(Document):
    """Extracts an answer. A bad value is reported and stood in for, so that the rest is read."""

    def draft(self) -> AnswerDraft:
        self.require_one_of(["verdict", "moves", "certificate"], _NOT_OURS)
        self.keys(self.values, "", _KEYS)
        given = {key: value for key, value in self.values.items() if value is not None}
        verdict = given.get("verdict", "feasible" if "moves" in given else MISSING)
        self.intact = isinstance(verdict, str)
        verdict = self.text(verdict, "verdict")
        moves = self.moves(given.get("moves", MISSING if verdict == "feasible" else []))
        others: dict[str, Any] = {key: self.text(given[key], key) for key in _WORDS if key in given}
        if "certificate" in given:
            others["certificate"] = self.certificate(given["certificate"], "certificate")
        others["suggestions"] = self.each(self.text, given.get("suggestions", []), "suggestions")
        refuse(() if self.intact else self.problems)
        others |= self.newer_keys(given, verdict)
        return AnswerDraft(moves, verdict, others, name=self.name, problems=self.problems)

    def newer_keys(self, given: Mapping[str, Any], verdict: str) -> dict[str, Any]:
        """Read keys that version 1 left to others. A value of another shape is theirs."""
        readers: dict[str, Callable[[_Answer, Any, str], object]] = {
            "notes": lambda part, value, path: part.each(part.text, value, path),
            "fewest_rounds": _Answer.count,
        }
        if verdict == "feasible":
            readers["shortest"] = _Answer.certificate
        else:
            readers["partial"] = _Answer.partial
        found = {}
        for key in readers.keys() & given.keys():
            part = _Answer({}, self.name, Notes())
            value = readers[key](part, given[key], key)
            if not part.problems:
                found[key] = value
        return found | {"own_notes": found.get("notes", ())}

    def moves(self, value: object) -> MovesDraft:
        self.extras.clear()
        readers = {"item": as_id, "to": _or_null(as_id), "from": _or_null(as_id)}
        readers |= {"round": _or_null(as_number)} if self.version > 1 else {}
        rows = self.table(value, "moves", readers)
        draft = MovesDraft(
            rows.of("item"),
            rows.optional("from", None),
            rows.optional("to", None),
            rows.optional("round", None) if self.version > 1 else None,
            where=self.where,
        )
        if self.extras and self.intact:
            draft = self.with_order(draft, value if isinstance(value, list) else [])
            # An extra key may be the destination or the round, under a name that we do not know.
            hides_rounds = not draft.rounds and _LIKE_ROUNDS & set(map(folded, self.extras))
            if hides_rounds or None in (draft.targets or [None]):
                self.note_extras(["round"])
        return draft

    def with_order(self, draft: MovesDraft, rows: list[dict[str, Any]]) -> MovesDraft:
        """Add the extra keys that may give the order of the moves."""
        counters = {
            key: [_label(row.get(key)) for row in rows]
            for key in self.extras
            if may_give_order(key)
        }
        step = next((key for key in counters if folded(key) == "step"), "step")
        self.extras.pop(step, None)

        def where(table: str, row: int, field: str) -> str:
            return self.where(table, row, printable(step if field == "step" else field))

        return replace(draft, steps=counters.pop(step, ()), counters=counters, where=where)

    def partial(self, value: object, path: str) -> Partial | None:
        parts = self.parts(value, path, "left", "moves")
        left, draft = self.each(self.id, *parts("left")), self.moves(parts("moves")[0])
        try:
            return Partial(left, validated_moves(draft, self.notes))
        except InputError as error:
            self.report(path, str(error))
            return None

    def certificate(self, value: object, path: str) -> CertificateOf[str] | None:
        if not isinstance(value, dict):
            self.misfit(value, path, "an object")
            return None
        match kind := self.text(value.get("kind", MISSING), f"{path}.kind"):
            case "overfull_target":
                part = self.parts(value, path, "kind", "warehouse")
                return OverfullTarget(self.id(*part("warehouse")))
            case "deadlock":
                return Deadlock(self.ids(*self.parts(value, path, "kind", "items")("items")))
            case "too_few_moves":
                part = self.parts(value, path, "kind", "needed", "deadlocks", "searches")
                deadlocks = self.each(self.ids, *part("deadlocks", []))
                searches = self.each(self.parkings, *part("searches", []))
                return TooFewMoves(self.count(*part("needed")), deadlocks, searches)
            case "search":
                part = self.parts(value, path, "kind", "solver", "items", "placements")
                if value.get("items") is None or value.get("placements") is None:
                    return Search(self.text(*part("solver")))
                placements = self.each(self.placement, *part("placements"))
                return Search(self.text(*part("solver")), self.ids(*part("items")), placements)
        if isinstance(value.get("kind"), str):
            kinds = KINDS.values()
            cause = f"{quoted(kind)} is not one of {', '.join(kinds)}{near_match(kind, kinds)}"
            self.report(f"{path}.kind", cause)
        return None

    def parkings(self, value: object, path: str) -> Parkings[str]:
        part = self.parts(value, path, "parkings", "items", "placements")
        placements = self.each(self.placement, *part("placements"))
        return Parkings(self.count(*part("parkings")), self.ids(*part("items")), placements)

    def placement(self, value: object, path: str) -> Placement[str]:
        part = self.parts(value, path, "at", "parked")
        at, path = part("at")
        if not isinstance(at, dict):
            self.misfit(at, path, "an object")
            return Placement()
        self.duplicates(at, path)
        pairs = tuple((self.id(item, path), self.id(there, path)) for item, there in at.items())
        return Placement(pairs, self.count(*part("parked", 0)))

    def parts(self, value: object, path: str, *keys: str) -> Callable[..., tuple[object, str]]:
        """Check an object's keys. The result gives the value and the path of a key."""
        if not isinstance(value, dict):
            self.misfit(value, path, "an object")
        given = value if isinstance(value, dict) else {}
        self.keys(given, path, keys)
        return lambda key, default=MISSING: (given.get(key, default), f"{path}.{key}")

    def each(self, read: Callable[[Any, str], Part], value: object, path: str) -> tuple[Part, ...]:
        return tuple(read(v, f"{path}[{i}]") for i, v in enumerate(self.elements(value, path)))

    def text(self, value: object, path: str) -> str:
        if isinstance(value, str):
            return value
        self.misfit(value, path, "text")
        return ""

    def id(self, value: object, path: str) -> str:
        name = as_id(value)
        if not are_ids([name]):
            self.report(path, not_an_id(name))
        return str(name)

    def ids(self, value: object, path: str) -> tuple[str, ...]:
        return self.each(self.id, value, path)

    def count(self, value: object, path: str) -> int:
        number = as_number(value)
        if isinstance(number, int) and is_count(number, 0):
            return number
        self.report(path, not_a_count(number, 0))
        return 0


def _or_null(read: Callable[[object], object]) -> Callable[[object], object]:
    return lambda value: None if value is None else read(value)


def _label(value: object) -> str:
    return str(value) if type(value) in (int, str, Decimal) else ""
