"""An answer: ours from `plan`, or anyone's for `check`."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from reallocation_spec.certificates import Deadlock, OverfullTarget, Search, TooFewMoves

from .data.rows import Rows
from .errors import InputError

Verdict = Literal["feasible", "infeasible", "unknown"]
Certificate: TypeAlias = OverfullTarget[str] | Deadlock[str] | TooFewMoves[str] | Search


@dataclass(frozen=True)
class Move:
    """Without `target`, the item goes to its own target. Without `source`, from where it is."""

    item: str
    source: str | None = None
    target: str | None = None


class Moves(Rows[Move]):
    """Moves held as three columns."""

    def __init__(
        self, items: Iterable[str], sources: Iterable[str | None], targets: Iterable[str | None]
    ) -> None:
        self.columns = ids, here, there = tuple(items), tuple(sources), tuple(targets)
        super().__init__(len(ids), lambda i: Move(ids[i], here[i], there[i]))

    @staticmethod
    def of(moves: Iterable[Move]) -> "Moves":
        if isinstance(moves, Moves):
            return moves
        rows = list(moves)
        return Moves((m.item for m in rows), (m.source for m in rows), (m.target for m in rows))

    def __reduce__(self) -> tuple[object, ...]:
        return Moves, self.columns


@dataclass(frozen=True)
class Answer:
    """`moves` go with "feasible", a `certificate` with "infeasible", a `reason` with "unknown".

    The rest is for people, and `check` ignores it: which `method` gave the answer, the
    `guarantee` of that method, and `suggestions` for what would make a plan possible.
    """

    verdict: Verdict
    moves: Sequence[Move] = ()
    certificate: Certificate | None = None
    reason: str | None = None
    method: str | None = field(default=None, kw_only=True)
    guarantee: str | None = field(default=None, kw_only=True)
    suggestions: tuple[str, ...] = field(default=(), kw_only=True)

    def __post_init__(self) -> None:
        vars(self).update(moves=Moves.of(self.moves), suggestions=tuple(self.suggestions))
        if self.verdict not in ("feasible", "infeasible", "unknown"):
            raise InputError(f"verdict: {self.verdict!r} is not feasible, infeasible or unknown")
        if self.moves and self.verdict != "feasible":
            raise InputError(f"moves: an answer that is {self.verdict} has none")
        if self.certificate is not None and self.verdict != "infeasible":
            raise InputError(f"certificate: an answer that is {self.verdict} has none")

    def _repr_html_(self) -> str:
        from .explanation.notebook import answer_html

        return answer_html(self)
