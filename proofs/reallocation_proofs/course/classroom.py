"""Grades many folders at once, with a process for each core.

A worker takes one folder after another, and so compiles Coq's library only once. Unlike in a
pool of `concurrent.futures`, a worker that dies takes only its own folder with it.
"""

import multiprocessing
import os
import signal
from collections import deque
from collections.abc import Generator, Sequence
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from pathlib import Path

from reallocation.conformance.process import unwind_when_terminated

from .exercise import Exercise, Grade, Grades
from .folder import exercises_in, grades

_NO_COURSE = Grade("left out", "The folder holds no course.")
_DIED = Grade("left out", "The process that graded this folder died. Grade it alone to see why.")


def grade_all(
    folders: Sequence[Path], wanted: Sequence[Exercise], seconds: float | None
) -> Generator[tuple[Path, Grades], None, None]:
    """Yield each folder with its grades, as soon as they are ready."""
    context, waiting, workers = multiprocessing.get_context("spawn"), deque(folders), []
    idle: list[Connection] = []
    busy: dict[Connection, Path] = {}
    try:
        while waiting or busy:
            while waiting and len(busy) < _cores():
                if not idle:
                    ours, theirs = context.Pipe()
                    workers.append(context.Process(target=_work, args=(theirs, wanted, seconds)))
                    workers[-1].start()
                    theirs.close()
                    idle.append(ours)
                busy[pipe := idle.pop()] = folder = waiting.popleft()
                with suppress(OSError):  # if the worker has died, `recv` will say so
                    pipe.send(folder)
            ready = wait(list(busy))
            for pipe in [each for each in busy if each in ready]:
                try:
                    graded = pipe.recv()
                    idle.append(pipe)
                except (EOFError, OSError):
                    graded = dict.fromkeys(wanted, _DIED)
                yield busy.pop(pipe), graded
    finally:
        for worker in workers:
            worker.terminate()
        for worker in workers:
            worker.join()


def _cores() -> int:
    allowed = getattr(os, "sched_getaffinity", None)
    return len(allowed(0)) if allowed else os.cpu_count() or 1


def _work(pipe: Connection, wanted: Sequence[Exercise], seconds: float | None) -> None:
    """Grade each folder that comes. Ctrl-C is left to the parent, which then terminates us."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    unwind_when_terminated()
    with suppress(EOFError, ConnectionError, KeyboardInterrupt):
        while True:
            if exercises_in(folder := pipe.recv()):
                pipe.send(dict(grades(folder, wanted, seconds)))
            else:
                pipe.send(dict.fromkeys(wanted, _NO_COURSE))
