"""Every mutant of the kernel against both of its proofs, and of the checker against its one."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple, TypeVar

from ..coq import project, runner
from ..outcome import Outcome
from ..workers import spread
from . import equivalent
from .layers import CoqTask, Fate, by_coq, by_solvers
from .mutants import Mutant, mutants
from .verdicts import CERTIFICATES, PLANS, broken_claim

Task = TypeVar("Task")

RUN = "run_is_correct"


class Trial(NamedTuple):
    """One proof, and what it made of the code itself and of the mutants that it must not pass."""

    label: str
    controls: list[Fate]
    fates: dict[Mutant, Fate]

    def survivors(self) -> list[str]:
        return [mutant.change for mutant, fate in self.fates.items() if fate == "proved"]

    def summary(self) -> str:
        count = Counter(self.fates.values())
        return (
            f"{self.label}: {count['refused']} refused, {count['rejected']} break the proof, "
            f"{count['abandoned']} exhaust the prover, {count['proved']} survive."
        )


def check() -> Outcome:
    kernel, checker = project.installed_source("Kernel"), project.installed_source("Checker")
    with runner.building() as build:
        if any(each.status != "holds" for each in build.check([RUN, PLANS, CERTIFICATES]).values()):
            return Outcome("unknown", "the code fails its proofs before any mutation")
        of_kernel, of_checker = mutants(kernel), mutants(checker)
        kernels = {each: each.text for each in of_kernel if not is_equivalent(each)}
        checkers = _with_other_verdicts(of_checker)
        in_coq = partial(by_coq, build)
        trials = [
            _trial("Kernel, Z3 and cvc5", by_solvers, [kernel], kernels),
            _trial(
                "Kernel, Coq",
                in_coq,
                [CoqTask(RUN, "Kernel", kernel)],
                {each: CoqTask(RUN, "Kernel", each.text) for each in kernels},
            ),
            _trial(
                "Checker, Coq",
                in_coq,
                [CoqTask(claim, "Checker", checker) for claim in (PLANS, CERTIFICATES)],
                checkers,
            ),
        ]
    heading = (
        f"{len(of_kernel)} mutants of the kernel, of which {len(kernels)} are not listed as "
        f"equivalent; {len(of_checker)} of the checker, of which {len(checkers)} change a verdict."
    )
    return judged(heading, trials)


def is_equivalent(mutant: Mutant) -> bool:
    return any(re.search(form, mutant.change) for form in equivalent.KERNEL)


def _with_other_verdicts(found: Sequence[Mutant]) -> dict[Mutant, CoqTask]:
    claims = spread("Checker, random answers", broken_claim, [each.text for each in found])
    pairs = zip(found, claims, strict=True)
    return {each: CoqTask(claim, "Checker", each.text) for each, claim in pairs if claim}


def _trial(
    label: str, prove: Callable[[Task], Fate], controls: list[Task], tasks: dict[Mutant, Task]
) -> Trial:
    fates = list(spread(label, prove, [*controls, *tasks.values()]))
    of_controls, of_mutants = fates[: len(controls)], fates[len(controls) :]
    return Trial(label, of_controls, dict(zip(tasks, of_mutants, strict=True)))


def judged(heading: str, trials: Sequence[Trial]) -> Outcome:
    """A proof that passes nothing would kill every mutant, so it must pass the code itself."""
    for trial in trials:
        if set(trial.controls) != {"proved"}:
            return Outcome("unknown", f"{trial.label}: the code fails before any mutation")
    survivors = [f"NOT KILLED by {t.label}: {change}" for t in trials for change in t.survivors()]
    report = "\n".join([heading, *(trial.summary() for trial in trials), *survivors])
    return Outcome("fails" if survivors else "holds", report)
