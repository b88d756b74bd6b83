"""An answer: ours from `plan`, or anyone's for `check`."""

import warnings
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from typing import Any, Generic, Literal, TypeAlias

from .data.certificates import CertificateOf, renamed
from .data.moves import Absent, Move, Moves, Partial
from .data.read_only import read_only
from .data.text.notes import noting
from .data.text.problems import refuse
from .data.text.quoting import counted
from .data.validation.answer_document import answer_draft
from .data.validation.answer_validator import bad_verdict, validated_answer
from .data.validation.objects import table_of
from .findings.refutations import described
from .findings.understanding import ReadAs

__all__ = ["Answer", "Certificate", "Move", "Moves", "Partial", "Planned", "as_answer"]

Verdict = Literal["feasible", "infeasible", "unknown"]
Certificate: TypeAlias = CertificateOf[str]


class OwnNote(str):
    """How an older pickle marks each of an answer's `own_notes`."""


@dataclass(frozen=True)
class Answer(Generic[Absent]):
    """A plan, a reason why there is none, or the admission that none was found.

    `moves` go with "feasible", a `certificate` with "infeasible", a `reason` with "unknown".
    `shortest` shows that no plan has fewer moves. Where there is no plan, `partial` may deliver
    some of the items. Of the rest, only `is_targets` bears on a verdict of `check`.
    """

    verdict: Verdict
    moves: Sequence[Move[Absent]] = ()
    certificate: Certificate | None = None
    reason: str | None = None
    method: str | None = field(default=None, kw_only=True)
    guarantee: str | None = field(default=None, kw_only=True)
    suggestions: tuple[str, ...] = field(default=(), kw_only=True)
    notes: tuple[str, ...] = field(default=(), kw_only=True, compare=False)
    fewest_rounds: int | None = field(default=None, kw_only=True)
    shortest: Certificate | None = field(default=None, kw_only=True, repr=False)
    partial: Partial | None = field(default=None, kw_only=True, repr=False)
    read_as: ReadAs | None = field(default=None, kw_only=True, repr=False, compare=False)
    own_notes: tuple[str, ...] = field(default=(), kw_only=True, repr=False, compare=False)
    """Those of the `notes` that stood in the answer's file: its author's word, not our reader's."""
    is_targets: bool = field(default=False, kw_only=True, repr=False, compare=False)
    """The caller says that these moves gave the targets, so an item may come back to its own."""

    def __post_init__(self) -> None:
        partial = self.partial and Partial(tuple(self.partial.left), _held(self.partial.moves))
        vars(self).update(
            moves=_held(self.moves),
            partial=partial,
            certificate=_with_tuples(self.certificate),
            shortest=_with_tuples(self.shortest),
            read_as=read_only(self.read_as),
            own_notes=tuple(self.own_notes),
            suggestions=tuple(self.suggestions),
            notes=tuple(dict.fromkeys(self.notes)),
        )
        refuse(bad_verdict(self.verdict, self.moves, self.certificate))

    def __setstate__(self, state: dict[str, Any]) -> None:
        own = tuple(str(note) for note in state.get("notes", ()) if isinstance(note, OwnNote))
        vars(self).update({"own_notes": own} | read_only(state))

    @property
    def feasible(self) -> bool:
        """Whether there is a plan, in `moves`. False also if the verdict is "unknown"."""
        return self.verdict == "feasible"

    def __bool__(self) -> bool:
        """Always true, as programs may rely on. Who asks this usually means `feasible`."""
        if not self.feasible:
            warnings.warn(
                f"this answer is {self.verdict}, yet as a truth value every Answer is true. "
                "Test `answer.feasible`",
                stacklevel=2,
            )
        return True

    def _repr_html_(self: "Answer[Any]") -> str:
        """Show the verdict, the first moves or the certificate, and each remark, in a notebook."""
        from .data.text import notebook

        moves, finding = Moves.of(self.moves), self.certificate and described(self.certificate)
        rounds = f" in {counted(moves.round_count, 'round')}" if moves.rounds else ""
        headline = f"{counted(len(moves), 'move')}{rounds}." if self.feasible else self.reason
        remarks = {
            self.verdict.capitalize(): [" ".join(finding.lines) if finding else headline or ""],
            "What would help": self.suggestions,
            "Note": self.notes,
            "Method": [self.method] if self.method else [],
            "Guarantee": [self.guarantee] if self.guarantee else [],
        }
        first, *rest = map(notebook.paragraphs, remarks, remarks.values())
        header = ["round" if moves.rounds else "step", "item", "from", "to"]
        rows: list[Sequence[object]] = [
            [move.round if moves.rounds else step, move.item, move.source, move.target]
            for step, move in enumerate(moves[: notebook.MOST_LINES], start=1)
        ]
        table = notebook.table(header, rows, len(moves)) if moves else ""
        if finding and finding.listed:
            table = notebook.table(["items"], [[each] for each in finding.listed], finding.total)
        return f"<div>{first}{table}{''.join(rest)}</div>"


Planned: TypeAlias = Answer[Any]
"""An answer of `plan`: each of its moves has a `source` and a `target`."""


def as_answer(value: object) -> Answer[Any]:
    """Take what `check` takes: an answer, a dict that is laid out as its JSON is, or its moves."""
    if isinstance(value, Answer):
        return value
    document = dict(value) if isinstance(value, Mapping) else {"moves": value}
    if document.setdefault("verdict", "feasible") == "feasible":
        moves = document.get("moves")
        if not isinstance(moves, Iterable) or isinstance(moves, str | bytes | Mapping | Set):
            kind = type(value).__name__
            raise TypeError(
                f"expected an Answer or a list of moves or of item ids, not {kind}. "
                "Call reallocation.load_answer(path) for a file, or loads_answer(text) for its text"
            )
        if isinstance(moves, Moves) and not isinstance(value, Mapping):
            return Answer("feasible", moves)
        rows = table_of(moves, "moves", only_our_keys=not isinstance(value, Mapping))
        document = {"moves": rows, "shortest": document.get("shortest")}
    return Answer(**_fields(document))


def _with_tuples(certificate: Certificate | None) -> Certificate | None:
    """Copy a certificate that holds a list, which its maker could still change."""
    try:
        hash(certificate)
    except TypeError:
        return certificate and renamed(certificate, lambda item: item, lambda place: place)
    return certificate


def _held(moves: Iterable[object]) -> Moves:
    """Hold `Move` objects, dicts, ids or a data frame as columns."""
    if isinstance(moves, Moves):
        return moves
    return Moves.of(_fields({"moves": table_of(moves, "moves", only_our_keys=True)})["moves"])


def _fields(document: Mapping[str, Any]) -> dict[str, Any]:
    with noting() as notes:
        draft = answer_draft(document, "", notes)
        fields = validated_answer(
            replace(draft, moves=replace(draft.moves, takes_any_text=True)), notes
        )
    return fields | {"notes": (*fields.get("notes", ()), *notes.texts())}
