"""Standard streams that cannot turn a failed write into a verdict.

Left alone, click exits 1 on a closed pipe, and so does Python when an error cannot be printed.
Here 1 means "no".
"""

import io
import sys
from collections.abc import Callable
from errno import EBADF
from typing import Any, NoReturn, TextIO

import click

from ..errors import InputError
from . import exits


def guard_streams() -> None:
    """A result that cannot be written stops the command. A message that cannot is dropped."""
    sys.stdout = _guarded(sys.stdout, _stop)
    sys.stderr = _guarded(sys.stderr, lambda _: None)


def _stop(error: OSError) -> NoReturn:
    if isinstance(error, BrokenPipeError):
        raise click.exceptions.Exit(exits.CLOSED_PIPE)
    raise InputError(f"standard output: cannot write: {error.strerror}")


def _guarded(stream: TextIO | None, on_failure: Callable[[OSError], None]) -> TextIO:
    buffer = io.BufferedWriter(_Outlet(stream, on_failure))
    encoding = stream.encoding if stream else "utf-8"
    return io.TextIOWrapper(buffer, encoding, "backslashreplace", line_buffering=True)


class _Outlet(io.RawIOBase):
    """Reports its first failure, and then swallows the rest, so that the last flush is quiet."""

    def __init__(self, stream: TextIO | None, on_failure: Callable[[OSError], None]) -> None:
        self._stream = stream  # None if it was closed before we started
        self._on_failure = on_failure
        self._failed = False

    def writable(self) -> bool:
        return True

    def isatty(self) -> bool:
        return self._stream is not None and self._stream.isatty()

    def fileno(self) -> int:
        return self._stream.fileno() if self._stream else super().fileno()

    def write(self, data: Any) -> int:
        if self._failed:
            return len(data)
        try:
            if self._stream is None:
                raise OSError(EBADF, "it is closed")
            buffer = self._stream.buffer
            written: int = getattr(buffer, "raw", buffer).write(data)
            return written
        except OSError as error:
            self._failed = True
            self._on_failure(error)
            return len(data)
