"""Condition (a) of Theorem 1: will everything fit at the end? It is asked before the kernel runs.

Every item has size 1. That everything fits at the start is part of Definition 3. Like the kernel,
this file is printed for Coq, proved and compiled.
"""

from __future__ import annotations

from collections.abc import Callable

from librt.vecs import vec
from mypy_extensions import i64


class Warehouses:
    def __init__(self, capacity: tuple[int, ...], filled: Callable[[int, int], vec[i64]]) -> None:
        """Empty warehouses. `filled(length, value)` makes an array."""
        self.capacity = capacity
        self.load = filled(len(capacity), 0)


def can_hold(warehouses: Warehouses, target: vec[i64]) -> bool:
    """Put each item at its target, and say whether every warehouse is within its capacity."""
    for vertex in target:
        warehouses.load[vertex] += 1
    for vertex in range(len(warehouses.capacity)):
        load: int = warehouses.load[vertex]  # a capacity may not fit in 64 bits
        if load > warehouses.capacity[vertex]:
            return False
    return True
