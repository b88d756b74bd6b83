"""A warehouse as a box: its name, a grid of places, and a line for its state."""

from collections.abc import Sequence
from math import ceil, sqrt
from typing import NamedTuple

from .labels import columns, heading
from .subject import Subject

NAME_COLUMN, ITEM_COLUMN = 11.0, 9.7  # one column of each font in drawing.css, in pixels
LINE, PLACE_HEIGHT, PADDING = 22, 28, 8
_BETWEEN_PLACES, _NARROWEST, _FEWEST_PLACES = 4, 126, 4


class Box(NamedTuple):
    """A point is a complex number, x + yj, with y downward. `places` are seen from the centre."""

    name: list[str]
    width: float
    height: float
    places: list[complex]

    def covers(self, offset: complex, margin: float) -> bool:
        return (
            abs(offset.real) < self.width / 2 + margin
            and abs(offset.imag) < self.height / 2 + margin
        )


def label_width(labels: Sequence[str]) -> float:
    return max(PLACE_HEIGHT, max(map(columns, labels), default=0) * ITEM_COLUMN + 12)


def box_of(subject: Subject, vertex: int, place_width: float) -> Box:
    network, name = subject.network, heading(subject.warehouses[vertex])
    # A capacity may be huge. No more places are ever taken than there are edges at the vertex.
    edges = network.source.count(vertex) + network.target.count(vertex)
    places = min(network.capacity[vertex], max(edges + 1, _FEWEST_PLACES))
    across, down = place_width + _BETWEEN_PLACES, PLACE_HEIGHT + _BETWEEN_PLACES
    per_row = max(1, min(places, max(int(140 / across), round(sqrt(places * down / across)))))
    rows = ceil(places / per_row)
    text = max(map(columns, name)) * NAME_COLUMN
    width = max(_NARROWEST, max(text, per_row * across) + 2 * PADDING)
    height = (len(name) + 1) * LINE + rows * down + PADDING
    corner = complex(-(per_row - 1) * across / 2, -height / 2 + PADDING + len(name) * LINE)
    cells = (divmod(index, per_row) for index in range(places))
    grid = [corner + complex(column * across, (row + 0.5) * down) for row, column in cells]
    return Box(name, width, height, grid)
