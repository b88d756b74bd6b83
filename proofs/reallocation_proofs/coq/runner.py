"""Runs Coq in a temporary folder, and says whether each claim holds. This is trusted."""

import os
import re
import shutil
import subprocess
from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Semaphore

from ..outcome import Outcome
from . import project
from .printer import RefusedError

HOW_TO_INSTALL = "Install Coq 8.16; on Debian or Ubuntu, run `apt install coq`."

PATIENCE = 600
"""Seconds for one file."""


def is_installed() -> bool:
    return shutil.which("coqc") is not None


@cache
def version() -> str:
    said = subprocess.run(["coqc", "--print-version"], capture_output=True, text=True, check=False)
    return said.stdout.partition(" ")[0].strip()


def check(claims: Sequence[str]) -> dict[str, Outcome]:
    """Print the installed sources afresh, and build what these claims need."""
    with building() as build:
        return build.check(claims)


@contextmanager
def building() -> Iterator["Build"]:
    """The installed project with nothing built yet. Its folder is removed afterwards."""
    with TemporaryDirectory(prefix="reallocation-coq-") as folder:
        build = Build(Path(folder), project.theories())
        build.files |= project.audits(build.files)
        for module in project.SOURCES:
            build.print_source(module, project.installed_source(module))
        yield build


@dataclass
class Build:
    """`outcomes` holds each module that has been tried. If it holds, the detail is its output."""

    folder: Path
    files: dict[str, str]
    outcomes: dict[str, Outcome] = field(default_factory=dict)
    patience: float = PATIENCE

    def print_source(self, module: str, source: str) -> None:
        try:
            self.files[module] = project.printed(module, source)
        except RefusedError as error:
            self.outcomes[module] = Outcome("unknown", _refusal(module, str(error)))

    def check(self, claims: Sequence[str]) -> dict[str, Outcome]:
        self.make(map(project.audit_name, claims))
        return {claim: self._verdict(claim) for claim in claims}

    def make(self, goals: Iterable[str]) -> None:
        """Compile the goals and their imports, on all cores."""
        modules = project.needed(self.files, goals)
        cores = Semaphore(os.cpu_count() or 1)
        jobs: dict[str, Future[None]] = {}

        def after_imports(module: str) -> None:
            for other in project.imports(self.files.get(module, "")):
                jobs[other].result()
            with cores:
                self._settle(module)

        with ThreadPoolExecutor(len(modules) + 1) as pool:
            for module in modules:
                jobs[module] = pool.submit(after_imports, module)
        for job in jobs.values():
            job.result()

    def recheck(
        self, claims: Sequence[str], changes: Mapping[str, str], patience: float = PATIENCE
    ) -> Outcome:
        """Would all these claims hold with other texts: Python for a source, Coq for a theory?

        What is built and not touched by the changes is used again. The rest is compiled on one
        core, up to the first failure. This build stays as it is, so processes may share it.
        """
        with TemporaryDirectory(prefix="reallocation-coq-") as folder:
            other = Build(Path(folder), {**self.files, **changes}, patience=patience)
            for module in changes.keys() & project.SOURCES.keys():
                other.print_source(module, changes[module])
            stale = set(changes)
            for module in project.needed(other.files, map(project.audit_name, claims)):
                if stale.intersection([module, *project.imports(other.files.get(module, ""))]):
                    stale.add(module)
                elif module in self.outcomes:
                    other.outcomes[module] = self.outcomes[module]
                    for compiled in self.folder.glob(f"{module}.vo"):
                        shutil.copy(compiled, folder)
                if (outcome := other._settle(module)).status != "holds":
                    return outcome
            verdicts = [other._verdict(claim) for claim in claims]
        return next((each for each in verdicts if each.status != "holds"), verdicts[0])

    def _verdict(self, claim: str) -> Outcome:
        audit = self.outcomes[project.audit_name(claim)]
        if audit.status != "holds":
            return audit
        if audit.detail != project.CLOSED:
            return Outcome("fails", f"the proof rests on assumptions: {_brief(audit.detail)}")
        return Outcome("holds", f"all sizes; checked by Coq {version()}, with no axiom")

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
        (self.folder / f"{module}.v").write_text(self.files[module], "utf-8")
        try:
            ran = subprocess.run(
                ["coqc", "-q", "-noglob", "-Q", ".", "Reallocation", f"{module}.v"],
                cwd=self.folder,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                encoding="utf-8",
                errors="replace",
                timeout=self.patience,
                check=False,
            )
        except subprocess.TimeoutExpired:
            return Outcome("unknown", f"Coq did not finish {module}.v within {self.patience} s")
        except OSError as error:
            return Outcome("unknown", f"coqc cannot be run: {error.strerror}. {HOW_TO_INSTALL}")
        if ran.returncode == 0 and (self.folder / f"{module}.vo").exists():
            return Outcome("holds", ran.stdout.strip())
        return _failure(module, self.files[module], ran.stderr)


def _failure(module: str, text: str, said: str) -> Outcome:
    """Only an error at some line of a proof is a failure. A crash decides nothing."""
    found = re.search(r"line (\d+), characters [-\d]+:\nError:(.*)", said, re.DOTALL)
    if not found or re.search("Out of memory|Stack overflow|Timeout|User interrupt", found[2]):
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
