"""What one call of `plan` was asked for, and a record of what it did."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from math import inf
from time import monotonic

from reallocation_core.solve import Ordering, order_edges
from reallocation_spec.network import unit_network

from ...data.columns import Numbers
from ...errors import InputError
from .linear.unit_case import UnitCase

QUIET_SECONDS = 2.0

GRACE_SECONDS = 1.0
"""A pass in near-linear time may end so much later, since it is often all that an answer takes."""

STEPS_PER_LOOK = 32


class OutOfTimeError(Exception):
    """Unwinds a search. It never leaves the planner."""


class Job:
    def __init__(
        self,
        checked: bool = False,
        time_limit: float | None = None,
        progress: Callable[[str], None] | None = None,
    ) -> None:
        if time_limit is not None and not time_limit >= 0:
            raise InputError(f"time limit: must be 0 seconds or more, not {time_limit}")
        self.checked = checked
        self.time_limit = inf if time_limit is None else time_limit
        self.status = "no plan yet"
        self.obstacles: set[str] = set()  # why a search gave up, other than for time
        self.checked_runs: list[bool] = []  # for each run under contracts, whether it was small
        self._progress = progress
        self._started = self._reported = monotonic()
        self._deadline = self._started + self.time_limit
        self._ran_out = False
        self._steps = 0

    def order(self, unit: UnitCase) -> Ordering:
        if self.checked:
            from reallocation_core.checked import is_small

            self.checked_runs.append(is_small(unit_network(unit.places, unit.source, unit.target)))
        stuck, edges = order_edges(unit.places, unit.source, unit.target, checked=self.checked)
        return Ordering(stuck, Numbers.of(edges))

    @contextmanager
    def keeping(self, share: float, most_seconds: float = inf) -> Iterator[None]:
        """Bring the deadline forward for a block, to keep this share of the time left for later."""
        deadline = self._deadline
        if deadline < inf:
            self._deadline -= min(most_seconds, share * max(0, deadline - monotonic()))
        try:
            yield
        finally:
            self._deadline = deadline

    @contextmanager
    def on_variants(self) -> Iterator[None]:
        """Switch contracts off for a block: they are asked for only on the user's instance."""
        checked, self.checked = self.checked, False
        try:
            yield
        finally:
            self.checked = checked

    def has_time(self, doing: str, *, grace: bool = False) -> bool:
        """Return whether time is left. Call this often: it also reports progress."""
        now = monotonic()
        if self._progress is not None and now - self._reported >= QUIET_SECONDS:
            self._reported = now
            self._progress(f"{now - self._started:.0f} s: {doing}; {self.status}")
        if now < self._deadline + GRACE_SECONDS * grace:
            return True
        self._ran_out = True
        return False

    def tick(self, doing: str, *, grace: bool = False) -> None:
        if not self.has_time(doing, grace=grace):
            raise OutOfTimeError

    def step(self, doing: str) -> None:
        """`tick`, for the inner loop of a near-linear pass: with grace, and only now and then."""
        self._steps += 1
        if self._steps % STEPS_PER_LOOK == 0:
            self.tick(doing, grace=True)

    def why_unfinished(self) -> str:
        causes = [f"the time limit of {self.time_limit:g} s ran out"] if self._ran_out else []
        # Backwards, to end on the one that ends in a command.
        return "; ".join(causes + sorted(self.obstacles, reverse=True))
