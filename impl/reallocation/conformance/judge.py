"""Is this answer right? Many orders are, so it is judged by the spec and never compared."""

import json
from dataclasses import dataclass, replace
from typing import Literal

from ..answer import Answer, Move
from ..audit import check
from ..data.text.quoting import listing, printable, quoted
from ..errors import ContractError
from ..instance import Instance, instance_of, model_of
from ..planner import plan
from . import traces

ORACLE_SECONDS = 20
UNJUDGED = "the answer had nothing to check, and our planner could not decide"
RAN, NONE_RAN = "contracts ran", "no contract ran"
_STEPS_SHOWN = 8

Fault = Literal[
    "plan",
    "trace",
    "certificate",
    "verdict",
    "unknown",
    "crash",
    "hang",
    "flood",
    "format",
    "exit code",
]


@dataclass(frozen=True)
class Failure:
    """`message` and the lines of `evidence` are safe to print. A trace breaks a `contract`."""

    fault: Fault
    message: str
    evidence: tuple[str, ...] = ()
    contract: str | None = None

    @property
    def kind(self) -> tuple[Fault, str | None]:
        return self.fault, self.contract


Judgement = Failure | Literal["right", "unjudged", "unknown"]


def judge(
    instance: Instance,
    answer: Answer | Failure,
    seconds: float = ORACLE_SECONDS,
    *,
    allow_unknown: bool = False,
) -> Judgement:
    """An answer is "unjudged" if it has nothing to check and we cannot decide within `seconds`."""
    if isinstance(answer, Failure):
        return answer
    if allow_unknown and answer.verdict == "unknown":
        return "unknown"
    audit = check(instance, answer)
    if audit.status == "holds":
        return "right"
    if answer.verdict == "feasible":
        moves = (_moves_of("Its plan", answer),) if answer.moves else ()
        notes = tuple(f"Note: {printable(note[:200])}" for note in answer.notes[:3])
        return Failure("plan", f"the plan is wrong: {audit.message}", moves + notes)
    ours = _checked_plan(instance, seconds)
    if ours.verdict == "feasible" and answer.verdict == "infeasible":
        message = "the answer is infeasible, but a plan exists"
        return Failure("verdict", message, (_moves_of("A legal plan", ours),))
    if audit.status == "wrong":
        return Failure("certificate", f"the certificate is wrong: {audit.message}")
    if ours.verdict == "unknown":
        return "unjudged"
    if answer.verdict == "unknown":
        reason = (f"Its reason: {printable(answer.reason[:200])}",) if answer.reason else ()
        message = f"the answer is unknown, but the instance is {ours.verdict}"
        return Failure("unknown", message, (*reason, "To let that pass, give --allow-unknown."))
    return "right"


def with_its_trace(instance: Instance, answer: Answer, trace: object) -> Answer | Failure:
    """The answer, which is still to be judged, unless its trace is wrong or missing."""
    audit = traces.audit(instance, answer, trace)
    if audit.contract is None:
        return answer
    steps = list(enumerate(trace[: audit.step], start=1)) if isinstance(trace, list) else []
    texts = (
        (n, json.dumps(step, ensure_ascii=False, default=str)) for n, step in steps[-_STEPS_SHOWN:]
    )
    shown = [f"  {number}: {printable(text[:200])}" for number, text in texts]
    evidence = ("Its last steps up to there:", *shown) if shown else ()
    return Failure("trace", audit.message, evidence, audit.contract)


def _checked_plan(instance: Instance, seconds: float) -> Answer:
    """The planner checks itself too, but blame should rest on the checker alone."""
    # Rounds never change the verdict, and looking for the fewest could take all the time.
    serial = instance_of(
        replace(model_of(instance), cluster=replace(instance.cluster, parallel=None))
    )
    ours = plan(serial, time_limit=seconds)
    if (audit := check(instance, ours)).status == "wrong":
        raise ContractError("our own answer passes the checker", audit.step or 0, audit.message)
    return ours


def _moves_of(title: str, answer: Answer) -> str:
    return f"{title}: {listing(map(_move, answer.moves), most=12) or 'move nothing'}"


def _move(move: Move) -> str:
    there = "" if move.target is None else f" to {quoted(move.target)}"
    return quoted(move.item) + there + ("" if move.round is None else f" in round {move.round}")
