"""Starts a process that `student_code.serve`s, and collects its replies."""

import json
import signal
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from reallocation.conformance.process import run_once
from reallocation_spec.network import Network

from . import student_code
from .exercise import SECONDS
from .student_code import BUSY_SECONDS, IDLE_SECONDS, WATCHED

ALGORITHM_RUNNER = ("-I", "-S", student_code.__file__)
"""Python's arguments to run part 1, with no installed package."""

_MOST_BYTES = 64 * 2**20


class Replies(NamedTuple):
    """One reply for each task that was finished. `stop` says what became of the next task."""

    replies: list[Any]
    stop: str


def as_tasks(networks: Sequence[Network]) -> str:
    return json.dumps([(each.capacity, each.source, each.target) for each in networks])


def ask(arguments: Sequence[str], tasks: str, limit: float | None) -> Replies:
    """Run Python with these arguments, and end it and all that it starts after `limit` seconds.

    `tasks` is a list, as JSON. With no limit it has `SECONDS`, or less if its watchdog ends it.
    """
    command = [sys.executable, "-B", *arguments, *([] if limit else [WATCHED])]
    seconds = limit or SECONDS
    ending, printed, errors = run_once(command, tasks.encode(), seconds, _MOST_BYTES)
    replies = []
    for line in printed.splitlines():
        with suppress(ValueError):  # a line was cut short, or is a subprocess's own
            replies += [reply] if isinstance(reply := json.loads(line), dict) else []
    waited: dict[object, float] = {"too slow": seconds}
    if sys.platform != "win32":
        waited |= {-signal.SIGPROF: BUSY_SECONDS, -signal.SIGALRM: IDLE_SECONDS}
    if after := waited.get(ending):
        return Replies(replies, f"was stopped after {after:g} s. It loops for ever, or is slow.")
    if ending == "too much output":
        return Replies(replies, "printed without end, and was stopped.")
    last_words = errors.decode(errors="replace").strip().rpartition("\n")[2][:300]
    return Replies(replies, f"ended Python, with exit code {ending}. {last_words}".strip())
