"""Measure the installed package, print the tables of docs/speed.md and draw its plot."""

import platform
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from operator import truediv
from pathlib import Path
from tempfile import TemporaryDirectory

import click

import files
import kernels
import memory
import plot
from reallocation.core.solve import COMPILED
from reallocation_spec.checker import check_plan
from reallocation_spec.network import unit_network
from shapes import SHAPES, Shape

Method = Callable[[Shape], kernels.Timed]
MILLION = 10**6


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    print(f"\n{title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)


def best(methods: Sequence[Method], shape: Shape, rounds: int) -> list[float]:
    """Each method's least time. They take turns, and each one's order passes the checker."""
    network = unit_network(*shape)
    times: list[list[float]] = [[] for _ in methods]
    for turn in range(rounds):
        for method, taken in zip(methods, times, strict=True):
            seconds, order = method(shape)
            taken.append(seconds)
            if turn == 0 and (fault := check_plan(network, ((e, shape.target[e]) for e in order))):
                raise click.ClickException(f"a method gives a wrong order: {fault}")
    return list(map(min, times))


def measure_kernel(sizes: Sequence[int], folder: Path, picture: Path) -> None:
    ours, limit, steps = (defaultdict[str, dict[int, float]](dict) for _ in range(3))
    methods = (kernels.ours, kernels.in_c(folder))
    memory.keep_what_is_freed()
    for name, make in SHAPES.items():
        for m in sizes:
            shape = make(m)
            ours[name][m], limit[name][m] = best(methods, shape, 3 if m > MILLION else 15)
            steps[name][m] = kernels.steps(shape) / m
    m = min(MILLION, sizes[-1])
    reusing = [partial(method, fresh=False) for method in methods]
    rows = (
        [
            name,
            f"{steps[name][m]:.2f}",
            f"{ours[name][m] * 1000:.1f}",
            f"{ours[name][m] / limit[name][m]:.2f}",
            f"{truediv(*best(reusing, SHAPES[name](m), 15)):.2f}",
            ", ".join(f"{ours[name][size] / ours[name][size // 10]:.0f}" for size in sizes[1:]),
            ", ".join(f"{limit[name][size] / limit[name][size // 10]:.0f}" for size in sizes[1:]),
        ]
        for name in SHAPES
    )
    header = [
        "Shape",
        "Steps / m",
        "ms",
        "× C",
        "× C, memory reused",
        "Growth at each 10×",
        "The same for C",
    ]
    table(f"The kernel at {m:,} items", header, rows)
    rivals = {"C": limit["closed walk"], "the kernel": ours["closed walk"], **measure_rivals(sizes)}
    rows = (
        [name, *(f"{times[m] / ours['closed walk'][m]:,.1f}" if m in times else "" for m in sizes)]
        for name, times in rivals.items()
    )
    table(
        "The closed walk, as a multiple of the kernel", ["Items", *(f"{m:,}" for m in sizes)], rows
    )
    plot.draw(rivals, ours, steps, picture)


def measure_rivals(sizes: Sequence[int]) -> dict[str, dict[int, float]]:
    rivals = (
        ("the kernel, uncompiled", kernels.uncompiled, MILLION),
        ("networkx `eulerian_circuit`", kernels.eulerian, MILLION),
        ("the O(m²) method", kernels.quadratic, 10_000),
    )
    walk = SHAPES["closed walk"]
    return {
        name: {m: best([method], walk(m), 1 if m > 1000 else 3)[0] for m in sizes if m <= most}
        for name, method, most in rivals
    }


def file_row(folder: Path, name: str, reader: str, m: int) -> list[str]:
    arguments = files.write(SHAPES[name](m // 10), reader, folder)
    tenth = min(files.planning(arguments, folder) for _ in range(3))
    arguments = files.write(SHAPES[name](m), reader, folder)
    runs, copies = [], []
    for _ in range(3):
        runs.append(files.planning(arguments, folder))
        copies += [files.copying(arguments[0], folder)] if reader == "json" else []
    seconds, megabytes = min(runs)
    ratio = f"{seconds / min(copies).seconds:.2f}" if copies else ""
    growth = f"{seconds / tenth.seconds:.1f}"
    return [name, reader, f"{m:,}", f"{seconds:.2f}", ratio, growth, f"{megabytes:.0f}"]


def measure_files(m: int, folder: Path) -> None:
    row = partial(file_row, folder)
    cases = [(name, reader, m) for reader in ("json", "csv") for name in SHAPES]
    header = ["Shape", "Reader", "Items", "s", "× `json`", "× a tenth of the size", "Peak MB"]
    table(
        "From file to file", header, (row(*c) for c in [*cases, ("closed walk", "xlsx", m // 10)])
    )
    small = files.write(SHAPES["long ring"](10), "json", folder)
    print(
        f"\nTen items take {min(files.planning(small, folder) for _ in range(10)).seconds:.2f} s."
    )


@click.command(help=__doc__)
@click.option("--largest", type=click.IntRange(4, 7), default=7, help="Go up to 10^this items.")
@click.option("--picture", type=Path, default=Path(__file__).parents[1] / "docs/pictures/speed.png")
@click.option("--only", type=click.Choice(["kernel", "files"]))
def main(largest: int, picture: Path, only: str | None) -> None:
    kind = "compiled" if COMPILED else "pure Python"
    print(f"Python {platform.python_version()} on {platform.machine()}, {kind} kernel")
    with TemporaryDirectory() as folder:
        if only != "files":
            measure_kernel([10**power for power in range(3, largest + 1)], Path(folder), picture)
        if only != "kernel":
            measure_files(min(MILLION, 10**largest), Path(folder))


if __name__ == "__main__":
    main()
