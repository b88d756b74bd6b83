"""Runs Coq, and says whether each claim holds. This is trusted.

A claim holds if its audit compiles, and coqchk then accepts all that the audit loads and reports
no axiom and no disabled check. Coq lets a proof write files. So each module is compiled in a new
folder, from which only its own compiled form is kept.
"""

import os
import re
import shutil
import subprocess
from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from subprocess import CompletedProcess
from tempfile import TemporaryDirectory

from ..outcome import Outcome
from . import project
from .printer import RefusedError

HOW_TO_INSTALL = "Install Coq 8.16; on Debian or Ubuntu, run `apt install coq`."
NOT_INSTALLED = f"not checked, as coqc was not found. {HOW_TO_INSTALL}"

PATIENCE = 600
"""Seconds for one file."""

_EXHAUSTED = "Out of memory|Stack overflow|Timeout|User interrupt"


def is_installed() -> bool:
    return shutil.which("coqc") is not None


@cache
def version() -> str:
    said = subprocess.run(["coqc", "--print-version"], capture_output=True, text=True, check=False)
    return said.stdout.partition(" ")[0].strip()


def installed_build() -> "Build":
    """The installed project, with its sources printed afresh and nothing built yet."""
    build = Build(project.theories())
    for module in project.SOURCES:
        build.print_source(module)
    return build


@dataclass
class Build:
    """`outcomes` has each module that was tried, and `said` all that Coq printed about it."""

    files: dict[str, str]
    goals: Mapping[str, project.Goal] = field(default_factory=project.GOALS.copy)
    patience: float = PATIENCE
    outcomes: dict[str, Outcome] = field(default_factory=dict)
    said: dict[str, str] = field(default_factory=dict)
    compiled: dict[str, bytes] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.files = project.with_audits(self.files, self.goals)

    def print_source(self, module: str, source: str | None = None) -> None:
        """Print this text, or else the installed one."""
        try:
            source = project.installed_source(module) if source is None else source
            self.files[module] = project.printed(module, source)
        except RefusedError as error:
            self.files.pop(module, None)
            self.outcomes[module] = Outcome("unknown", _refusal(module, str(error)))

    def check(self, claims: Sequence[str]) -> dict[str, Outcome]:
        """coqchk runs once. Only if it objects is it run on each claim, to tell them apart."""
        try:
            self.make(map(project.audit_name, claims))
        except CycleError as error:
            circle = ", ".join(error.args[1])
            return dict.fromkeys(claims, Outcome("fails", f"the imports form a circle: {circle}"))
        outcomes = {claim: self._audited(claim) for claim in claims}
        if passed := [claim for claim in claims if outcomes[claim].status == "holds"]:
            together = self._confirmed(passed)
            is_shared = together.status != "fails" or len(passed) == 1
            outcomes |= {
                each: together if is_shared else self._confirmed([each]) for each in passed
            }
        return outcomes

    def make(self, goals: Iterable[str]) -> None:
        """Compile the goals and their imports, on all cores."""
        modules = project.needed(self.files, goals)
        order = TopologicalSorter({m: project.imports(self.files.get(m, "")) for m in modules})
        order.prepare()
        jobs: dict[Future[Outcome], str] = {}
        pool = ThreadPoolExecutor(os.cpu_count())
        try:
            while order.is_active():
                jobs |= {pool.submit(self._settle, module): module for module in order.get_ready()}
                for job in wait(jobs, return_when=FIRST_COMPLETED).done:
                    job.result()
                    order.done(jobs.pop(job))
        finally:
            pool.shutdown(cancel_futures=True)

    def changed(
        self,
        changes: Mapping[str, str],
        goals: Mapping[str, project.Goal] | None = None,
        patience: float = PATIENCE,
    ) -> "Build":
        """A copy with other texts, Python for a source and Coq for a theory, or other goals.

        It keeps what is built and not touched by the changes. This build stays as it is.
        """
        other = Build({**self.files, **changes}, goals or self.goals, patience)
        for module in project.needed(self.files, self.compiled):
            is_same = other.files.get(module) == self.files[module]
            if is_same and other.compiled.keys() >= set(project.imports(self.files[module])):
                other.outcomes[module] = self.outcomes[module]
                other.compiled[module] = self.compiled[module]
        for module in changes.keys() & project.SOURCES.keys():
            other.print_source(module, changes[module])
        return other

    def recheck(
        self, claims: Sequence[str], changes: Mapping[str, str], patience: float = PATIENCE
    ) -> Outcome:
        """Would all these claims hold after the changes? One core works to the first failure."""
        other = self.changed(changes, patience=patience)
        for module in project.needed(other.files, map(project.audit_name, claims)):
            if (outcome := other._settle(module)).status != "holds":
                return outcome
        verdicts = list(other.check(claims).values())
        return next((each for each in verdicts if each.status != "holds"), verdicts[0])

    def _audited(self, claim: str) -> Outcome:
        audit = self.outcomes[project.audit_name(claim)]
        if audit.status == "holds" and audit.detail != project.CLOSED:
            return Outcome("fails", f"the proof rests on assumptions: {_brief(audit.detail)}")
        return audit

    def _confirmed(self, claims: Sequence[str]) -> Outcome:
        """Have coqchk check again the audits of these claims, and all of ours that they load."""
        modules = project.needed(self.files, map(project.audit_name, claims))
        command = project.COQCHK + "".join(f" -norec Reallocation.{each}" for each in modules)
        with self._folder(modules) as folder:
            ran = self._run(command, folder, "its second check")
        if isinstance(ran, Outcome):
            return ran
        lines = (ran.stdout + ran.stderr).splitlines()
        objections = " ".join(line for line in lines if not re.fullmatch(project.HARMLESS, line))
        if ran.returncode == 0 and project.NO_AXIOM in lines and not objections:
            return Outcome(
                "holds", f"all sizes; checked by Coq {version()} and coqchk, with no axiom"
            )
        if ran.returncode < 0 or not objections or re.search(_EXHAUSTED, objections):
            return Outcome("unknown", f"coqchk stopped: {_brief(objections)}")
        return Outcome("fails", f"coqchk objects: {_brief(objections)}")

    def _settle(self, module: str) -> Outcome:
        """A module whose import did not compile shares that import's outcome."""
        if module not in self.outcomes:
            before = [self.outcomes[each] for each in project.imports(self.files.get(module, ""))]
            broken = [outcome for outcome in before if outcome.status != "holds"]
            self.outcomes[module] = broken[0] if broken else self._compile(module)
        return self.outcomes[module]

    def _compile(self, module: str) -> Outcome:
        if module not in self.files:
            return Outcome("unknown", f"nothing provides {module}.v")
        *imported, _ = project.needed(self.files, [module])
        with self._folder(imported) as folder:
            (folder / f"{module}.v").write_text(self.files[module], "utf-8")
            ran = self._run(f"{project.COQC} {module}.v", folder, f"{module}.v")
            if isinstance(ran, Outcome):
                return ran
            self.said[module] = ran.stdout + ran.stderr
            if ran.returncode != 0 or not (folder / f"{module}.vo").exists():
                return _failure(module, self.files[module], ran.stderr)
            self.compiled[module] = (folder / f"{module}.vo").read_bytes()
        return Outcome("holds", ran.stdout.strip())

    @contextmanager
    def _folder(self, modules: Iterable[str]) -> Iterator[Path]:
        """A new folder that holds these compiled modules, and nothing else."""
        with TemporaryDirectory(prefix="reallocation-coq-") as folder:
            for module in modules:
                Path(folder, f"{module}.vo").write_bytes(self.compiled[module])
            yield Path(folder)

    def _run(self, command: str, folder: Path, job: str) -> CompletedProcess[str] | Outcome:
        """The finished process, or why there is none."""
        words = command.split()
        try:
            return subprocess.run(
                words,
                cwd=folder,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                encoding="utf-8",
                errors="replace",
                timeout=self.patience,
                check=False,
            )
        except subprocess.TimeoutExpired:
            return Outcome("unknown", f"Coq did not finish {job} within {self.patience} s")
        except OSError as error:
            return Outcome(
                "unknown", f"{words[0]} cannot be run: {error.strerror}. {HOW_TO_INSTALL}"
            )


def _failure(module: str, text: str, said: str) -> Outcome:
    """Only an error at some line of a proof is a failure. A crash decides nothing."""
    found = re.search(r"line (\d+), characters [-\d]+:\nError:(.*)", said, re.DOTALL)
    if not found or re.search(_EXHAUSTED, found[2]):
        return Outcome("unknown", f"Coq stopped in {module}.v: {_brief(said)}")
    above = "\n".join(text.split("\n")[: int(found[1])])
    names = re.findall(r"^ *(?:Theorem|Lemma|Corollary|Example|Definition) (\w+)", above, re.M)
    fault = f"in {names[-1]}: {_brief(found[2])}" if names else _brief(found[2])
    if module in project.SOURCES:
        return Outcome("unknown", _refusal(module, f"its types do not agree, {fault}"))
    return Outcome("fails", f"Coq rejects {module}.v, line {found[1]}, {fault}")


def _refusal(module: str, reason: str) -> str:
    return f"the printer refuses {project.SOURCES[module].name}: {reason}"


def _brief(said: str) -> str:
    """Coq lists the whole context first, and what is wrong last."""
    line = " ".join(said.split())
    return line if len(line) <= 300 else f"...{line[-300:]}"
