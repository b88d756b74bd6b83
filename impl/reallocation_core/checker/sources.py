"""A move may say where its item comes from. That is no part of a plan, but it should be true."""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

UNSTATED: Final = -2


def first_misplaced(
    start: vec[i64], edges: vec[i64], places: vec[i64], sources: vec[i64]
) -> tuple[int, int] | None:
    """The first move that names a wrong source, and where its item is then."""
    place = start[:]
    for move in range(len(sources)):
        edge = edges[move]
        if not 0 <= edge < len(place):
            return None
        if sources[move] != UNSTATED and sources[move] != place[edge]:
            return move, place[edge]
        place[edge] = places[move]
    return None
