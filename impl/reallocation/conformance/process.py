"""Run a command once, within limits, and end every process that it started."""

import ctypes
import os
import signal
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, Literal, NamedTuple

from ..data.text.quoting import quoted
from ..errors import InputError

if sys.platform != "win32":
    import resource

_POLL_SECONDS = 0.002
_PR_SET_CHILD_SUBREAPER = 36

Ending = int | Literal["too slow", "too much output"]
"""An exit code, negative for a signal, or the limit at which the command was stopped."""


class Finished(NamedTuple):
    ending: Ending
    stdout: bytes
    stderr: bytes


def run_once(
    command: Sequence[str],
    given: bytes,
    seconds: float,
    most_bytes: int,
    enough: float | None = None,
) -> Finished:
    """Run the command with `given` on its standard input, for at most `seconds`.

    `most_bytes` limits standard output and standard error together. On Linux, the command is also
    "too slow" once it has spent `enough` seconds of processor time.
    """
    try:
        # Files, not pipes: neither unread input nor a child that keeps them open can block us.
        with TemporaryFile() as stdin, TemporaryFile() as stdout, TemporaryFile() as stderr:
            stdin.write(given)
            stdin.seek(0)
            with _ending_orphans(), _started(command, stdin, stdout, stderr) as process:
                ending = _watch(process, (stdout, stderr), seconds, most_bytes, enough)
            stdout.seek(0)
            stderr.seek(0)
            return Finished(ending, stdout.read(most_bytes), stderr.read(most_bytes))
    except OSError as error:
        raise InputError(
            f"cannot write a temporary file for the command: {error.strerror}"
        ) from error


def processor_clock() -> float:
    """Return the processor seconds of all commands that have ended, with those of their children.

    Windows keeps no such sum, so there this is the wall clock.
    """
    if sys.platform == "win32":
        return time.monotonic()
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def unwind_when_terminated() -> None:
    """The command has a session of its own, so it ends only if we live to end it."""
    for name in ("SIGTERM", "SIGHUP"):
        number = getattr(signal, name, None)
        if number is not None and signal.getsignal(number) == signal.SIG_DFL:
            signal.signal(number, signal.default_int_handler)


@contextmanager
def _started(
    command: Sequence[str], stdin: IO[bytes], stdout: IO[bytes], stderr: IO[bytes]
) -> Iterator[subprocess.Popen[bytes]]:
    try:
        process = subprocess.Popen(
            command, stdin=stdin, stdout=stdout, stderr=stderr, start_new_session=True
        )
    except OSError as error:
        hint = "; no shell runs it, so give each word apart" if " " in command[0] else ""
        raise InputError(f"cannot start {quoted(command[0])}: {error.strerror}{hint}") from error
    try:
        yield process
    finally:
        if sys.platform != "win32":
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(process.pid, signal.SIGKILL)
        process.kill()
        process.wait()


def _watch(
    process: subprocess.Popen[bytes],
    outputs: Sequence[IO[bytes]],
    seconds: float,
    most_bytes: int,
    enough: float | None,
) -> Ending:
    began = time.monotonic()
    while True:
        code = process.poll()
        if sum(os.fstat(output.fileno()).st_size for output in outputs) > most_bytes:
            return "too much output"
        if code is not None:
            return code
        elapsed = time.monotonic() - began
        if elapsed > seconds or (enough is not None and _spent(process.pid) > enough):
            return "too slow"
        time.sleep(max(_POLL_SECONDS, min(elapsed, 1) / 50))


def _spent(pid: int) -> float:
    """Return the processor seconds of a running process and its descendants, or 0 without /proc."""
    try:
        fields = Path(f"/proc/{pid}/stat").read_bytes().rpartition(b")")[2].split()
    except OSError:
        return 0
    ticks = sum(map(int, fields[11:15]))  # user and system, its own and its ended children's
    return ticks / os.sysconf("SC_CLK_TCK") + sum(map(_spent, _children(pid)))


@contextmanager
def _ending_orphans() -> Iterator[None]:
    """Linux can hand us the descendants that left the process group, once their parents end."""
    if sys.platform != "linux":
        yield
        return
    prctl, earlier = ctypes.CDLL(None).prctl, _children()
    prctl(_PR_SET_CHILD_SUBREAPER, ctypes.c_ulong(1))
    try:
        yield
    finally:
        while orphans := _children() - earlier:
            for orphan in orphans:
                with suppress(ProcessLookupError, PermissionError, ChildProcessError):
                    os.kill(orphan, signal.SIGKILL)
                    os.waitpid(orphan, 0)
            earlier |= orphans  # one that we may not end must not hold us here
        prctl(_PR_SET_CHILD_SUBREAPER, ctypes.c_ulong(0))


def _children(pid: int | Literal["self"] = "self") -> set[int]:
    children: set[int] = set()
    with suppress(OSError):  # the process has ended
        for listed in Path(f"/proc/{pid}/task").glob("*/children"):
            with suppress(OSError):  # the thread has ended
                children.update(map(int, listed.read_text().split()))
    return children
