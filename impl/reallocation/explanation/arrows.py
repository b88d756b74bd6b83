"""Edges as curves: parallel ones apart, around other boxes, with labels that do not collide."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from reallocation_spec.graph import Graph

from .boxes import Box

_SAMPLES = 20
_DETOURS = (0, 20, -20, 45, -45, 70, -70, 100, -100, 140, -140, 190, -190)
_LABEL_STOPS = (0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18)


class Curve(NamedTuple):
    """A quadratic Bézier curve."""

    start: complex
    control: complex
    end: complex

    def at(self, t: float) -> complex:
        return self._blend(t, t)

    def part(self, begin: float, end: float) -> "Curve":
        return Curve(self.at(begin), self._blend(begin, end), self.at(end))

    def samples(self) -> list[complex]:
        return [self.at(index / _SAMPLES) for index in range(_SAMPLES + 1)]

    def _blend(self, s: float, t: float) -> complex:
        ends = (1 - s) * (1 - t) * self.start + s * t * self.end
        return ends + (s + t - 2 * s * t) * self.control


class Placed(NamedTuple):
    centre: complex
    box: Box

    def covers(self, point: complex, margin: float) -> bool:
        return self.box.covers(point - self.centre, margin)


def curves(graph: Graph, placed: Sequence[Placed], lane: float) -> list[Curve]:
    """One for each edge. The edges between two boxes bend together, `lane` apart."""
    bundles: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
    for edge in sorted(graph.edges, key=graph.source.__getitem__):
        ends = graph.source[edge], graph.target[edge]
        bundles[min(ends), max(ends)].append(edge)
    found: dict[int, Curve] = {}
    # Short edges have the least room to bend, so they choose first.
    for a, b in sorted(bundles, key=lambda ab: abs(placed[ab[0]].centre - placed[ab[1]].centre)):
        edges, others = bundles[a, b], [box for v, box in enumerate(placed) if v not in (a, b)]
        options = (_bundle(placed[a], placed[b], len(edges), lane, d) for d in _DETOURS)
        bundle = _clearest(options, others, list(found.values()))
        for edge, curve in zip(edges, bundle, strict=True):
            found[edge] = curve if graph.source[edge] == a else Curve(*reversed(curve))
    return [found[edge] for edge in graph.edges]


def _bundle(a: Placed, b: Placed, count: int, lane: float, detour: float) -> list[Curve]:
    return [_curve(a, b, (index - (count - 1) / 2) * lane, detour) for index in range(count)]


def _clearest(
    bundles: Iterable[list[Curve]], boxes: Sequence[Placed], drawn: Sequence[Curve]
) -> list[Curve]:
    """The first bundle that hides behind no box and shares no end, or else the least bad."""
    ends = [end for curve in drawn for end in (curve.start, curve.end)]
    tried = []
    for bundle in bundles:
        points = [point for curve in bundle for point in curve.samples()]
        hidden = sum(box.covers(point, 10) for box in boxes for point in points)
        shared = sum(abs(end - p) < 16 for c in bundle for p in (c.start, c.end) for end in ends)
        if hidden + shared == 0:
            return bundle
        tried.append((2 * hidden + shared, bundle))
    return min(tried, key=lambda option: option[0])[1]


def _curve(a: Placed, b: Placed, aside: float, detour: float) -> Curve:
    """From border to border, with its middle `aside + detour` off the line between the centres."""
    normal = 1j * (b.centre - a.centre) / abs(b.centre - a.centre)
    room = min(a.box.height, b.box.height, a.box.width, b.box.width) / 2 - 6
    at_ends = room * aside / (room + abs(aside))  # fan out, but stay inside both boxes
    control = (a.centre + b.centre) / 2 + normal * (2 * (aside + detour) - at_ends)
    whole = Curve(a.centre + normal * at_ends, control, b.centre + normal * at_ends)
    return whole.part(_exit(whole, a), 1 - _exit(Curve(*reversed(whole)), b))


def _exit(curve: Curve, placed: Placed) -> float:
    """Where the curve leaves the box that it starts in, by bisection."""
    inside, outside = 0.0, 1.0
    for _ in range(16):
        middle = (inside + outside) / 2
        inside, outside = (
            (middle, outside) if placed.covers(curve.at(middle), 4) else (inside, middle)
        )
    return outside


def label_points(edges: Sequence[Curve], placed: Sequence[Placed], label: Box) -> list[complex]:
    """On each curve, the point nearest its middle at which a `label` hides the least."""
    taken: list[complex] = []

    samples = [curve.samples() for curve in edges]

    def clashes(point: complex) -> int:
        lines = sum(any(abs(point - p) < 20 for p in line) for line in samples)
        labels = sum(label.covers((point - other) / 2, 1) for other in taken)
        heads = sum(label.covers(point - curve.end, 12) for curve in edges)
        walls = sum(box.covers(point, label.width / 2) for box in placed)
        return lines + 2 * heads + 4 * (labels + walls)

    for curve in edges:
        taken.append(min(map(curve.at, _LABEL_STOPS), key=clashes))
    return taken
