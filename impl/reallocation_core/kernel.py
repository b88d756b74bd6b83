"""Miwa and Ito's search: the one copy that is read, checked, proved and compiled.

It takes unit sizes, no loops and the Vacancy Rule. Walk forward along unscanned edges; when
that ends at a free place, move the last item walked and step back; when it ends at a full
warehouse, the walk is a cycle, so turn it until it ends somewhere better.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

SCAN: Final = 1  # case (I)
MOVE: Final = 2  # case (II)
ROTATE: Final = 3  # case (III), one edge of it
NEXT_SEARCH: Final = 4  # case (IV)
STUCK: Final = 5  # no plan exists: the edges of P are the certificate
DONE: Final = 6  # `order` is the plan


class Kernel:
    def __init__(
        self,
        capacity: vec[i64],
        source: vec[i64],
        target: vec[i64],
        filled: Callable[[int, int], vec[i64]],
    ) -> None:
        """`filled(length, value)` makes an array. `capacity` is used up: it becomes `free`."""
        self.source = source
        self.target = target
        self.free = capacity
        self.first = filled(len(capacity), -1)  # a vertex's next unscanned edge; -1: finished
        self.next = filled(len(source), -1)  # the edge to scan after this one
        self.path = filled(2 * len(source), -1)  # P is path[lo:hi]
        self.lo: i64 = len(source)
        self.mid: i64 = len(source)  # path[lo:mid] was carried to the front by case (III)
        self.hi: i64 = len(source)
        self.order = filled(len(source), -1)  # the moves so far are order[:done]
        self.done: i64 = 0
        self.root: i64 = 0  # where this search began
        self.pointer: i64 = 0

    def link(self, edge: i64) -> None:
        """Put one item in its warehouse."""
        home = self.source[edge]
        self.next[edge] = self.first[home]
        self.first[home] = edge
        self.free[home] -= 1

    def step(self) -> i64:
        """Apply one rule, and say which."""
        if self.root == len(self.first):
            return DONE
        here = self.pointer
        edge = self.first[here]
        if edge >= 0:  # (I) unfinished: walk along an unscanned edge
            self.first[here] = self.next[edge]
            self.path[self.hi] = edge
            self.hi += 1
            self.pointer = self.target[edge]
            return SCAN
        if self.lo == self.hi:  # (IV) finished, and P is empty: search from the next vertex
            self.root += 1
            self.pointer = self.root
            return NEXT_SEARCH
        edge = self.path[self.hi - 1]
        if self.free[here] > 0:  # (II) finished, with a free place: move the last edge of P
            self.pointer = self.source[edge]
            self.free[here] -= 1
            self.free[self.pointer] += 1
            self.order[self.done] = edge
            self.done += 1
            self.hi -= 1
            self.mid = min(self.mid, self.hi)
            return MOVE
        if self.mid < self.hi:  # (III) finished and full: P is a cycle, so turn it by one edge
            self.hi -= 1
            self.lo -= 1
            self.path[self.lo] = edge
            self.pointer = self.source[edge]
            return ROTATE
        return STUCK  # a whole turn found neither an unscanned edge nor a free place


def run(kernel: Kernel) -> i64:
    """The whole algorithm. Returns DONE or STUCK."""
    for edge in range(len(kernel.source)):
        kernel.link(edge)
    case = kernel.step()
    while case <= NEXT_SEARCH:
        case = kernel.step()
    return case
