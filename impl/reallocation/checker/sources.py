"""A move may say where its item comes from. That is no part of a plan, but it should be true."""

from librt.vecs import vec
from mypy_extensions import i64


def first_misplaced(
    start: vec[i64], edges: vec[i64], places: vec[i64], sources: tuple[int | None, ...]
) -> tuple[int, int] | None:
    """The first move that names a wrong source, and where its item is then."""
    place = start[:]
    for move, stated in enumerate(sources):
        edge = edges[move]
        if not 0 <= edge < len(place):
            return None
        if stated is not None and stated != int(place[edge]):
            return move, place[edge]
        place[edge] = places[move]
    return None
