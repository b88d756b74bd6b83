"""An answer while it is still in numbers, and its passage through the spec's checker."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from reallocation_spec.certificates import Deadlock, OverfullTarget, Search, TooFewMoves
from reallocation_spec.checker import check_certificate, check_plan
from reallocation_spec.network import Network

from ..data.columns import pick
from ..errors import ContractError

Refutation: TypeAlias = OverfullTarget[int] | Deadlock[int] | TooFewMoves[int] | Search


@dataclass(frozen=True)
class Steps:
    """A plan in two columns: each edge, and where it goes."""

    edges: Sequence[int]
    places: Sequence[int]

    @staticmethod
    def of(moves: Iterable[tuple[int, int]]) -> "Steps":
        edges, places = [], []
        for edge, there in moves:
            edges.append(edge)
            places.append(there)
        return Steps(edges, places)

    def __iter__(self) -> Iterator[tuple[int, int]]:
        return zip(self.edges, self.places, strict=True)

    def __len__(self) -> int:
        return len(self.edges)


@dataclass(frozen=True)
class Undecided:
    reason: str


@dataclass(frozen=True)
class Outcome:
    """`parkings` counts a plan's moves that deliver nothing; no plan has fewer than `fewest`."""

    result: Steps | Refutation | Undecided
    method: str
    parkings: int = 0
    fewest: int = 0


def renumbered(outcome: Outcome, edges: Sequence[int]) -> Outcome:
    """An outcome for a network's moving part, whose edge e is `edges[e]`, as one for the whole."""
    result = outcome.result
    if edges == range(len(edges)):
        return outcome
    if isinstance(result, Steps):
        result = Steps(pick(edges, result.edges), result.places)
    elif isinstance(result, Deadlock):
        result = Deadlock(pick(edges, result.items))
    elif isinstance(result, TooFewMoves):
        result = TooFewMoves(result.needed, tuple(pick(edges, g) for g in result.deadlocks))
    return Outcome(result, outcome.method, outcome.parkings, outcome.fewest)


def require_valid(network: Network, result: Steps | Refutation | Undecided) -> None:
    if isinstance(result, Search | Undecided):
        return
    if isinstance(result, Steps):
        fault = check_plan(network, result)
    else:
        fault = check_certificate(network, result)
    if fault is not None:
        raise ContractError("every answer passes the checker", fault.step or 0, str(fault))
