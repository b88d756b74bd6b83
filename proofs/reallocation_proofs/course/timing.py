"""Exercise 1.4: times a student's algorithm, with the measure of `realloc conform --scale`."""

from functools import cache, partial
from pathlib import Path

from reallocation.conformance.growth import STEP, measure
from reallocation.conformance.large import LargeShape

from .children import ALGORITHM_RUNNER, as_tasks, ask

MOST_ITEMS = 100_000
SOLUTION = Path(__file__).with_name("assets") / "algorithm_solved.py"


class _RunError(Exception):
    """A timed run went wrong. The message is for the student."""


def fault(file: Path, seconds: float | None, shape: LargeShape) -> str | None:
    """Say what is wrong if the program fails on this shape, or is plainly more than linear.

    Dictionaries of names outgrow the processor's caches, the more so on a busy machine. So a ratio
    that is in doubt passes, and so does a program that is at least half as fast as our solution.
    """
    run = partial(_time, file, seconds, shape)
    try:
        growth = measure(run, MOST_ITEMS)
        if growth.verdict != "more than linear":
            return None
        allowed = 2 * _time(SOLUTION, None, shape, growth.items, None)
        if run(growth.items, allowed) < allowed:
            return None
    except _RunError as error:
        return str(error)
    times = f"{'over ' * growth.stopped}{growth.ratio:.0f} times as long"
    return f"A network of {growth.items:,} items takes {times} as one of {growth.items // STEP:,}."


def _time(
    file: Path, seconds: float | None, shape: LargeShape, items: int, enough: float | None
) -> float:
    """Return the program's processor seconds. Raises `_RunError` if it fails or leaves an item."""
    count, tasks = _network(shape, items)
    runs, stop = ask([*ALGORITHM_RUNNER, str(file), "--timed", str(enough or 0)], tasks, seconds)
    if not runs:
        failure = stop
    elif "crash" in runs[0]:
        failure = f"fails: {runs[0]['crash']}"
    elif (moves := runs[0].get("moves", count)) != count:  # a run that was stopped has no count
        failure = f"makes {moves:,} moves."
    else:
        return float(runs[0]["seconds"])
    raise _RunError(f"On a network of {count:,} items, your program {failure}")


@cache
def _network(shape: LargeShape, items: int) -> tuple[int, str]:
    """Return a network's exact number of items, and its JSON, which a whole class can share."""
    network = shape.network(items)
    return len(network.source), as_tasks([network])
