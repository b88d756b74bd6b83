"""Audit an answer together with its trace."""

import json
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ...answer import Answer, Moves
from ...audit import Audit, check
from ...data.ids import normal
from ...data.text.quoting import counted, quoted
from ...instance import Instance
from .replay import BreachError, Replay
from .scope import fits_at_the_end, named_network, out_of_scope

MISSING = "trace_is_given"
"""The contract that an answer without a trace breaks."""


def trace_in(answer_json: bytes) -> object:
    """What an answer's JSON has under "trace", or None. Whole numbers are ids, so they are text."""
    text = answer_json.decode(json.detect_encoding(answer_json), errors="replace")
    try:
        document = json.loads(text, parse_int=str)
    except (ValueError, RecursionError):  # such as a plan that is a table
        return None
    return document.get("trace") if isinstance(document, dict) else None


def why_no_contract(instance: Instance, answer: Answer[Any], trace: object = None) -> str | None:
    """Return why `audit` judges no trace here, or None if it does."""
    if (reason := out_of_scope(instance)) or answer.feasible:
        return reason
    if answer.verdict == "unknown":
        return "the answer is unknown"
    if not (isinstance(trace, list | tuple) and trace):
        return "there is no trace, and only a plan needs one"
    if not fits_at_the_end(named_network(instance).network):
        return "the items do not fit at their targets, so the rules do not apply"
    return None


def audit(instance: Instance, answer: Answer[Any], trace: object) -> Audit:
    """`check`, and judge the trace too, in linear time. `trace` is a list of dicts, or None.

    A wrong trace gives the `contract` that it breaks, and the `step`, counted in the trace.
    The trace of an infeasible answer is judged as far as it goes.
    """
    plain = check(instance, answer)
    if reason := why_no_contract(instance, answer, trace):
        return replace(plain, message=f"{plain.message}; no contract ran: {reason}")
    if not isinstance(trace, list | tuple):
        message = 'the answer has no "trace", which must be a list of steps'
        return Audit("wrong", message, 1, contract=MISSING, notes=plain.notes)
    moved = Moves.of(answer.moves).columns[0] if answer.feasible else None
    breach = _first_breach(Replay(*named_network(instance)), trace, moved)
    if breach is not None:
        return replace(breach, notes=plain.notes)
    if not plain:
        return plain
    held = f"the trace holds: {counted(len(trace), 'step')}, and no contract is broken"
    return replace(plain, message=f"{plain.message}; {held}")


def _first_breach(
    replay: Replay, trace: Sequence[object], moved: Sequence[str] | None
) -> Audit | None:
    """`moved` are the items of the answer's plan, or None if it has no plan."""
    number = 1
    try:
        for written in trace:
            step = replay.read(written)
            replay.take(step)
            if moved is not None and step.rule == "II":
                _require_listed(replay.items[step.subject], len(replay.moves), moved)
            if moved is not None and replay.stuck:
                raise BreachError("run_reaches_the_end", "the run is stuck, so there is no plan")
            number += 1
        if moved is None:
            return None
        replay.end()
        if len(moved) > len(replay.moves):
            message = f"the trace ends, but `moves` goes on with {quoted(moved[len(replay.moves)])}"
            raise BreachError("moves_follow_the_trace", message)
    except BreachError as breach:
        message = f"step {number} of the trace breaks {breach.contract}: {breach.message}"
        return Audit("wrong", message, number, contract=breach.contract)
    return None


def _require_listed(item: str, number: int, moved: Sequence[str]) -> None:
    """The trace's move of this number, from 1, must be that of the answer's `moves`."""
    if number > len(moved):
        listed = f"only {counted(len(moved), 'move')}"
    elif normal(moved[number - 1]) != normal(item):
        listed = f"{quoted(moved[number - 1])} there"
    else:
        return
    message = f"move {number} of the trace is {quoted(item)}, but `moves` has {listed}"
    raise BreachError("moves_follow_the_trace", message)
