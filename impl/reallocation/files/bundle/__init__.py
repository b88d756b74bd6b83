"""A folder in which anyone can verify an answer, with bare Python and nothing installed."""

from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import reallocation_core

from ...answer import Answer
from ...audit import verdict_on
from ...errors import InputError
from ...instance import Instance, model_of
from ..api import dumps
from .sums import write_with_sums
from .whole_numbers import in_whole_numbers

__all__ = ["write_bundle"]

_SUMS = "SHA256SUMS"
FILES = ("instance.json", "answer.json", "verify.py", "checker/proved.py", "README.txt", _SUMS)
_README = """\
answer.json answers the reallocation problem in instance.json. To verify it, run in this folder:

    python3 -I -S verify.py instance.json answer.json

Exit 0: it holds. 1: it is wrong. 2: a file is refused. 3: there is nothing to check.

See that instance.json is the problem that you mean. If this folder came from a stranger, take only
instance.json and answer.json from it, and bring your own verify.py and checker/: a changed
verify.py can print anything. `realloc check instance.json answer.json --bundle NEW` writes them.

checker/proved.py is proved correct in Coq. verify.py knows its SHA-256, which `realloc prove`
prints too, and runs no other checker.

Amounts are whole numbers, and capacities are what is left of them after any --fill.
"""


def write_bundle(folder: str | PathLike[str], instance: Instance, answer: Answer[Any]) -> None:
    """Write the instance as it was understood, the answer, the proved checker and `verify.py`.

    All files are written, or none. Only the unchanged files of an earlier bundle are replaced.
    """
    refuse_returns(instance, answer, "bundle")
    plain, remarks = in_whole_numbers(instance)
    proved = Path(reallocation_core.__file__).with_name("checker") / "proved.py"
    files = {
        "instance.json": plain.encode(),
        "answer.json": dumps(answer).encode(),
        "verify.py": Path(__file__).with_name("verify.py").read_bytes(),
        "checker/proved.py": proved.read_text("utf-8").encode(),  # git may have changed line ends
        "README.txt": (_README + "".join(f"{remark}\n" for remark in remarks)).encode(),
    }
    write_with_sums(folder, files, _SUMS, "bundle")


def refuse_returns(instance: Instance, answer: Answer[Any], noun: str) -> None:
    """Refuse moves that hold only because `check` lets an item return to its target."""
    model = model_of(instance)
    plain = replace(model, detour=()), replace(answer, is_targets=False)
    has_allowance = model.detour or answer.is_targets
    if has_allowance and verdict_on(model, answer) and not verdict_on(*plain):
        raise InputError(
            f"{noun}: in these moves an item leaves its target and comes back, which the proved "
            f"checker does not call a plan. Check them without a {noun}"
        )
