"""Writing a file whole or not at all."""

import os
from os import PathLike
from pathlib import Path

from ..errors import InputError


def write_whole(path: str | PathLike[str], data: bytes) -> None:
    draft = Path(f"{os.fspath(path)}.{os.getpid()}.tmp")
    try:
        draft.write_bytes(data)
        draft.replace(path)
    except OSError as error:
        raise InputError(f"{path}: cannot write: {error.strerror}") from error
