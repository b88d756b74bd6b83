"""The geometry of a drawing, which stays the same through the whole run."""

from collections.abc import Callable, Sequence
from math import copysign
from typing import NamedTuple

from reallocation_spec.graph import Graph

from .arrows import Curve, Placed, curves, label_points
from .boxes import PLACE_HEIGHT, Box, box_of, label_width
from .labels import item_labels
from .subject import Subject

_MARGIN = 18
_POINTER = Box([], 64, 28, [])

Layout = Callable[[Graph, Sequence[Box]], Sequence[complex]]


class Scene(NamedTuple):
    """`tags` label the edges, at `tag_points`; `tokens` label the items in their places.

    `flag_points` are where the pointer's flag touches each box.
    """

    boxes: list[Placed]
    curves: list[Curve]
    tags: list[str]
    tag_points: list[complex]
    tokens: list[str]
    flag_points: list[complex]
    corner: complex
    size: complex

    def place(self, vertex: int, index: int) -> complex:
        centre, box = self.boxes[vertex]
        return centre + box.places[index]

    def flag_is_below(self, vertex: int) -> bool:
        """Return whether the pointer's flag is under the box."""
        return self.flag_points[vertex].imag > self.boxes[vertex].centre.imag


def scene_of(subject: Subject, layout: Layout) -> Scene:
    network = subject.network
    tags, tokens = item_labels(subject.items)
    boxes = [box_of(subject, vertex, label_width(tokens)) for vertex in network.vertices]
    placed = list(map(Placed, layout(network, boxes), boxes))
    label = Box([], label_width(tags), PLACE_HEIGHT, [])
    edges = curves(network, placed, lane=max(label.width, 30) + 10)
    points = label_points(edges, placed, label)
    lines = [curve.samples() for curve in edges]
    flag_points = [_flag_at(box, lines, points) for box in placed]
    return Scene(placed, edges, tags, points, tokens, flag_points, *_bounds(placed, edges, label))


def _flag_at(placed: Placed, lines: Sequence[list[complex]], labels: Sequence[complex]) -> complex:
    """Where on the top or bottom wall the flag meets the fewest arrowheads, labels and lines."""
    centre, box = placed
    near = [point for line in lines for point in line if placed.covers(point, _POINTER.width)]

    def met(spot: complex) -> tuple[int, ...]:
        flag = Placed(spot + 1j * copysign(_POINTER.height / 2, (spot - centre).imag), _POINTER)
        return (
            sum(flag.covers(line[-1], 12) for line in lines),
            sum(flag.covers(point, 20) for point in labels),
            sum(flag.covers(point, 4) for point in near),
        )

    across = [x * (box.width / 2 - 16) for x in (0, 0.5, -0.5, 1, -1)]
    return min((centre + complex(x, y * box.height / 2) for y in (-1, 1) for x in across), key=met)


def _bounds(
    placed: Sequence[Placed], edges: Sequence[Curve], label: Box
) -> tuple[complex, complex]:
    reach = complex(label.width, label.height) / 2
    points = [p + side * reach for curve in edges for p in curve.samples() for side in (1, -1)]
    for centre, box in placed:
        half = complex(box.width, box.height) / 2 + _POINTER.height * 1j
        points += [centre - half, centre + half]
    xs, ys = [p.real for p in points] or [0], [p.imag for p in points] or [0]
    margin = complex(_MARGIN, _MARGIN)
    corner = complex(min(xs), min(ys)) - margin
    return corner, complex(max(xs), max(ys)) + margin - corner
