"""A folder in which anyone can verify an answer, with bare Python and nothing installed."""

import os
from dataclasses import replace
from hashlib import sha256
from os import PathLike
from pathlib import Path
from typing import Any

from reallocation_core import checker

from ...answer import Answer
from ...audit import verdict_on
from ...data.text.quoting import printable
from ...errors import InputError
from ...instance import Instance, model_of
from ..api import dumps
from ..whole_file import write_whole
from .whole_numbers import in_whole_numbers

__all__ = ["write_bundle"]

_SUMS = "SHA256SUMS"
FILES = ("instance.json", "answer.json", "verify.py", "checker/proved.py", "README.txt", _SUMS)
_README = """\
answer.json answers the reallocation problem in instance.json. To verify it, run in this folder:

    python3 -I -S verify.py instance.json answer.json

Exit 0: it holds. 1: it is wrong. 2: a file is refused. 3: there is nothing to check.

Read verify.py, and see that instance.json is the problem that you mean. checker/proved.py is
proved correct in Coq: the SHA-256 that verify.py prints for it must be the one that
`realloc prove` prints.

Amounts are whole numbers, and capacities are what is left of them after any --fill.
"""


def write_bundle(folder: str | PathLike[str], instance: Instance, answer: Answer[Any]) -> None:
    """Write the instance as it was understood, the answer, the proved checker and `verify.py`.

    The folder is made if need be. Only the unchanged files of an earlier bundle are replaced.
    """
    _refuse_returns(instance, answer)
    plain, remarks = in_whole_numbers(instance)
    files = {
        "instance.json": plain.encode(),
        "answer.json": dumps(answer).encode(),
        "verify.py": Path(__file__).with_name("verify.py").read_bytes(),
        "checker/proved.py": Path(checker.__file__).with_name("proved.py").read_bytes(),
        "README.txt": (_README + "".join(f"{remark}\n" for remark in remarks)).encode(),
    }
    files[_SUMS] = b"".join(_sum(name, data) for name, data in files.items())
    folder = Path(folder)
    try:
        _refuse_to_lose(folder, list(FILES))
        (folder / "checker").mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{printable(str(folder))}: cannot write: {error.strerror}") from error
    for name, data in files.items():
        write_whole(folder / name, data)


def _refuse_returns(instance: Instance, answer: Answer[Any]) -> None:
    """`check` makes an allowance for the list that gave the targets. A bundle cannot."""
    model = model_of(instance)
    plain = replace(model, detour=()), replace(answer, is_targets=False)
    has_allowance = model.detour or answer.is_targets
    if has_allowance and verdict_on(model, answer) and not verdict_on(*plain):
        raise InputError(
            "bundle: in these moves an item leaves its target and comes back, which the proved "
            "checker does not call a plan. Check them without a bundle"
        )


def _sum(name: str, data: bytes) -> bytes:
    """A line as `sha256sum` writes it."""
    return f"{sha256(data).hexdigest()}  {name}\n".encode()


def _refuse_to_lose(folder: Path, names: list[str]) -> None:
    """A file may be replaced if the sums of an earlier bundle show that it is as we left it."""
    sums = (folder / _SUMS).read_bytes().splitlines(True) if (folder / _SUMS).is_file() else []
    is_bundle = [line.split()[1:] for line in sums] == [[n.encode()] for n in names if n != _SUMS]
    for name in names:
        if os.path.lexists(path := folder / name):
            is_ours = is_bundle and (name == _SUMS or _sum(name, path.read_bytes()) in sums)
            if not is_ours:
                raise InputError(
                    f"{printable(str(path))}: is in the way of the bundle, and is not as an "
                    "earlier bundle left it. Choose another folder, or move this file"
                )
