"""Obligations as SMT-LIB files, for the solvers' own programs."""

import json
import re
from pathlib import Path

from reallocation.formats.writing import write_whole

from .discharge import Answers, Proof


def export(folder: Path, group: str, proof: Proof, said: Answers) -> None:
    """One file for each obligation, and an index of what each solver said of it."""
    index = []
    for number, obligation in enumerate(proof.obligations, start=1):
        about = f"{obligation.case}: {obligation.name}"
        name = f"{group}-{number:04}-{'-'.join(re.findall(r'[A-Za-z0-9_]+', about))}.smt2"
        heading = f"; {about}\n; Expect unsat from `z3 FILE` and `cvc5 --enum-inst FILE`.\n"
        write_whole(folder / name, (heading + obligation.script).encode())
        described = {"case": obligation.case, "goal": obligation.name, "claim": obligation.claim}
        index.append({"file": name, **described, **said[obligation.script]})
    write_whole(folder / f"{group}.json", json.dumps(index, indent=1).encode())
