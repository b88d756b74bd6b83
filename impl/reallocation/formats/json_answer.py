"""An answer from any JSON document."""

from typing import Any

from reallocation_spec.certificates import Deadlock, OverfullTarget, Search, TooFewMoves

from ..answer import Answer, Certificate, Moves
from ..data.names import quoted
from ..data.validation import LARGEST_NUMBER, are_ids, near_match, not_a_number, not_an_id, refuse
from .json_document import MISSING, Shape, as_id, as_number, shown

_VERDICTS = ("feasible", "infeasible", "unknown")
_WORDS = ("reason", "method", "guarantee")
_KEYS = ("verdict", "moves", "certificate", "version", "suggestions", *_WORDS)
_FIELDS = {
    "overfull_target": ("warehouse",),
    "deadlock": ("items",),
    "too_few_moves": ("needed", "deadlocks"),
    "search": ("solver",),
}


def answer_of(document: dict[str, Any], name: str) -> Answer:
    if "warehouses" in document and not {"verdict", "moves"} & document.keys():
        refuse([f"{name}: this is an instance, where an answer is needed"])
    return _Reader(name).answer(document)


class _Reader(Shape):
    """A bad value is reported and a stand-in returned, so that the rest is still read."""

    def answer(self, document: dict[str, Any]) -> Answer:
        given = {key: value for key, value in document.items() if value is not None}
        self.keys(document, "", _KEYS, "")
        implied = "feasible" if "moves" in given else MISSING
        verdict = self.choice(given.get("verdict", implied), "verdict", _VERDICTS)
        moves = self.moves(given.get("moves", MISSING if verdict == "feasible" else []))
        certificate = self.certificate(given["certificate"]) if "certificate" in given else None
        words = {key: self.text(given[key], key) for key in _WORDS if key in given}
        hints = self.values(given.get("suggestions", []), "suggestions")
        suggestions = tuple(self.text(hint, f"suggestions[{i}]") for i, hint in enumerate(hints))
        if verdict and moves and verdict != "feasible":
            self.report("moves", f"an answer that is {verdict} has none")
        if verdict and certificate and verdict != "infeasible":
            self.report("certificate", f"an answer that is {verdict} has none")
        refuse(self.problems)
        return Answer(verdict, moves, certificate, suggestions=suggestions, **words)

    def moves(self, value: object) -> Moves:
        self.extras.clear()
        rows = list(self.rows(value, "moves", ("item", "to", "from")))
        if not self.intact:
            return Moves((), (), ())
        if any(row.get("to") is None for row in rows):
            self.note_extras()  # one of them may be the destination, under a name we do not know

        def ends(key: str) -> list[str | None]:
            return [
                None if row.get(key) is None else self.id(row[key], f"moves[{i}].{key}")
                for i, row in enumerate(rows)
            ]

        items = [
            self.id(row.get("item", MISSING), f"moves[{i}].item") for i, row in enumerate(rows)
        ]
        return Moves(items, ends("from"), ends("to"))

    def certificate(self, value: object) -> Certificate | None:
        if not isinstance(value, dict):
            self.report("certificate", f"must be an object, not {shown(value)}")
            return None
        kind = self.choice(value.get("kind", MISSING), "certificate.kind", tuple(_FIELDS))
        self.keys(value, "certificate", ("kind", *_FIELDS.get(kind, ())), "")

        def field(key: str, default: object = MISSING) -> tuple[object, str]:
            return value.get(key, default), f"certificate.{key}"

        match kind:
            case "overfull_target":
                return OverfullTarget(self.id(*field("warehouse")))
            case "deadlock":
                return Deadlock(self.ids(*field("items")))
            case "too_few_moves":
                groups = enumerate(self.values(*field("deadlocks", [])))
                deadlocks = tuple(self.ids(g, f"certificate.deadlocks[{i}]") for i, g in groups)
                return TooFewMoves(self.count(*field("needed")), deadlocks)
            case "search":
                return Search(self.text(*field("solver")))
        return None

    def choice(self, value: object, path: str, choices: tuple[str, ...]) -> Any:
        if value in choices:
            return value
        if isinstance(value, str):
            hint = near_match(value, choices)
            self.report(path, f"{quoted(value)} is not one of {', '.join(choices)}{hint}")
        else:
            self.text(value, path)
        return None

    def text(self, value: object, path: str) -> str:
        if isinstance(value, str):
            return value
        self.report(path, "is missing" if value is MISSING else f"must be text, not {shown(value)}")
        return ""

    def id(self, value: object, path: str) -> str:
        name = as_id(value)
        if not are_ids([name]):
            self.report(path, not_an_id(name))
        return str(name)

    def ids(self, value: object, path: str) -> tuple[str, ...]:
        return tuple(self.id(v, f"{path}[{i}]") for i, v in enumerate(self.values(value, path)))

    def count(self, value: object, path: str) -> int:
        number = as_number(value)
        if isinstance(number, int) and 0 <= number <= LARGEST_NUMBER:
            return number
        self.report(path, not_a_number(number, 0))
        return 0
