"""Gather the evidence for some claims, on the code as it is installed. Trusted.

Each method imports its libraries only when it runs, so the Coq claims need none of them.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from hashlib import sha256
from importlib import import_module
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple

from reallocation_core.source import kernel_source

from .claims import CLAIMS, COQ, CROSSHAIR, KERNEL, MUTATION, PLANS, Claim, Method
from .coq import project, runner
from .coq.export import export as export_coq
from .coq.printer import RefusedError
from .outcome import Outcome
from .smt.trusted.executor import UnmodelledError
from .workers import WorkerError, spread

Outcomes = dict[str, Outcome]


class Request(NamedTuple):
    """Claims whose evidence is gathered in one go. Proofs are written into `folder`, if any."""

    claims: Sequence[Claim]
    deep: bool
    folder: Path | None

    @property
    def names(self) -> list[str]:
        return [claim.name for claim in self.claims]

    def all_unknown(self, why: str) -> Outcomes:
        return dict.fromkeys(self.names, Outcome("unknown", why))


class UnlistedError(Exception):
    """A prover states a claim that the ledger does not list, so that nobody would see it fail."""


def examine(claims: Sequence[Claim], deep: bool, folder: Path | None) -> Outcomes:
    batches: dict[Callable[[Request], Outcomes], list[Claim]] = {}
    for claim in claims:
        batches.setdefault(_OWN_RUNNER.get(claim.method, _by_function), []).append(claim)
    outcomes: Outcomes = {}
    for gather, batch in batches.items():
        request = Request(batch, deep, folder)
        try:
            outcomes |= gather(request)
        except UnmodelledError as error:
            outcomes |= request.all_unknown(f"the executor refuses: {error}")
        except RefusedError as error:
            outcomes |= request.all_unknown(f"the printer refuses: {error}")
        except (WorkerError, UnlistedError) as error:
            outcomes |= request.all_unknown(str(error))
    return outcomes


def fingerprints(claims: Iterable[Claim]) -> dict[str, str]:
    """The SHA-256 of each installed file that these claims are about, by its path in the source."""
    found = {}
    for path in sorted({path for claim in claims for path in claim.code}):
        _, package, within = path.split("/", 2)
        found[path] = sha256(files(package).joinpath(within).read_bytes()).hexdigest()
    return found


def _require_listed(method: Method, stated: Iterable[str]) -> None:
    listed = {claim.name for claim in CLAIMS if claim.method == method}
    if missing := sorted(set(stated) - listed):
        raise UnlistedError(f"this proof states {', '.join(missing)}, which the ledger omits")


_NO_COQ = f"not checked, as coqc was not found. {runner.HOW_TO_INSTALL}"


def _by_coq(request: Request) -> Outcomes:
    _require_listed(COQ, project.GOALS)
    if unstated := set(request.names) - project.GOALS.keys():
        return request.all_unknown(f"there is no statement in Coq of {', '.join(sorted(unstated))}")
    if request.folder:
        export_coq(request.folder, request.names)
    return runner.check(request.names) if runner.is_installed() else request.all_unknown(_NO_COQ)


def _by_solvers(method: Method, request: Request) -> Outcomes:
    from .smt import discharge
    from .smt.export import export
    from .smt.trusted.verdict import stated_claims

    group = "kernel" if method == KERNEL else "plans"
    proof = discharge.kernel_proof(kernel_source()) if method == KERNEL else discharge.plans_proof()
    _require_listed(method, stated_claims(proof.obligations))
    said = discharge.solve(f"Z3 and cvc5 ({group})", proof)
    if request.folder:
        export(request.folder, group, proof.obligations, said)
    return discharge.outcomes(request.names, proof, said)


def _by_crosshair(request: Request) -> Outcomes:
    from .bounded.contracts import check

    (name,) = request.names
    return {name: check(kernel_source())}


def _by_mutation(request: Request) -> Outcomes:
    if not runner.is_installed():
        return request.all_unknown(_NO_COQ)
    from .mutation.campaign import check

    (name,) = request.names
    return {name: check()}


def _by_function(request: Request) -> Outcomes:
    checks = [claim.check for claim in request.claims]
    results = spread("Enumeration and tests", partial(_call, request.deep), checks)
    return dict(zip(request.names, results, strict=True))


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


_OWN_RUNNER: dict[Method, Callable[[Request], Outcomes]] = {
    COQ: _by_coq,
    KERNEL: partial(_by_solvers, KERNEL),
    PLANS: partial(_by_solvers, PLANS),
    CROSSHAIR: _by_crosshair,
    MUTATION: _by_mutation,
}
