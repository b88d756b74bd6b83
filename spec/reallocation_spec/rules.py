"""Section 3: the search as a relation, with every choice that the paper leaves open.

For networks with unit sizes and no loops.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from .network import Network, free_space, move

Rule = Literal["search", "I", "II", "III", "IV"]


@dataclass(frozen=True)
class State:
    """`path` is the list P; `pointer` is pt, or None between two searches."""

    place: tuple[int, ...]
    unscanned: frozenset[int]
    path: tuple[int, ...] = ()
    pointer: int | None = None


def initial(network: Network) -> State:
    return State(tuple(network.source), frozenset(network.edges))


def is_final(state: State) -> bool:
    return state.pointer is None and not state.unscanned


def successors(network: Network, state: State) -> Iterator[tuple[Rule, State]]:
    """Every step that the paper allows. A state that is not final and has none is stuck."""
    here, path = state.pointer, state.path

    def unscanned_from(vertex: int) -> list[int]:
        return [edge for edge in state.unscanned if network.source[edge] == vertex]

    def has_room(vertex: int) -> bool:
        return free_space(network, state.place, vertex) >= 1

    if here is None:
        for vertex in filter(unscanned_from, network.vertices):
            yield "search", replace(state, pointer=vertex)
    elif unscanned_from(here):
        for edge in unscanned_from(here):
            rest = state.unscanned - {edge}
            yield "I", State(state.place, rest, (*path, edge), network.target[edge])
    elif not path:
        yield "IV", replace(state, pointer=None)
    elif has_room(here):
        edge, place = path[-1], list(state.place)
        move(place, edge, network.target[edge])
        yield "II", State(tuple(place), state.unscanned, path[:-1], network.source[edge])
    else:
        for index in reversed(range(len(path))):
            vertex = network.source[path[index]]
            if unscanned_from(vertex) or has_room(vertex):
                yield "III", replace(state, path=path[index:] + path[:index], pointer=vertex)
                return
