"""Runs a student's Python, in a process that the grader can stop.

As a program it runs or times the algorithm of part 1: networks on standard input, and a line of
JSON for each run on standard output. It imports nothing of ours, since it is started without the
installed packages, so that a student cannot call our kernel instead of writing one.
"""

import gc
import json
import os
import runpy
import signal
import sys
import time
import traceback
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from functools import cache
from itertools import islice
from pathlib import Path
from string import ascii_lowercase, ascii_uppercase
from typing import Any, NamedTuple

WATCHED = "--watched"
"""The argument that switches `watchdog` on."""

BUSY_SECONDS, IDLE_SECONDS = 2, 10

_STEPS = (
    'Yield ("search", warehouse), ("I", item), ("II", item), ("III", item), ("IV", None) '
    'or ("stuck", None).'
)


class Named(NamedTuple):
    """A network as the student's function gets it."""

    capacity: dict[str, int]
    source: dict[str, str]
    target: dict[str, str]

    def is_small(self) -> bool:
        return max(len(self.capacity), len(self.source)) <= len(ascii_lowercase)

    def __str__(self) -> str:
        if not self.is_small():
            return f"The network has {len(self.source):,} items."
        return f"To try it: show({self.capacity}, {self.source}, {self.target})"


def serve(work: Callable[[Any], dict[str, Any]]) -> None:
    """Print what `work` makes of each task on standard input, up to a crash. Mute the student."""
    for task in json.load(sys.stdin):
        with (
            open(os.devnull, "w", encoding="utf-8") as nowhere,
            redirect_stdout(nowhere),
            redirect_stderr(nowhere),
        ):
            reply = work(task)
        print(json.dumps(reply), flush=True)
        if "crash" in reply:
            return


@contextmanager
def watchdog() -> Iterator[None]:
    """End this process if the block takes `BUSY_SECONDS` of processor time, or `IDLE_SECONDS`.

    A right program needs milliseconds, so an endless loop need not use up the exercise's time.
    """
    if sys.platform == "win32" or WATCHED not in sys.argv:
        yield
        return
    signal.setitimer(signal.ITIMER_PROF, BUSY_SECONDS)
    signal.alarm(IDLE_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.alarm(0)


@cache
def load(file: Path, name: str) -> Any:
    """Run the file, and give its function of this name. It may import the files beside it."""
    sys.path.append(str(file.parent))
    defined = runpy.run_path(str(file))
    if name not in defined:
        raise NameError(f"there is no function {name}; keep the name that the starter gave it")
    return defined[name]


def crash(file: Path, error: BaseException) -> str:
    """Describe an exception, with the last line of the student's file that it came through."""
    frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename == str(file)]
    where = f", line {frames[-1].lineno}" if frames else ""
    return f"{file.name}{where}: {type(error).__name__}: {error}"[:500]


def named(capacity: Sequence[int], source: Sequence[int], target: Sequence[int]) -> Named:
    """Name a network's warehouses A, B, ... and its items a, b, ..., or else A0, A1 and a0, a1."""

    def names(count: int, letters: str) -> Sequence[str]:
        few = count <= len(letters)
        return letters[:count] if few else [f"{letters[0]}{i}" for i in range(count)]

    warehouses, items = names(len(capacity), ascii_uppercase), names(len(source), ascii_lowercase)
    return Named(
        dict(zip(warehouses, capacity, strict=True)),
        {item: warehouses[v] for item, v in zip(items, source, strict=True)},
        {item: warehouses[v] for item, v in zip(items, target, strict=True)},
    )


@watchdog()
def _run(file: Path, network: Named) -> dict[str, object]:
    trace: list[dict[str, str]] = []
    try:
        for step in _steps(load(file, "steps"), network):
            match step:
                case ("IV" | "stuck" as rule, None):
                    trace.append({"rule": rule})
                    if rule == "stuck":
                        break
                case ("search", str(warehouse)):
                    trace.append({"rule": "search", "warehouse": warehouse})
                case ("I" | "II" | "III" as rule, str(item)):
                    trace.append({"rule": rule, "item": item})
                case _:
                    raise TypeError(f"{step!r:.80} is no step. {_STEPS}")
    except (Exception, SystemExit) as error:
        return {"trace": trace, "crash": crash(file, error)}
    return {"trace": trace}


def _timed(file: Path, network: Named, enough: float) -> dict[str, object]:
    """Measure a run's processor time and count its moves. Stop after `enough` seconds, unless 0."""
    gc.disable()  # its pauses come at sizes of their own, and are no part of the algorithm
    try:
        steps = load(file, "steps")
        if sys.platform != "win32":
            signal.signal(signal.SIGPROF, signal.default_int_handler)
            signal.setitimer(signal.ITIMER_PROF, enough)
        start = time.process_time()
        moves = sum(rule == "II" for rule, _ in _steps(steps, network))
        return {"seconds": time.process_time() - start, "moves": moves}
    except KeyboardInterrupt:
        return {"seconds": enough}
    except (Exception, SystemExit) as error:
        return {"crash": crash(file, error)}
    finally:
        if sys.platform != "win32":
            signal.setitimer(signal.ITIMER_PROF, 0)


def _steps(steps: Callable[..., Any], network: Named) -> Iterator[Any]:
    """A right run has at most five steps an item, so a longer one is cut off just after that."""
    most = 5 * len(network.source) + 1
    return islice(steps(*network) or (), most)


if __name__ == "__main__":
    match sys.argv[1:]:
        case [path, "--timed", enough, *_]:
            serve(lambda numbers: _timed(Path(path), named(*numbers), float(enough)))
        case [path, *_]:
            serve(lambda numbers: _run(Path(path), named(*numbers)))
