"""Work spread over the machine's cores, in fresh processes, with a progress bar."""

import multiprocessing
import os
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

import click

Task = TypeVar("Task")
Result = TypeVar("Result")

PATIENCE = 1800
"""Seconds to wait for one result. It only guards against a worker that has hung or died."""


def spread(label: str, work: Callable[[Task], Result], tasks: Sequence[Task]) -> Iterator[Result]:
    """The results, in order. Raises `TimeoutError` if one never comes."""
    if not tasks:
        return
    context = multiprocessing.get_context("spawn")
    count = min(os.cpu_count() or 1, len(tasks), 16)
    with (
        context.Pool(count, signal.signal, (signal.SIGINT, signal.SIG_IGN)) as pool,
        click.progressbar(tasks, label=label, file=sys.stderr, show_pos=True) as bar,
    ):
        results = pool.imap(work, tasks)
        for _ in bar:
            try:
                yield results.next(PATIENCE)
            except multiprocessing.TimeoutError:
                raise TimeoutError(f"no result within {PATIENCE} s") from None
