"""Every mutant of the kernel against both of its proofs, and of the checker against its one."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from ..coq import project, runner
from ..outcome import Outcome
from ..workers import spread
from .equivalent import KERNEL
from .layers import CLAIMS_ABOUT, Fate, by_coq, by_solvers
from .mutants import Mutant, mutants
from .verdicts import changes_a_verdict


class Trial(NamedTuple):
    """Some mutants that a proof must not pass, and what it made of each."""

    label: str
    fates: list[tuple[Mutant, Fate]]

    def summary(self) -> str:
        count = Counter(fate for _, fate in self.fates)
        return (
            f"{self.label}: of {len(self.fates)}, {count['refused']} are refused as code that it "
            f"does not model, and the proof breaks for {count['rejected']}."
        )

    def changes(self, wanted: Fate) -> list[str]:
        return [f"{self.label}: {each.change}" for each, fate in self.fates if fate == wanted]


def check() -> Outcome:
    kernel, checker = project.installed_source("Kernel"), project.installed_source("Checker")
    with runner.building() as build:
        in_coq = build.check([claim for claims in CLAIMS_ABOUT.values() for claim in claims])
        if (
            any(each.status != "holds" for each in in_coq.values())
            or by_solvers(kernel) != "proved"
        ):
            return Outcome("unknown", "the code fails its proofs before any mutation")

        of_kernel, of_checker = mutants(kernel), mutants(checker)
        faulty_kernels = [each for each in of_kernel if not is_equivalent(each)]
        faulty_checkers = _with_other_verdicts(of_checker)
        trials = [
            _trial("Kernel, Z3 and cvc5", by_solvers, faulty_kernels),
            _trial("Kernel, Coq", partial(by_coq, build, "Kernel"), faulty_kernels),
            _trial("Checker, Coq", partial(by_coq, build, "Checker"), faulty_checkers),
        ]
    heading = (
        f"{len(of_kernel)} mutants of the kernel, of which {len(faulty_kernels)} are not listed as "
        f"equivalent; {len(of_checker)} of the checker, of which {len(faulty_checkers)} change a "
        "verdict on random answers."
    )
    return judged(heading, trials)


def is_equivalent(mutant: Mutant) -> bool:
    return any(re.search(form, mutant.change) for form in KERNEL)


def _with_other_verdicts(found: Sequence[Mutant]) -> list[Mutant]:
    changes = spread("Checker, random answers", changes_a_verdict, [each.text for each in found])
    return [each for each, changed in zip(found, changes, strict=True) if changed]


def _trial(label: str, prove: Callable[[str], Fate], faulty: Sequence[Mutant]) -> Trial:
    fates = spread(label, prove, [each.text for each in faulty])
    return Trial(label, list(zip(faulty, fates, strict=True)))


def judged(heading: str, trials: Sequence[Trial]) -> Outcome:
    passed = [f"NOT KILLED. {change}" for t in trials for change in t.changes("proved")]
    undecided = [f"UNDECIDED. {change}" for t in trials for change in t.changes("undecided")]
    report = "\n".join([heading, *(trial.summary() for trial in trials), *passed, *undecided])
    return Outcome("fails" if passed else "unknown" if undecided else "holds", report)
