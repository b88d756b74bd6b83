"""`conform --scale`: run a command on large instances, judge each answer, and measure growth."""

import json
from collections import Counter
from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import NamedTuple

from ..files.api import loads
from ..instance import Instance
from .cases import SIZE_LIMITS, Case
from .engine import Trial
from .growth import Growth, measure
from .judge import Failure, judge
from .large import SHAPES, LargeShape
from .protocol import ask

_MOST_WAITING = 20
"""A run that takes this many times its processor time is starved, or works elsewhere."""


class Options(NamedTuple):
    command: Sequence[str]
    timeout: float
    trace: bool
    allow_unknown: bool


class Measurement(NamedTuple):
    """`untimed` says why a run gave no timing, if one did not."""

    shape: LargeShape
    growth: Growth
    untimed: str = ""


class _WrongReplyError(Exception):
    def __init__(self, trial: Trial) -> None:
        self.trial = trial


def at_scale(
    options: Options, progress: Callable[[str], None]
) -> tuple[list[Measurement], Trial | None]:
    """Measure each shape in turn. A trial that fails ends the run, and is returned too."""
    measurements: list[Measurement] = []
    for shape in SHAPES:
        runs = _Runs(options, shape, progress)
        try:
            measurements.append(Measurement(shape, measure(runs.timed), runs.untimed))
        except _WrongReplyError as error:
            return measurements, error.trial
    return measurements, None


def large_instance(shape: LargeShape, items: int) -> Instance:
    network = shape.network(items)
    warehouses = [{"id": f"W{v}", "capacity": room} for v, room in enumerate(network.capacity)]
    routes = enumerate(zip(network.source, network.target, strict=True))
    rows = [{"id": f"i{e}", "from": f"W{home}", "to": f"W{there}"} for e, (home, there) in routes]
    return loads(json.dumps({"warehouses": warehouses, "items": rows}))


class _Runs:
    """The runs of the command on one shape."""

    def __init__(self, options: Options, shape: LargeShape, progress: Callable[[str], None]):
        self._options, self._shape, self._progress = options, shape, progress
        self._instance = cache(partial(large_instance, shape))
        self._hangs = Counter[int]()
        self._elapsed = self._spent = 0.1  # so that the shortest runs do not decide their ratio
        self.untimed = ""

    def timed(self, items: int, enough: float | None) -> float | None:
        """Run and judge one size: a `growth.Run`. Raises `_WrongReplyError`."""
        command, timeout, trace, allow_unknown = self._options
        self._progress(f"{self._shape.name} of {items:,} items")
        instance = self._instance(items)
        reply = ask(command, timeout, instance, trace=trace, enough=enough)
        judgement = judge(instance, reply.answer, allow_unknown=allow_unknown)
        if isinstance(judgement, Failure):
            if judgement.fault == "hang" and enough and reply.seconds >= enough:
                return reply.seconds  # we stopped it
            if judgement.fault == "hang" and not self._is_to_blame_for_timeout(items, enough):
                self.untimed = f"it did not end within {timeout:g} s; raise --timeout"
                return None
            catches = f"{SIZE_LIMITS} The shape is {self._shape.description}."
            resized = partial(large_instance, self._shape)
            case = Case("scale", self._shape.name, instance, catches, resized=resized)
            raise _WrongReplyError(Trial(case, judgement, reply))
        self._elapsed += reply.elapsed
        self._spent += reply.seconds
        if judgement != "right":
            self.untimed = "the answer is unknown, or could not be judged"
        elif reply.elapsed > 2 + _MOST_WAITING * reply.seconds:
            self.untimed = "it mostly waited, for the machine or for a process that is not its own"
        else:
            return reply.seconds
        return None

    def _is_to_blame_for_timeout(self, items: int, enough: float | None) -> bool:
        """Return whether this size has now timed out twice, though there was ample time.

        `enough` is over three times what linear growth needs. A busy machine stretches that.
        """
        stretch = max(1, self._elapsed / self._spent)
        self._hangs[items] += self._options.timeout >= (enough or 0) * stretch
        return self._hangs[items] > 1
