"""An answer while it is still in numbers."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

from ...data.certificates import CertificateOf, renamed
from ...data.columns import pick

Refutation: TypeAlias = CertificateOf[int]


@dataclass(frozen=True)
class Steps:
    """A plan in columns: each edge, where it goes and, unless they go one at a time, when."""

    edges: Sequence[int]
    places: Sequence[int]
    rounds: Sequence[int] | None = None

    @staticmethod
    def of(moves: Iterable[tuple[int, int]]) -> "Steps":
        edges, places = [], []
        for edge, there in moves:
            edges.append(edge)
            places.append(there)
        return Steps(edges, places)

    def within(self, edges: Sequence[int]) -> "Steps":
        """Give the same plan, with each edge numbered by its position in `edges`."""
        number = {edge: index for index, edge in enumerate(edges)}
        return replace(self, edges=pick(number, self.edges))

    def __iter__(self) -> Iterator[tuple[int, int]]:
        return zip(self.edges, self.places, strict=True)

    def __len__(self) -> int:
        return len(self.edges)


@dataclass(frozen=True)
class Undecided:
    reason: str


@dataclass(frozen=True)
class Outcome:
    """`parkings` counts a plan's moves that deliver nothing; no plan has fewer than `fewest`.

    No plan with this few moves has fewer rounds than `fewest_rounds`. `shortest` refutes
    the problem with `max_moves` one below the length of the plan.
    """

    result: Steps | Refutation | Undecided
    method: str
    parkings: int = 0
    fewest: int = 0
    fewest_rounds: int | None = None
    shortest: Refutation | None = None


def renumbered(outcome: Outcome, edges: Sequence[int]) -> Outcome:
    """Number the outcome of a moving part, whose edge e is `edges[e]`, as the whole cluster."""
    result = outcome.result
    if edges == range(len(edges)):
        return outcome
    if isinstance(result, Steps):
        result = replace(result, edges=pick(edges, result.edges))
    elif not isinstance(result, Undecided):
        result = renamed(result, edges.__getitem__, int)
    shortest = outcome.shortest and renamed(outcome.shortest, edges.__getitem__, int)
    return replace(outcome, result=result, shortest=shortest)
