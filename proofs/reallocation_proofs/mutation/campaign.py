"""Every mutant of the kernel against both of its proofs, and of the checker against its one."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import NamedTuple

from ..coq import project, runner
from ..outcome import Outcome
from ..workers import Task, spread
from . import equivalent
from .layers import Fate, by_coq, by_example, by_solvers
from .mutants import Mutant, mutants
from .verdicts import CERTIFICATES, PLANS, wrong_on

RUN = "run_is_correct"


class Trial(NamedTuple):
    """One proof, and what it made of the code itself and of some mutants."""

    label: str
    control: Fate
    fates: dict[Mutant, Fate]
    must_kill: bool = True

    def survivors(self) -> list[str]:
        return [mutant.change for mutant, fate in self.fates.items() if fate == "proved"]

    def summary(self) -> str:
        count = Counter(self.fates.values())
        return (
            f"{self.label}: of {len(self.fates)}, {count['refused']} are refused, "
            f"{count['refuted']} are proved wrong, {count['rejected']} break the proof, "
            f"{count['abandoned']} exhaust the prover, and {count['proved']} are proved."
        )


def check() -> Outcome:
    build = runner.installed_build()
    if any(each.status != "holds" for each in build.check([RUN, PLANS, CERTIFICATES]).values()):
        return Outcome("unknown", "the code fails its proofs before any mutation")
    of_kernel, kernel_trials = _kernel(build)
    of_checker, checker_trials = _checker(build)
    return judged(f"{of_kernel}\n{of_checker}", [*kernel_trials, *checker_trials])


def _kernel(build: runner.Build) -> tuple[str, list[Trial]]:
    source = project.installed_source("Kernel")
    heading, found = _mutants("kernel", source, equivalent.KERNEL)
    texts = {each: each.text for each in found}
    return heading, [
        _trial("Kernel, Z3 and cvc5", by_solvers, source, texts),
        _trial("Kernel, Coq", partial(by_coq, build, [RUN], "Kernel"), source, texts),
    ]


def _checker(build: runner.Build) -> tuple[str, list[Trial]]:
    """A mutant that random answers do not expose may be proved: then no verdict ever changes."""
    source = project.installed_source("Checker")
    heading, found = _mutants("checker", source, equivalent.CHECKER)
    questions = spread("Checker, random answers", wrong_on, [each.text for each in found])
    exposed, others = {}, {}
    for each, question in zip(found, questions, strict=True):
        if question:
            exposed[each] = each.text, question
        else:
            others[each] = each.text
    _, some_question = next(iter(exposed.values()))
    build.make(["ClusterTwins"])
    refute = partial(by_example, build)
    prove = partial(by_coq, build, [PLANS, CERTIFICATES], "Checker")
    return heading, [
        _trial("Checker with a wrong verdict, Coq", refute, (source, some_question), exposed),
        _trial("Checker with none seen, Coq", prove, source, others, must_kill=False),
    ]


def _mutants(name: str, source: str, harmless: Iterable[str]) -> tuple[str, list[Mutant]]:
    """A line that counts all mutants, and those that are not listed as equivalent."""
    found = mutants(source)
    left = [each for each in found if not is_listed(each, harmless)]
    listed = len(found) - len(left)
    return f"{len(found)} mutants of the {name}, of which {listed} are listed as equivalent.", left


def is_listed(mutant: Mutant, patterns: Iterable[str]) -> bool:
    return any(re.search(pattern, mutant.change) for pattern in patterns)


def _trial(
    label: str,
    prove: Callable[[Task], Fate],
    control: Task,
    tasks: dict[Mutant, Task],
    must_kill: bool = True,
) -> Trial:
    of_control, *fates = spread(label, prove, [control, *tasks.values()])
    return Trial(label, of_control, dict(zip(tasks, fates, strict=True)), must_kill)


def judged(heading: str, trials: Sequence[Trial]) -> Outcome:
    """A proof that passes nothing would kill every mutant, so it must pass the code itself."""
    survivors = []
    for trial in trials:
        if trial.control != "proved":
            return Outcome("unknown", f"{trial.label}: the code fails before any mutation")
        if trial.must_kill:
            survivors += [f"NOT KILLED. {trial.label}: {change}" for change in trial.survivors()]
    report = "\n".join([heading, *(trial.summary() for trial in trials), *survivors])
    return Outcome("fails" if survivors else "holds", report)
