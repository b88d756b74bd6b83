"""Theorem 2, seen: time and steps against size."""

from collections.abc import Mapping
from pathlib import Path

from matplotlib.figure import Figure

Series = Mapping[str, Mapping[int, float]]
"""For each line, its value at each number of items."""

_MARKERS = "os^vDx"


def draw(rivals: Series, times: Series, steps: Series, file: Path) -> None:
    figure = Figure(figsize=(13, 4.2), layout="constrained")
    panels = (
        ("The closed walk, by method", "seconds", rivals),
        ("The kernel's time, by shape", "seconds", times),
        ("The kernel's steps for each item", "steps / m", steps),
    )
    for axes, (title, unit, series) in zip(figure.subplots(1, 3), panels, strict=True):
        for marker, (name, points) in zip(_MARKERS, series.items(), strict=False):
            axes.plot(list(points), list(points.values()), marker=marker, label=name, alpha=0.8)
        axes.set(title=title, xlabel="items, m", ylabel=unit, xscale="log")
        if series is steps:
            axes.axhline(3, color="black", linestyle="--", label="the proved bound, 3m")
            axes.set_ylim(0, 3.3)
        else:
            axes.set_yscale("log")
        axes.grid(alpha=0.3)
        axes.legend(fontsize=8, loc="lower left" if series is steps else "upper left")
    figure.savefig(file, dpi=100, metadata={"Software": None})
