"""The command under test: an instance on its standard input, an answer on its standard output."""

import re
import signal
import time
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ..answer import Answer, Move
from ..data.text.quoting import printable, quoted
from ..errors import InputError
from ..files.api import dumps
from ..files.inputs import Source
from ..files.reader import Reader
from ..instance import Instance
from .judge import NONE_RAN, RAN, Failure, with_its_trace
from .process import processor_clock, run_once
from .traces import MISSING, trace_in, why_no_contract

_MEBIBYTE = 2**20
_EXCERPT_LINES, _EXCERPT_WIDTH = 8, 200
_NO_TRACE = f"{NONE_RAN}: there is no trace"
_FORMAT = (
    "Standard output must hold one JSON object like these, and logs go to standard error:",
    '  {"verdict": "feasible", "moves": [{"item": "ITEM ID", "to": "WAREHOUSE ID"}]}',
    '  {"verdict": "infeasible"}',
)


class Reply(NamedTuple):
    """`seconds` is the command's processor time, and `elapsed` its time by the wall clock.

    `contracts` says whether any ran on its trace, and is empty if no trace was asked for.
    """

    answer: Answer | Failure
    seconds: float = 0
    elapsed: float = 0
    contracts: str = ""


def ask(
    command: Sequence[str],
    seconds: float,
    instance: Instance,
    as_written: bytes | None = None,
    *,
    trace: bool = False,
    enough: float | None = None,
) -> Reply:
    """Run the command on the instance, or on `as_written`, which is that in its user's own JSON.

    With `trace`, an answer whose trace is wrong is a failure. `enough` is as for `run_once`.
    """
    given = as_written or dumps(instance).encode()
    # A large instance has a large answer, and a trace takes up to five steps for each item.
    mebibytes = max(16, (16 if trace else 4) * len(given) // _MEBIBYTE)
    clocks = processor_clock(), time.monotonic()
    finished = run_once(command, given, seconds, mebibytes * _MEBIBYTE, enough)
    times = processor_clock() - clocks[0], time.monotonic() - clocks[1]
    match finished.ending:
        case "too slow":
            reply: Answer | Failure = Failure(
                "hang", f"the command did not end within {seconds:g} s (see --timeout)"
            )
        case "too much output":
            reply = Failure("flood", f"the command printed more than {mebibytes} MiB")
        case code:
            reply = _reply(instance, code, finished.stdout)
    if isinstance(reply, Failure):
        printed = _excerpt("output", finished.stdout) + _excerpt("error", finished.stderr)
        failure = replace(reply, evidence=printed + reply.evidence)
        return Reply(failure, *times, _NO_TRACE if trace else "")
    if not trace:
        return Reply(reply, *times)
    steps = trace_in(finished.stdout)
    reason, judged = why_no_contract(instance, reply, steps), with_its_trace(instance, reply, steps)
    if isinstance(judged, Failure) and judged.contract == MISSING:
        return Reply(judged, *times, _NO_TRACE)
    return Reply(judged, *times, RAN if reason is None else f"{NONE_RAN}: {reason}")


def _reply(instance: Instance, code: int, output: bytes) -> Answer | Failure:
    if code < 0:
        return Failure("crash", f"the command died of signal {-code}: {signal.strsignal(-code)}")
    try:
        answer = _parsed(instance, output)
    except InputError as error:
        if code != 0 and (code != 1 or not output.strip()):
            return Failure("crash", f"the command exited with {code} and printed no answer")
        # A problem begins with the name of its input, which is "answer".
        return Failure("format", f"the output is not an {_cut(error.problems[0])}", _FORMAT)
    # Exit 0 goes with "infeasible" too: to many programs it only means "I ran".
    if code == 0 or answer.verdict == "unknown" or (code, answer.verdict) == (1, "infeasible"):
        return answer
    allowed = "0" if answer.verdict == "feasible" else "0 or 1"
    message = f"the answer is {answer.verdict}, but the command exited with {code}, not {allowed}"
    return Failure("exit code", message)


def _parsed(instance: Instance, output: bytes) -> Answer:
    """Stricter than for a file, where any text is a list of ids and encodings are guessed."""
    try:
        text = output.decode("utf-8-sig").strip()
    except UnicodeDecodeError as error:
        raise InputError(f"answer: it must be UTF-8, and byte {error.start + 1} is not") from error
    if not text:
        raise InputError("answer: it is empty")
    if not re.match(r'\{\s*["}]', text):
        raise InputError(f"answer: it must be one JSON object, {_what_it_is(text)}")
    quiet = Reader(tell=lambda _: None)  # the answer keeps its notes, and a failure shows them
    answer = quiet.answer(Source.of_data(text, "answer"), None)
    # Read as plans, these two would be wrong, and the message would point away from the cause.
    must_move = instance.cluster.source != instance.cluster.target
    if must_move and not answer.moves and '"verdict"' not in text:
        raise InputError("answer: verdict: is missing")
    if answer.moves and _are_positions(answer.moves, instance):
        raise InputError(
            "answer: moves[0].item: must be the item's id, not its position in the list"
        )
    return answer


def _what_it_is(text: str) -> str:
    if text.startswith("{"):
        return "whose keys are in double quotes"
    if text.startswith("[") and text.endswith("]"):
        return "not a list"
    return f"but it starts with {quoted(text.splitlines()[0])}"


def _are_positions(moves: Sequence[Move], instance: Instance) -> bool:
    numbered = all(move.item.isdecimal() for move in moves)
    return numbered and not any(name.isdecimal() for name in instance.item_ids)


def _excerpt(stream: str, printed: bytes) -> tuple[str, ...]:
    """Both ends: Python names an error last, and most other languages name it first."""
    lines = printed.strip().splitlines()
    if len(lines) > 2 * _EXCERPT_LINES:
        lines = [*lines[:_EXCERPT_LINES], b"...", *lines[-_EXCERPT_LINES:]]
    shown = [f"  | {_cut(line.decode(errors='backslashreplace'))}" for line in lines]
    return (f"Its standard {stream}:", *shown) if shown else ()


def _cut(text: str) -> str:
    return printable(text[:_EXCERPT_WIDTH]) + "..." * (len(text) > _EXCERPT_WIDTH)
