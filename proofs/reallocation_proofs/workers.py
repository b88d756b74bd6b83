"""Work spread over the machine's cores, in fresh processes, with a progress bar."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, ProcessPoolExecutor, wait
from typing import TypeVar

import click

Task = TypeVar("Task")
Result = TypeVar("Result")

PATIENCE = 1800
"""Seconds to wait for one result. It only guards against a worker that hangs."""


class WorkerError(Exception):
    """A result will never come."""


def spread(label: str, work: Callable[[Task], Result], tasks: Sequence[Task]) -> list[Result]:
    """The results, in order. Raises `WorkerError` as soon as a worker dies."""
    results = dict(as_finished(label, work, tasks))
    return [results[index] for index in range(len(tasks))]


def as_finished(
    label: str, work: Callable[[Task], Result], tasks: Sequence[Task]
) -> Generator[tuple[int, Result], None, None]:
    """Each result as soon as it is known, with the index of its task."""
    if not tasks:
        return
    others = set(multiprocessing.active_children())
    count = min(os.cpu_count() or 1, len(tasks), 16)
    pool = ProcessPoolExecutor(count, multiprocessing.get_context("spawn"), _start_worker)
    try:
        futures = {pool.submit(work, task): index for index, task in enumerate(tasks)}
        # The pool looks which workers to watch just before it starts a new one, so it would miss
        # the death of the last. One more task, which does nothing, makes it look again.
        pool.submit(int)
        with click.progressbar(tasks, label=label, file=sys.stderr, show_pos=True) as bar:
            for _ in bar:
                finished = wait(futures, PATIENCE, FIRST_COMPLETED).done
                if not finished:
                    raise WorkerError(f"a worker process gave no result within {PATIENCE} s")
                future = finished.pop()
                yield futures.pop(future), future.result()
    except BrokenExecutor:
        raise WorkerError("a worker process died; it may have run out of memory") from None
    finally:
        # The pool would wait for tasks under way, even after Ctrl-C.
        for worker in set(multiprocessing.active_children()) - others:
            worker.terminate()
        pool.shutdown()


def _start_worker() -> None:
    """A worker leaves Ctrl-C to its parent, and does not outlive it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
