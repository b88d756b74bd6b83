"""Where the boxes go: the tidiest of several layouts by networkx."""

from cmath import rect
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, count, pairwise
from math import pi, sqrt

from reallocation_spec.graph import Graph, arcs

from ..errors import MissingExtraError
from .boxes import Box

_GAP = 92  # between two boxes: room for an arrow and its label
_ASPECT = 2.0  # of the part of a screen that the drawing gets
_FEW = 8  # boxes: these stay compact, so that they fit a phone whole
_EFFORT = 900  # layouts tried, times vertices

Pairs = Sequence[tuple[int, int]]


def centres(graph: Graph, boxes: Sequence[Box]) -> list[complex]:
    """No two boxes overlap, and the same graph gets the same layout each time."""
    if not graph.source:
        return around({}, boxes)
    pairs = sorted({(min(arc), max(arc)) for arc in arcs(graph)})
    layouts = (_spread(_stretched(points, boxes), boxes) for points in _candidates(graph, pairs))
    best = min(layouts, key=lambda points: _untidiness(points, boxes, pairs))
    return _widened(best) if len(boxes) > _FEW else best


def around(pinned: Mapping[int, complex], boxes: Sequence[Box]) -> list[complex]:
    """The `pinned` boxes stay, unless they overlap. The others take the nearest empty spots."""
    points, middle = dict(pinned), sum(pinned.values()) / max(len(pinned), 1)
    for v, box in enumerate(boxes):
        spiral = (middle + rect(30 * sqrt(turn), 2.4 * turn) for turn in count())
        while v not in points:
            spot = next(spiral)
            if all(_reach(spot - point, box, boxes[w]) >= 1 for w, point in points.items()):
                points[v] = spot
    return _spread([points[v] for v in range(len(boxes))], boxes)


def _candidates(graph: Graph, pairs: Pairs) -> Iterator[list[complex]]:
    try:
        import networkx
        import numpy  # noqa: F401  (networkx would miss it only later)
    except ImportError as error:
        raise MissingExtraError("the page", "explain") from error
    joined: networkx.Graph[int] = networkx.empty_graph(graph.vertex_count)
    joined.add_edges_from(pairs)
    # Springs would drive separate components far apart, so tie each to the next.
    joined.add_edges_from(list(pairwise(map(min, networkx.connected_components(joined)))))
    for seed in range(min(60, _EFFORT // graph.vertex_count)):
        found = networkx.spring_layout(joined, seed=seed, iterations=200)
        yield _level([complex(*found[vertex]) for vertex in graph.vertices])


def _level(points: Sequence[complex]) -> list[complex]:
    """Turn the long axis horizontal, with the first vertex on the left."""
    spin = sum((point - sum(points) / len(points)) ** 2 for point in points) ** 0.5
    turned = [point / (spin or 1) for point in points]
    return turned if turned[0].real <= 0 else [-point for point in turned]


def _stretched(points: Sequence[complex], boxes: Sequence[Box]) -> list[complex]:
    """Scale to a flat rectangle a little too small, which `_spread` then fills evenly."""
    area = sum((box.width + _GAP) * (box.height + _GAP) for box in boxes)
    width = sqrt(area * _ASPECT)
    across, down = _extent(points)
    x_scale = (0.8 if len(boxes) <= _FEW else 1.1) * width / across
    y_scale = min(0.7 * width / _ASPECT / (down or 1), 3 * x_scale)
    return [complex(point.real * x_scale, point.imag * y_scale) for point in points]


def _spread(start: Sequence[complex], boxes: Sequence[Box]) -> list[complex]:
    """Push boxes apart until each pair has its gap."""
    points, crowded = list(start), True
    while crowded:
        crowded = False
        for a, b in combinations(range(len(points)), 2):
            apart = points[b] - points[a] or rect(1, pi * b / len(points))
            if (reach := _reach(apart, boxes[a], boxes[b])) < 1:
                push, crowded = apart * (1.03 / reach - 1) / 2, True
                points[a] -= push
                points[b] += push
    return points


def _reach(apart: complex, a: Box, b: Box) -> float:
    """1 when two boxes this far `apart` just have their gap; less when they are closer."""
    across = apart.real / ((a.width + b.width) / 2 + _GAP)
    down = apart.imag / ((a.height + b.height) / 2 + _GAP)
    return sqrt(sqrt(across**4 + down**4))


def _widened(points: Sequence[complex]) -> list[complex]:
    """Spreading makes a crowd round. Give its edges the width that a screen has to spare."""
    across, down = _extent(points)
    scale = max(1, _ASPECT * down / across)
    return [complex(point.real * scale, point.imag) for point in points]


def _extent(points: Sequence[complex]) -> tuple[float, float]:
    xs, ys = [point.real for point in points], [point.imag for point in points]
    return max(xs) - min(xs), max(ys) - min(ys)


def _untidiness(points: Sequence[complex], boxes: Sequence[Box], pairs: Pairs) -> float:
    """How small the drawing must be shown, made worse by long, crossing and hidden edges."""
    lines = [(points[a], points[b]) for a, b in pairs]
    crossings = sum(_splits(p, q) and _splits(q, p) for p, q in combinations(lines, 2))
    hidden = sum(
        any(box.covers(start + (end - start) * step / 8 - centre, 0) for step in range(1, 8))
        for start, end in lines
        for centre, box in zip(points, boxes, strict=True)
        if centre not in (start, end)
    )
    across, down = _extent(points)
    size = max((across + boxes[0].width) / _ASPECT, down + boxes[0].height)
    length = sum(abs(end - start) for start, end in lines) / len(lines)
    return (size + length) * (1 + (crossings + 4 * hidden) / len(lines))


def _splits(line: tuple[complex, complex], ends: tuple[complex, complex]) -> bool:
    """Return whether the two `ends` lie on opposite sides of `line`."""
    left, right = (((end - line[0]) / (line[1] - line[0])).imag for end in ends)
    return left * right < -1e-9
