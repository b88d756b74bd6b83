"""Measure the installed package, print the tables of docs/speed.md and draw its plot."""

import platform
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from operator import truediv
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

import click

import documents
import files
import kernels
import memory
import plot
from reallocation.data.columns import pick
from reallocation_core.checker.api import check_plan
from reallocation_core.solve import COMPILED
from reallocation_spec.clusters import as_cluster
from reallocation_spec.network import unit_network
from shapes import SHAPES, Shape, long_ring, shuffled_walk

Method = Callable[[Shape], kernels.Timed]
Times = dict[str, dict[int, float]]
TURNS = 5


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    print(f"\n{title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)


def best(methods: Sequence[Method], shape: Shape, turns: int, check: bool = True) -> list[float]:
    """Each method's least time. They take turns, and each one's order passes the checker."""
    times: list[list[float]] = [[] for _ in methods]
    for turn in range(turns):
        for method, taken in zip(methods, times, strict=True):
            seconds, order = method(shape)
            taken.append(seconds)
            if check and turn == 0:
                cluster = as_cluster(unit_network(*shape))
                if fault := check_plan(cluster, order, pick(shape.target, order)):
                    raise click.ClickException(f"a method gives a wrong order: {fault}")
    return list(map(min, times))


def measure_kernel(sizes: Sequence[int], folder: Path, picture: Path) -> None:
    ours, in_c, steps = (defaultdict[str, dict[int, float]](dict) for _ in range(3))
    methods, largest, rows = (kernels.ours, kernels.in_c(folder)), sizes[-1], []
    memory.keep_what_is_freed()
    for name, make in SHAPES.items():
        for m in sizes:
            shape = make(m)
            ours[name][m], in_c[name][m] = best(methods, shape, TURNS)
            steps[name][m] = kernels.steps(shape) / m
        reusing = [partial(method, fresh=False) for method in methods]
        rows.append(
            [
                name,
                f"{steps[name][largest]:.2f}",
                f"{ours[name][largest] * 1000:.1f}",
                f"{ours[name][largest] / in_c[name][largest]:.2f}",
                f"{truediv(*best(reusing, shape, TURNS, check=False)):.2f}",
                ", ".join(f"{ours[name][m] / ours[name][m // 10]:.0f}" for m in sizes[1:]),
            ]
        )
    header = ["Shape", "Steps / m", "ms", "× C", "× C, memory reused", "Growth at each 10×"]
    table(f"The kernel at {largest:,} items", header, rows)
    walk, rivals = ours["closed walk"], measure_rivals(sizes)
    table(
        "The closed walk, as a multiple of the kernel's time",
        ["Items", *(f"{m:,}" for m in sizes)],
        (
            [name, *(f"{times[m] / walk[m]:,.0f}" if m in times else "" for m in sizes)]
            for name, times in rivals.items()
        ),
    )
    plot.draw({"C": in_c["closed walk"], "the kernel": walk, **rivals}, ours, steps, picture)


def measure_rivals(sizes: Sequence[int]) -> Times:
    rivals = (
        ("the kernel, uncompiled", kernels.uncompiled, 1_000_000),
        ("networkx `eulerian_circuit`", kernels.eulerian, 100_000),
        ("the O(m²) method", kernels.quadratic, 1_000),
    )
    walk = SHAPES["closed walk"]
    return {
        name: {m: best([method], walk(m), 1 if m > 1000 else 3)[0] for m in sizes if m <= most}
        for name, method, most in rivals
    }


def file_rows(
    name: str,
    make: Callable[[int], documents.Document],
    form: str,
    m: int,
    turns: int,
    folder: Path,
) -> Iterable[list[str]]:
    tenth, whole = (
        files.costs(documents.write(make(size), form, folder), folder, turns)
        for size in (m // 10, m)
    )
    for command in ("plan", "check"):
        seconds, megabytes = whole[command]
        yield [
            *([name, form, f"{m:,}"] if command == "plan" else ["", "", ""]),
            f"`{command}`",
            f"{seconds:.2f}",
            f"{seconds / whole['json'].seconds:.2f}" if "json" in whole else "",
            f"{seconds / tenth[command].seconds:.1f}",
            f"{megabytes:.0f}",
        ]


def measure_files(m: int, folder: Path) -> None:
    def walk(size: int) -> documents.Document:
        return documents.of_shape(shuffled_walk(size))

    def ring(size: int) -> documents.Document:
        return documents.of_shape(long_ring(size))

    cases = [
        ("shuffled walk", walk, "json", m, 3),
        ("long ring", ring, "json", m, 1),
        ("cluster", documents.cluster, "json", m // 10, 1),
        ("shuffled walk", walk, "csv", m, 1),
        ("shuffled walk", walk, "xlsx", m // 100, 1),
    ]
    header = ["Shape", "File", "Items", "Command", "s", "× `json`", "× a tenth", "Peak MB"]
    table("From file to file", header, (row for case in cases for row in file_rows(*case, folder)))
    small = files.costs(documents.write(ring(10), "json", folder), folder, TURNS)
    print(f"\nPlanning ten items takes {small['plan'].seconds:.2f} s.")


@click.command(help=__doc__)
@click.option("--largest", type=click.IntRange(4, 7), default=6, help="Go up to 10^this items.")
@click.option("--picture", type=Path, default=Path(__file__).parents[1] / "docs/pictures/speed.png")
@click.option("--only", type=click.Choice(["kernel", "files"]))
def main(largest: int, picture: Path, only: str | None) -> None:
    kind, start = "compiled" if COMPILED else "pure Python", perf_counter()
    print(f"Python {platform.python_version()} on {platform.machine()}, {kind}")
    with TemporaryDirectory() as folder:
        if only != "kernel":
            measure_files(10 ** min(largest, 6), Path(folder))
        if only != "files":
            measure_kernel([10**power for power in range(2, largest + 1)], Path(folder), picture)
    print(f"\nThis run took {perf_counter() - start:.0f} s.")


if __name__ == "__main__":
    main()
