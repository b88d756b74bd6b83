"""A run of the kernel, with the ghost state that the contracts and the proof speak of.

The ghost only watches: it reads the kernel and never writes to it. Its `place` changes by the
spec's Move and by nothing else, and `history` lists those Moves.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from reallocation_spec.network import Network, move

from .kernel import MOVE, NEXT_SEARCH, ROTATE, SCAN
from .source import Array, Filled, Machine, MachineType

__all__ = [
    "MOVED",
    "ON_PATH",
    "UNSCANNED",
    "Array",
    "Filled",
    "Machine",
    "MachineType",
    "Run",
    "Step",
]

UNSCANNED, ON_PATH, MOVED = 0, 1, 2


class Step(NamedTuple):
    """The case that the kernel reported, the edge it took (or -1), and how things stood before."""

    case: int
    edge: int
    status: int
    start: int
    pointer: int
    measure: int


class Run:
    def __init__(
        self,
        network: Network,
        kernel: MachineType,
        filled: Filled,
        copy: Callable[[Sequence[int]], Array],
    ) -> None:
        n, m = network.vertex_count, len(network.source)
        self.network = network
        self.kernel = kernel(copy(network.capacity), network.source, network.target, filled)
        self.linked = 0  # edges set up so far
        self.place = copy(network.source)
        self.load = filled(n, 0)
        self.history = filled(m, -1)  # the edges moved so far are history[:moves]
        self.moves = 0
        self.steps = 0  # cases (I)-(III) so far
        self.searches = 0  # cases (IV) so far
        self.status = filled(m, UNSCANNED)
        self.unscanned = m
        self.position = filled(m, -1)  # where in `path` an edge of P is
        self.received = filled(n, 0)  # 1 once an item has arrived
        self.moved = False  # whether this search has moved anything
        self.hole = 0  # where in `path` P last left a vertex with free space
        self.last_exit = filled(n, -1)  # the edge by which P last left a vertex

    def start(self) -> int:
        """The vertex where P begins."""
        k = self.kernel
        return self.network.source[k.path[k.lo]] if k.lo < k.hi else k.pointer

    def measure(self) -> int:
        """The steps that each edge may still take: scan, rotate, move."""
        k = self.kernel
        return 3 * self.unscanned + 2 * (k.hi - k.mid) + (k.mid - k.lo)

    def link(self) -> None:
        self.kernel.link(self.linked)
        self.load[self.network.source[self.linked]] += 1
        self.linked += 1

    def step(self) -> Step:
        k = self.kernel
        before = self.start(), k.pointer, self.measure()
        case = k.step()
        if case == NEXT_SEARCH:
            self.searches += 1
            self.moved = False
        if case not in (SCAN, MOVE, ROTATE):
            return Step(case, -1, -1, *before)
        self.steps += 1
        edge = k.order[self.moves] if case == MOVE else k.path[k.hi - 1 if case == SCAN else k.lo]
        step = Step(case, edge, self.status[edge], *before)
        if case == SCAN:
            self._scanned(edge)
        elif case == MOVE:
            self._moved(edge)
        else:
            self.position[edge] = k.lo
        return step

    def _scanned(self, edge: int) -> None:
        k, home = self.kernel, self.network.source[edge]
        self.status[edge] = ON_PATH
        self.unscanned -= 1
        self.position[edge] = k.hi - 1
        self.last_exit[home] = edge
        if k.free[home] > 0:
            self.hole = k.hi - 1

    def _moved(self, edge: int) -> None:
        there = self.network.target[edge]
        self.load[self.place[edge]] -= 1
        self.load[there] += 1
        move(self.place, edge, there)
        self.history[self.moves] = edge
        self.moves += 1
        self.status[edge] = MOVED
        self.received[there] = 1
        self.moved = True
