"""The commonest trap for a guess: it takes the last room that two items need to trade places."""

from collections import defaultdict
from collections.abc import Set
from itertools import islice, product

from ..problem import Problem, fits, give, room_left, take

MOST_WATCHED = 32
"""Swaps at one warehouse. Every guess there looks at each."""


class Swaps:
    """Pairs of waiting edges that run opposite ways. `waiting` shrinks as the caller moves them."""

    def __init__(self, problem: Problem, waiting: Set[int]) -> None:
        self._problem, self._waiting = problem, waiting
        self._at: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)  # coming, going
        along: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
        for edge in sorted(waiting):
            along[problem.source[edge], problem.target[edge]].append(edge)
        for (other, vertex), coming in along.items():
            if going := along.get((vertex, other)):
                pairs = self._at[vertex]
                pairs += islice(product(coming, going), MOST_WATCHED - len(pairs))
        self._room = room_left(problem.capacity, (), ())  # beside what has come to stay

    def deliver(self, edge: int) -> None:
        take(self._room, self._problem.needs[edge], self._problem.target[edge])

    def shut_by(self, edge: int) -> tuple[int, ...]:
        """Find two edges that would be a deadlock if this one arrived now, and are none yet."""
        needs, vertex = self._problem.needs[edge], self._problem.target[edge]
        for coming, going in self._at.get(vertex, ()):
            is_open = coming in self._waiting and going in self._waiting and coming != edge
            if is_open and not self._fits_beside(going, coming):
                before = self._fits_beside(coming, going)
                take(self._room, needs, vertex)
                after = self._fits_beside(coming, going)
                give(self._room, needs, vertex)
                if before and not after:
                    return coming, going
        return ()

    def _fits_beside(self, edge: int, other: int) -> bool:
        needs, vertex = self._problem.needs, self._problem.target[edge]
        take(self._room, needs[other], vertex)
        result = fits(self._room, needs[edge], vertex)
        give(self._room, needs[other], vertex)
        return result
