"""Measure whether a program's processor time grows in proportion to the number of items.

Ten times the items take a linear program about ten times as long, and a quadratic one up to a
hundred times. Other work on the machine can only add time, so the least of several timings counts.
"""

from collections import defaultdict
from collections.abc import Callable
from typing import Literal, NamedTuple

MOST_ITEMS = 200_000
STEP = 10
"""Each size is compared with one that is this many times smaller."""

LINEAR_UP_TO, TOO_SLOW_FROM = 20, 30
"""Limits on the ratio of their times. It may exceed `STEP`, as large instances outgrow caches."""

_START_UP_ITEMS = 6
_TRIES = 3
_NOISE_SECONDS, _NOISE_OF_START_UP = 0.025, 0.2

Verdict = Literal["linear", "more than linear", "in doubt"]

Run = Callable[[int, float | None], float | None]
"""`run(items, enough)` runs the program on so many items, and returns its processor seconds.

It may stop a program that has spent `enough` seconds, since more would not change the verdict.
It returns None if the run could not be timed.
"""


class Growth(NamedTuple):
    """The times on `items // STEP` and on `items`, less start-up. None if there is no timing.

    A time that is too short to measure is raised to the noise. `stopped` says that the program was
    stopped on `items`, so that it would have taken longer than `seconds`.
    """

    items: int
    seconds_before: float | None
    seconds: float | None
    stopped: bool = False

    @property
    def ratio(self) -> float | None:
        if self.seconds is None or self.seconds_before is None:
            return None
        return self.seconds / self.seconds_before

    @property
    def verdict(self) -> Verdict:
        if self.ratio is None or LINEAR_UP_TO < self.ratio < TOO_SLOW_FROM:
            return "in doubt"
        return "linear" if self.ratio <= LINEAR_UP_TO else "more than linear"


def measure(run: Run, most_items: int = MOST_ITEMS) -> Growth:
    """Time sizes that grow tenfold up to `most_items`, and stop at one that is plainly too slow.

    A doubt at the end is tried once more on a larger size, where a square weighs more.
    """
    timings = _Timings(run)
    for items in (most_items // STEP**2, most_items // STEP, most_items):
        growth = timings.growth_at(items)
        if growth.ratio is None or growth.verdict == "more than linear":
            return growth
    return timings.growth_at(most_items * 5 // 2) if growth.verdict == "in doubt" else growth


class _Timings:
    def __init__(self, run: Run) -> None:
        self._run = run
        self._seconds = defaultdict[int, list[float]](list)

    def growth_at(self, items: int) -> Growth:
        """Compare `items` with the size before it, and again while that does not look linear."""
        for _ in range(_TRIES):
            growth = self._once_more(items)
            if growth.verdict == "linear":
                break
        return growth

    def _once_more(self, items: int) -> Growth:
        start_up = self._least(_START_UP_ITEMS)
        smaller = None if start_up is None else self._least(items // STEP)
        if start_up is None or smaller is None:
            return Growth(items, None, None)
        before = max(smaller - start_up, _NOISE_SECONDS, _NOISE_OF_START_UP * start_up)
        enough = start_up + (TOO_SLOW_FROM + STEP) * before
        larger = self._least(items, enough)
        if larger is None:
            return Growth(items, before, None)
        return Growth(items, before, max(0, larger - start_up), stopped=larger >= enough)

    def _least(self, items: int, enough: float | None = None) -> float | None:
        """Run this size again, and return its least time so far."""
        if (seconds := self._run(items, enough)) is not None:
            self._seconds[items].append(seconds)
        return min(self._seconds[items], default=None)
