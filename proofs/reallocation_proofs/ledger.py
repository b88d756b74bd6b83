"""Gather the evidence for some claims, on the code as it is installed. Trusted.

Each method imports its libraries only when it runs, so the Coq claims need none of them.
"""

import json
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from functools import partial
from hashlib import sha256
from importlib import import_module
from importlib.util import decode_source
from pathlib import Path
from typing import NamedTuple

from reallocation_core.source import kernel_source

from .claims import COQ, CROSSHAIR, KERNEL, KERNEL_FILE, MUTATION, PLANS, Claim, Method, unlisted
from .coq import runner
from .installed import digests
from .outcome import Outcome
from .report import UNFINISHED, Report
from .smt.trusted.executor import UnmodelledError
from .smt.trusted.reading import guarded_kernel
from .workers import WorkerError, as_finished


class Request(NamedTuple):
    """Claims whose evidence is gathered in one go. Proofs are written into `folder`, if any."""

    report: Report
    claims: Sequence[Claim]
    deep: bool
    folder: Path | None

    @property
    def names(self) -> list[str]:
        return [claim.name for claim in self.claims]

    def give_up(self, why: str) -> None:
        for name in self.names:
            self.report.outcomes.setdefault(name, Outcome("unknown", why))


def examine(report: Report, claims: Sequence[Claim], deep: bool, folder: Path | None) -> None:
    """Enter each outcome in the report as soon as it is known."""
    batches: dict[Callable[[Request], None], list[Claim]] = {}
    for claim in claims:
        if claim.method != COQ:
            batches.setdefault(_OWN_RUNNER.get(claim.method, _by_function), []).append(claim)
    of_coq = [claim for claim in claims if claim.method == COQ]
    report.note_digests(digests(report.claims, Path.read_bytes))
    try:
        with _coq_meanwhile(Request(report, of_coq, deep, folder)):
            for gather, batch in batches.items():
                request = Request(report, batch, deep, folder)
                try:
                    gather(request)
                except UnmodelledError as error:
                    request.give_up(f"the executor refuses: {error}")
                except WorkerError as error:
                    request.give_up(str(error))
    finally:
        report.note_digests(digests(report.claims, Path.read_bytes))


@contextmanager
def _coq_meanwhile(request: Request) -> Iterator[None]:
    """Run the authority in a fresh process. It shares the cores, as no prover keeps all busy."""
    if not request.claims:
        yield
        return
    command = [sys.executable, "-P", "-m", f"{__package__}.coq", "--format=json"]
    command += [f"--only={name}" for name in request.names]
    command += [f"--export={request.folder}"] if request.folder else []
    with subprocess.Popen(command, stdout=subprocess.PIPE) as coq, ThreadPoolExecutor() as reader:
        entered = reader.submit(lambda: _enter_ledger(request, coq.communicate()[0]))
        try:
            if request.folder:  # it must find the folder empty
                entered.result()
            yield
            entered.result()
        finally:
            coq.terminate()
    request.give_up("the process that runs Coq ended with no result")


def _enter_ledger(request: Request, printed: bytes) -> None:
    try:
        ledger = json.loads(printed)
    except ValueError:
        return
    request.report.note_digests(ledger["sha256"])
    for row in ledger["claims"]:
        if (outcome := Outcome(row["status"], row["detail"])) != UNFINISHED:
            request.report.outcomes[row["name"]] = outcome


def _by_solvers(method: Method, request: Request) -> None:
    from .smt import discharge
    from .smt.export import export
    from .smt.trusted.verdict import stated_claims

    if method == KERNEL:
        source = guarded_kernel()
        request.report.note_digests({KERNEL_FILE: sha256(source).hexdigest()})
        group, proof = "kernel", discharge.kernel_proof(decode_source(source))
    else:
        group, proof = "plans", discharge.plans_proof()
    if objection := unlisted(method, stated_claims(proof.obligations)):
        return request.give_up(objection)
    said = discharge.solve(f"Z3 and cvc5 ({group})", proof)
    if request.folder:
        export(request.folder, group, proof.obligations, said)
    request.report.outcomes |= discharge.outcomes(request.names, proof, said)


def _by_crosshair(request: Request) -> None:
    from .bounded.contracts import check

    (name,) = request.names
    request.report.outcomes[name] = check(kernel_source())


def _by_mutation(request: Request) -> None:
    if not runner.is_installed():
        return request.give_up(runner.NOT_INSTALLED)
    from .mutation.campaign import check

    (name,) = request.names
    request.report.outcomes[name] = check()


def _by_function(request: Request) -> None:
    checks = [claim.check for claim in request.claims]
    work = partial(_call, request.deep)
    with closing(as_finished("Enumeration and tests", work, checks)) as results:
        for index, outcome in results:
            request.report.outcomes[request.names[index]] = outcome


def _call(deep: bool, check: str) -> Outcome:
    """The function returns what it covered, or raises."""
    module, name = check.split(":")
    function = getattr(import_module(f".{module}", __package__), name)
    try:
        return Outcome("holds", function(deep))
    except UnmodelledError as error:
        return Outcome("unknown", f"the executor refuses: {error}")
    except Exception as error:  # a wrong kernel may raise anything
        return Outcome("fails", f"{type(error).__name__}: {error}")


_OWN_RUNNER: dict[Method, Callable[[Request], None]] = {
    KERNEL: partial(_by_solvers, KERNEL),
    PLANS: partial(_by_solvers, PLANS),
    CROSSHAIR: _by_crosshair,
    MUTATION: _by_mutation,
}
