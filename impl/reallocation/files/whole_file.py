"""Writing a file, or the files of a folder, whole or not at all."""

import errno
import os
import shutil
import signal
import stat
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from os import PathLike
from pathlib import Path

from ..data.text.quoting import printable
from ..errors import InputError

_MOST_LINKS = 40
_STOPS = [each for each in signal.Signals if each.name in ("SIGINT", "SIGTERM", "SIGHUP")]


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
        raise cannot_write(path, error) from error


def write_folder(folder: str | PathLike[str], files: Mapping[str, bytes]) -> None:
    """Write all these files into a folder, or none if that fails or a signal stops it.

    A name may have folders in it, as `checker/proved.py` has. Folders are made as needed. A file
    of the same name is replaced, and any other is left alone.
    """
    target = Path(os.path.realpath(folder))
    try:
        with _signals_held() as stop_if_signalled:
            exists = target.exists()
            target.parent.mkdir(parents=True, exist_ok=True)
            stage = (target if exists else target.parent) / _draft_name()
            try:
                (stage / "new").mkdir(parents=True)
                for name, data in files.items():
                    (stage / "new" / name).parent.mkdir(parents=True, exist_ok=True)
                    (stage / "new" / name).write_bytes(data)
                    stop_if_signalled()
                if exists:
                    _move_in(stage, files, target, stop_if_signalled)
                else:
                    (stage / "new").rename(target)
            finally:
                if not any(stage.glob("old-*")):  # or else the undoing failed, and these are needed
                    shutil.rmtree(stage, ignore_errors=True)
    except OSError as error:
        raise cannot_write(folder, error) from error


def _move_in(stage: Path, names: Iterable[str], folder: Path, check: Callable[[], None]) -> None:
    """Move files from `stage/new` into a folder. If anything raises, put all back as it was."""
    with ExitStack() as undo:
        for number, name in enumerate(names):
            new, path, old = stage / "new" / name, folder / name, stage / f"old-{number}"
            for parent in reversed(path.parents[: len(Path(name).parts) - 1]):
                if not parent.is_dir():
                    parent.mkdir()
                    undo.callback(parent.rmdir)
            if path.exists():
                _inherit_permissions(new, path)
            if os.path.lexists(path):
                path.rename(old)
                undo.callback(old.rename, path)
            new.rename(path)
            undo.callback(path.unlink)
            check()
        undo.pop_all()
    for old in stage.glob("old-*"):
        old.unlink()


@contextmanager
def _signals_held() -> Iterator[Callable[[], None]]:
    """Put off the signals that stop a program. Yields a function that raises if one has come."""
    held: list[int] = []

    def stop_if_signalled() -> None:
        if held:
            raise InterruptedError(errno.EINTR, "stopped by a signal")

    try:
        with ExitStack() as restore:
            for number in _STOPS:
                if (handler := signal.getsignal(number)) not in (signal.SIG_IGN, None):
                    with suppress(ValueError):  # only the main thread may handle signals
                        signal.signal(number, lambda received, _: held.append(received))
                        restore.callback(signal.signal, number, handler)
            yield stop_if_signalled
    finally:
        for received in held:
            signal.raise_signal(received)


def cannot_write(path: str | PathLike[str], error: OSError) -> InputError:
    return InputError(f"{printable(os.fspath(path))}: cannot write: {error.strerror}")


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
    draft = target.with_name(_draft_name())
    try:
        with draft.open("xb") as file:
            if target.exists():
                _inherit_permissions(draft, target)
            file.writelines(pieces)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _draft_name() -> str:
    return f".realloc-{os.urandom(8).hex()}.tmp"


def _inherit_permissions(new: Path, old: Path) -> None:
    """Raises if `old` could not be written to, though renaming would succeed."""
    if old.is_dir():
        raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR))
    if not os.access(old, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    new.chmod(stat.S_IMODE(old.stat().st_mode))
