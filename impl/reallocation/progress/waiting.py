"""Moves that wait for limits: find the earliest that none of its limits holds back.

A waiting list for each limit can take quadratic time: moves that count on two limits, which are
full in turn, go from one list to the other and back. So the lists form a tree. A move's limits,
the most shared first, are its path from the root. A full limit sets aside a whole branch at once.
Reopening a limit costs a little for each of its branches, and without `per_group` it has just one.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from heapq import heappop, heappush

Limit = tuple[str, int]
"""A field of `Parallel`, and the warehouse or group that it is of."""


@dataclass(eq=False, slots=True)
class _Branch:
    """The moves whose paths begin alike. `limit` is the last that they all share."""

    limit: Limit
    parent: "_Branch | None"
    children: "dict[Limit, _Branch]" = field(default_factory=dict)
    heap: "list[tuple[int, _Branch | None]]" = field(default_factory=list)
    """The steps whose paths end here, and the earliest step of each child that is not set aside.

    An entry for a child may be out of date. It is dropped when it comes to the top.
    """


class Waiting:
    """A priority queue of steps, which passes over those that count on a full limit."""

    def __init__(self, is_full: Callable[[Limit], bool]) -> None:
        self._is_full = is_full
        self._root = _Branch(("", 0), None)
        self._set_aside: defaultdict[Limit, dict[_Branch, None]] = defaultdict(dict)
        self.steps: set[int] = set()

    def add(self, step: int, path: Iterable[Limit]) -> None:
        branch = self._root
        for limit in path:
            if limit not in branch.children:
                branch.children[limit] = _Branch(limit, branch)
            branch = branch.children[limit]
        self.steps.add(step)
        heappush(branch.heap, (step, None))
        _tell_ancestors(branch)

    def reopen(self, limit: Limit) -> None:
        """Take note that a limit has room again."""
        for branch in self._set_aside.pop(limit, ()):
            _tell_ancestors(branch)

    def pop(self) -> int | None:
        """Remove and return the earliest step that counts on no full limit, if there is one."""
        while self._root.heap:
            branch = self._root
            step, child = heappop(branch.heap)
            while child and child.heap and child.heap[0][0] == step:
                if self._is_full(child.limit):
                    self._set_aside[child.limit][child] = None
                    break
                branch = child
                step, child = heappop(branch.heap)
            _tell_ancestors(branch)
            if not child:
                self.steps.remove(step)
                return step
        return None


def _tell_ancestors(branch: _Branch) -> None:
    """Enter the earliest step of a branch in its parent's heap, and so on up to the root."""
    while branch.parent:
        if branch.heap:
            heappush(branch.parent.heap, (branch.heap[0][0], branch))
        branch = branch.parent
