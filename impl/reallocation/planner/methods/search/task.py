"""A problem for the search, and what is known so far about its shortest plan.

Every plan delivers each item once, so plans differ only in their other moves, the *parkings*.
"""

from collections.abc import Iterable, Sequence
from itertools import count

from reallocation_spec.network import Plan

from ..problem import Problem

NEVER = 2**80
"""The parkings of no plan at all: more than any `max_moves`."""


class Task:
    """The best `plan` found, and the `fewest` parkings that any plan can have.

    Searches only ever tighten these two bounds, so they hold whenever a search is cut short.
    """

    def __init__(
        self, problem: Problem, allowed: int = NEVER - 1, *, once_is_enough: bool = False
    ) -> None:
        self.problem = problem
        self.allowed = allowed  # plans with more parkings are of no use
        self.once_is_enough = once_is_enough  # no shortest plan needs an item to park twice
        self.plan: Plan | None = None
        self.fewest = 0
        self.found_by: tuple[str, ...] = ()
        self.bounded_by: tuple[str, ...] = ()
        self.deadlocks: Sequence[tuple[int, ...]] = ()  # disjoint ones, for direct moves
        self.spent: set[object] = set()  # the methods that more effort would not help
        self.seeds = count()

    @property
    def parkings(self) -> int:
        return NEVER if self.plan is None else len(self.plan) - len(self.problem.source)

    @property
    def ceiling(self) -> int:
        """The most parkings of a plan that is still worth finding."""
        return min(self.allowed, self.parkings - 1)

    @property
    def closed(self) -> bool:
        return self.fewest > self.ceiling

    def offer(self, plan: Plan | None, methods: Iterable[str]) -> None:
        if plan is not None and (self.plan is None or len(plan) < len(self.plan)):
            self.plan, self.found_by = plan, tuple(dict.fromkeys(methods))

    def at_least(self, parkings: int, methods: Iterable[str]) -> None:
        if parkings > self.fewest:
            self.fewest, self.bounded_by = parkings, tuple(dict.fromkeys(methods))
