"""Every mutant against every layer."""

import re
from collections.abc import Iterable, Mapping
from pathlib import Path

from reallocation_spec import checker

from ..outcome import Outcome, Status
from ..workers import spread
from . import equivalent, layers
from .mutants import Mutant, mutants


def check(text: str) -> Outcome:
    checker_text = Path(checker.__file__).read_text(encoding="utf-8")
    if layers.proof_objects(text) or layers.checker_test_objects(checker_text):
        return Outcome("unknown", "the code fails its checks before any mutation")
    kernel_lines, kernel_left = _kernel(mutants(text))
    checker_lines, checker_left = _checker(mutants(checker_text))
    status: Status = "fails" if kernel_left or checker_left else "holds"
    return Outcome(status, "\n".join([*kernel_lines, *checker_lines]))


def _kernel(found: list[Mutant]) -> tuple[list[str], int]:
    texts = [mutant.text for mutant in found]
    proof = list(spread("Kernel mutants against the proof", layers.proof_objects, texts))
    hypothesis = list(spread("Kernel mutants against hypothesis", layers.hypothesis_objects, texts))
    crosshair = list(spread("Kernel mutants against CrossHair", layers.crosshair_objects, texts))
    lines = [
        f"{len(found)} kernel mutants. The proof kills {sum(map(bool, proof))} "
        f"({proof.count('refused')} by refusing them), CrossHair {sum(crosshair)}, "
        f"hypothesis {sum(hypothesis)}. Each layer kills all that is not listed here."
    ]
    wrongly_proved = 0
    for mutant, *killed in zip(found, proof, crosshair, hypothesis, strict=True):
        names = ("the proof", "CrossHair", "hypothesis")
        if missed := [name for name, kills in zip(names, killed, strict=True) if not kills]:
            lines.append(f"survives {', '.join(missed)}: {mutant.change}")
        wrongly_proved += not killed[0] and any(killed)
    survivors = (mutant for mutant, kills in zip(found, proof, strict=True) if not kills)
    reasons, left = _justified(survivors, equivalent.KERNEL)
    return lines + reasons, left + wrongly_proved


def _checker(found: list[Mutant]) -> tuple[list[str], int]:
    texts = [mutant.text for mutant in found]
    killed = list(spread("Checker mutants", layers.checker_test_objects, texts))
    survivors = (mutant for mutant, kills in zip(found, killed, strict=True) if not kills)
    reasons, left = _justified(survivors, equivalent.CHECKER)
    return [f"{len(found)} checker mutants. Its test kills {sum(killed)}.", *reasons], left


def _justified(survivors: Iterable[Mutant], known: Mapping[str, str]) -> tuple[list[str], int]:
    """A line for each survivor, and how many have no reason to survive."""
    lines, left = [], 0
    for change, _ in survivors:
        why = next((why for form, why in known.items() if re.search(form, change)), None)
        lines.append(f"equivalent, as {why}: {change}" if why else f"NOT KILLED: {change}")
        left += why is None
    return lines, left
