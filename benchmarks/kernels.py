"""Timing the kernel and its rivals. Each clock covers allocation, set-up and the run."""

import ctypes
import subprocess
from array import array
from collections.abc import Callable, Sequence
from pathlib import Path
from runpy import run_path
from time import perf_counter
from typing import Any

import networkx

import memory
from reallocation_core import kernel
from reallocation_core.solve import as_array, filled
from reallocation_core.source import source_kernel
from shapes import Shape

Timed = tuple[float, Sequence[int]]
"""Seconds, and the order."""


def _start(fresh: bool = True) -> float:
    """With `fresh` memory, a run pays for its pages, as the only run of a process does."""
    if fresh:
        memory.give_back_what_is_free()
    return perf_counter()


def ours(shape: Shape, fresh: bool = True) -> Timed:
    capacity, source, target = map(as_array, shape)
    start = _start(fresh)
    machine = kernel.Kernel(capacity, source, target, filled)
    kernel.run(machine)
    order = machine.order
    del machine
    return perf_counter() - start, array("q", order)


def uncompiled(shape: Shape) -> Timed:
    plain: Any = source_kernel()
    capacity, start = list(shape.capacity), _start()
    machine = plain(capacity, shape.source, shape.target, lambda length, value: [value] * length)
    plain.step.__globals__["run"](machine)
    return perf_counter() - start, array("q", machine.order)


def quadratic(shape: Shape) -> Timed:
    """The O(m²) method that the paper improves on, with erratum 5 corrected."""
    example = Path(__file__).parents[1] / "examples" / "conformance" / "quadratic.py"
    order_moves = run_path(str(example))["order_moves"]
    start = perf_counter()
    order = order_moves(*shape)
    return perf_counter() - start, order


def eulerian(shape: Shape) -> Timed:
    """Only for a closed walk: backwards along a circuit from the free place is a safe order."""
    graph: Any = networkx.MultiDiGraph()
    graph.add_edges_from(zip(shape.target, shape.source, range(len(shape.source)), strict=True))
    free = next(v for v, places in enumerate(shape.capacity) if places > graph.in_degree(v))
    start = perf_counter()
    order = [edge for _, _, edge in networkx.eulerian_circuit(graph, free, keys=True)]
    return perf_counter() - start, order


def steps(shape: Shape) -> int:
    """Cases (I)-(III), counted."""
    machine = kernel.Kernel(
        as_array(shape.capacity), as_array(shape.source), as_array(shape.target), filled
    )
    for edge in range(len(shape.source)):
        machine.link(edge)
    return sum(case != kernel.NEXT_SEARCH for case in iter(machine.step, kernel.DONE))


def in_c(folder: Path) -> Callable[..., Timed]:
    """Compiles `limit.c` into `folder`."""
    source, built = Path(__file__).with_name("limit.c"), folder / "limit.so"
    subprocess.run(["cc", "-O2", "-shared", "-fPIC", "-o", built, source], check=True)
    library = ctypes.CDLL(str(built))
    library.order_edges.restype = ctypes.c_void_p
    library.order_edges.argtypes = [ctypes.c_int64] * 2 + [ctypes.c_void_p] * 3
    library.release.argtypes = [ctypes.c_void_p]

    def timed(shape: Shape, fresh: bool = True) -> Timed:
        arrays, n, m = [array("q", c) for c in shape], len(shape.capacity), len(shape.source)
        start = _start(fresh)
        address = library.order_edges(n, m, *(each.buffer_info()[0] for each in arrays))
        seconds = perf_counter() - start
        order = array("q", ctypes.string_at(address, 8 * m))
        library.release(address)
        return seconds, order

    return timed
