"""Write a folder with a list of its hashes, by which a later run knows what it may replace."""

import os
from collections.abc import Mapping
from hashlib import sha256
from os import PathLike
from pathlib import Path

from ...data.text.quoting import printable
from ...errors import InputError
from ..whole_file import cannot_write, write_folder


def write_with_sums(
    folder: str | PathLike[str], files: Mapping[str, bytes], sums: str, noun: str
) -> None:
    """Write all files or none, and their hashes as the file `sums`. `noun` says what they make."""
    try:
        _refuse_to_lose(Path(folder), list(files), sums, noun)
    except OSError as error:
        raise cannot_write(folder, error) from error
    write_folder(folder, {**files, sums: b"".join(map(_sum, files, files.values()))})


def _sum(name: str, data: bytes) -> bytes:
    """Give a line as `sha256sum` writes it."""
    return f"{sha256(data).hexdigest()}  {name}\n".encode()


def _refuse_to_lose(folder: Path, names: list[str], sums: str, noun: str) -> None:
    """Refuse to replace a file, unless the hashes of an earlier run show it to be unchanged."""
    lines = (folder / sums).read_bytes().splitlines(True) if (folder / sums).is_file() else []
    is_earlier_run = [line.split()[1:] for line in lines] == [[name.encode()] for name in names]
    for name in (*names, sums):
        if os.path.lexists(path := folder / name):
            is_ours = is_earlier_run and (name == sums or _sum(name, path.read_bytes()) in lines)
            if not is_ours:
                raise InputError(
                    f"{printable(str(path))}: is in the way of the {noun}, and is not as an "
                    f"earlier {noun} left it. Choose another folder, or move this file"
                )
