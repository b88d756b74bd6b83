"""Writing a file whole or not at all."""

import errno
import os
import stat
from collections.abc import Iterable
from os import PathLike
from pathlib import Path

from ..data.text.quoting import printable
from ..errors import InputError

_MOST_LINKS = 40


def write_whole(path: str | PathLike[str], data: bytes | Iterable[bytes]) -> None:
    """Write a file. If that fails, the old one stays as it was."""
    pieces = [data] if isinstance(data, bytes) else data
    try:
        if os.path.basename(path) in ("", os.curdir, os.pardir):
            raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR))
        descriptor = _descriptor(path)
        if descriptor is not None or (os.path.exists(path) and not os.path.isfile(path)):
            # An open file, a pipe or a device must not be replaced.
            with open(path if descriptor is None else os.dup(descriptor), "wb") as stream:
                stream.writelines(pieces)
        else:
            _replace(Path(os.path.realpath(path)), pieces)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"{printable(os.fspath(path))}: cannot write: {error.strerror}") from error


def _descriptor(path: str | PathLike[str]) -> int | None:
    """Find the open file that a name such as /dev/stdout stands for."""
    link, descriptors = Path(path), os.path.realpath("/dev/fd")
    for _ in range(_MOST_LINKS):
        if link.name.isdecimal() and os.path.realpath(link.parent) == descriptors:
            return int(link.name)
        if not link.is_symlink():
            break
        link = link.parent / link.readlink()
    return None


def _replace(target: Path, pieces: Iterable[bytes]) -> None:
    exists = target.exists()
    if exists and not os.access(target, os.W_OK):  # renaming over it would succeed
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    draft = target.with_name(f".realloc-{os.urandom(8).hex()}.tmp")
    try:
        with draft.open("xb") as file:
            if exists:
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            file.writelines(pieces)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
