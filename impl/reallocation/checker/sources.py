"""A move may say where its item comes from. That is no part of a plan, but it should be true."""


def first_misplaced(
    start: tuple[int, ...],
    edges: tuple[int, ...],
    places: tuple[int, ...],
    sources: tuple[int | None, ...],
) -> tuple[int, int] | None:
    """The first move that names a wrong source, and where its item is then."""
    place = list(start)
    for move, edge in enumerate(edges):
        if not 0 <= edge < len(place):
            return None
        stated = sources[move]
        if stated is not None and stated != place[edge]:
            return move, place[edge]
        place[edge] = places[move]
    return None
