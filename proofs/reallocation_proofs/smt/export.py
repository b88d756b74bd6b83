"""Obligations as SMT-LIB files, for the solvers' own programs."""

import json
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from reallocation.files.whole_file import write_whole

from .trusted.inference import Obligation
from .trusted.verdict import Answers
from .trusted.words import ORIGINS, SUMMANDS

_LOAD = "the total size of the items below k that are in warehouse `key`"
_PINNED = "the total size of the items below k that wait in warehouse `key`, or stay there"
_MOVING = "for key 0, how many of the items below k must move"

MEANINGS = {
    "load": _LOAD,
    "capacity": _LOAD,
    "path_degree": "how many of the edges below k are on P, and have this end at vertex `key`",
    "theorem_1_sufficient": "how many of the edges below k are on P, and enter vertex `key`",
    "with_status": "how many of the edges below k have status `key`: 0 unscanned, 1 on P, 2 moved",
    "is_deadlock": _PINNED,
    "_sealed": _PINNED,
    "_pinned": _PINNED,
    "_too_few_moves": _MOVING,
    "_everything_done": _MOVING,
    "_delivered": "for key 0, how many of the items below k have moved to their target",
    "_away": "how many of the items below k are in group `key`, and not at their start",
    "_broken": "for key 0, how many of the groups below k have an item that has left its start",
    "_count_twice": "the total size of the edges below k with this end in the set, below `key`",
}
"""What a sum counts, by the Python function that makes it."""


def export(folder: Path, group: str, obligations: Sequence[Obligation], said: Answers) -> None:
    """One file for each obligation, and an index of what each solver said of it."""
    index = []
    for number, obligation in enumerate(obligations, start=1):
        words = re.findall(r"[A-Za-z0-9_]+", f"{obligation.case} {obligation.name}")
        name = f"{group}-{number:04}-{'-'.join(words)}.smt2"
        heading = "".join(f"; {line}\n" for line in comments(obligation))
        write_whole(folder / name, (heading + obligation.script).encode())
        described = {"case": obligation.case, "goal": obligation.name, "claim": obligation.claim}
        index.append({"file": name, **described, **said[obligation.script]})
    write_whole(folder / f"{group}.json", json.dumps(index, indent=1).encode())


def comments(obligation: Obligation) -> Iterator[str]:
    yield f"{obligation.case}: {obligation.name}"
    yield f"Needed by {obligation.claim or 'every claim of this proof'}."
    yield "Expect unsat from `z3 FILE` and `cvc5 --enum-inst FILE`."
    yield "There are n warehouses and m items. The hypothesis `path` says which case this is."
    for name in sorted(set(re.findall(r"sum\.\w+", obligation.script))):
        yield f"({name} key k) is {MEANINGS[ORIGINS[name].split('.')[0]]}:"
        yield f"  the sum, for ?member from 0 to k - 1, of {SUMMANDS[name]}"
