"""Measure whether a program's processor time grows in proportion to the number of items.

Ten times the items take a linear program about ten times as long, and a quadratic one up to a
hundred times. Other work on the machine can only add time, so what looks slow is timed again.
"""

from collections import defaultdict
from collections.abc import Callable
from statistics import median
from typing import Literal, NamedTuple

MOST_ITEMS = 200_000
STEP = 10
"""Each size is compared with one that is this many times smaller."""

LINEAR_UP_TO, TOO_SLOW_FROM = 20, 30
"""Limits on the ratio of their times. It may exceed `STEP`, as large instances outgrow caches."""

_START_UP_ITEMS = 6
_TRIES = 3
_STOP_AT = TOO_SLOW_FROM + 2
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

    A doubt is tried once more on a somewhat larger size, where a square weighs more.
    """
    timings = _Timings(run)
    for items in (most_items // STEP**2, most_items // STEP, most_items):
        growth = timings.growth_at(items)
        if growth.ratio is not None and growth.verdict == "in doubt":
            growth = timings.growth_at(items * 5 // 2)
        if growth.ratio is None or growth.verdict == "more than linear":
            break
    return growth


class _Timings:
    def __init__(self, run: Run) -> None:
        self._run = run
        self._seconds = defaultdict[int, list[float]](list)  # of the runs that were not stopped

    def growth_at(self, items: int) -> Growth:
        """Compare `items` with the size before it, and again while that does not look linear."""
        for _ in range(_TRIES):
            growth = self._once_more(items)
            if growth.verdict == "linear":
                break
        return growth

    def _once_more(self, items: int) -> Growth:
        for size in (_START_UP_ITEMS, items // STEP):
            if (seconds := self._run(size, None)) is not None:
                self._seconds[size].append(seconds)
            if not self._seconds[size]:
                return Growth(items, None, None)
        # One lucky run of the smaller size must not make the larger one look slow.
        start_up = min(self._seconds[_START_UP_ITEMS])
        smaller = median(self._seconds[items // STEP])
        before = max(smaller - start_up, _NOISE_SECONDS, _NOISE_OF_START_UP * start_up)
        enough = start_up + _STOP_AT * before
        seconds = self._run(items, enough)
        if seconds is not None and seconds < enough:
            self._seconds[items].append(seconds)
        if self._seconds[items]:
            return Growth(items, before, max(0, min(self._seconds[items]) - start_up))
        if seconds is None:
            return Growth(items, before, None)
        return Growth(items, before, seconds - start_up, stopped=True)
