"""No output may replace an input, or another output."""

import os
import stat
from collections.abc import Iterable, Mapping
from pathlib import Path

from ..data.text.quoting import printable
from ..errors import InputError


def refuse_overwrites(
    outputs: Mapping[str, str | None], inputs: Iterable[str | Path | None]
) -> None:
    """Raise `InputError` on a clash. `outputs` are by their option; "-" is a standard stream."""
    taken = {_identity(0 if path == "-" else path): "this input" for path in inputs if path}
    for option, path in outputs.items():
        if path and path != "-" and (file := _identity(path)) is not None:
            if file in taken:
                raise InputError(f"{printable(path)}: {option} would overwrite {taken[file]}")
            taken[file] = f"the output of {option}"


def _identity(file: str | Path | int) -> object:
    """What all names of one file share. It is None for a pipe or a device, which lose nothing."""
    try:
        status = os.stat(file)
    except OSError:
        return None if isinstance(file, int) else os.path.realpath(file)
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None
