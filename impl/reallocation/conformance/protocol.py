"""The command under test: an instance on its standard input, an answer on its standard output."""

import signal
from collections.abc import Sequence
from dataclasses import replace

from ..answer import Answer
from ..errors import InputError
from ..formats import dumps, loads_answer
from ..instance import Instance
from ..names import printable
from .judge import Failure
from .process import MOST_OUTPUT, Finished, run_once

_EXCERPT_LINES, _EXCERPT_WIDTH = 8, 200


def ask(command: Sequence[str], seconds: float, instance: Instance) -> Answer | Failure:
    finished = run_once(command, f"{dumps(instance).rstrip()}\n".encode(), seconds)
    reply = _reply(finished, seconds)
    if isinstance(reply, Answer):
        return reply
    printed = _excerpt("output", finished.stdout) + _excerpt("error", finished.stderr)
    return replace(reply, evidence=printed)


def _reply(finished: Finished, seconds: float) -> Answer | Failure:
    code = finished.ending
    if code == "too slow":
        return Failure("hang", f"the command did not end within {seconds:g} s (see --timeout)")
    if code == "too much output":
        return Failure("output", f"the command printed more than {MOST_OUTPUT // 2**20} MiB")
    if code < 0:
        return Failure("crash", f"the command died of signal {-code}: {signal.strsignal(-code)}")
    try:
        answer = _parsed(finished.stdout)
    except InputError as error:
        if code != 0 and (code != 1 or not finished.stdout.strip()):
            return Failure("crash", f"the command exited with {code} and printed no answer")
        return Failure("output", f"the output is not an answer: {_cut(error.problems[0])}")
    # Exit 0 goes with "infeasible" too: to many programs it only means "I ran".
    if code == 0 or answer.verdict == "unknown" or (code, answer.verdict) == (1, "infeasible"):
        return answer
    allowed = "0" if answer.verdict == "feasible" else "0 or 1"
    message = f"the answer is {answer.verdict}, but the command exited with {code}, not {allowed}"
    return Failure("exit code", message)


def _parsed(output: bytes) -> Answer:
    if not output.strip():
        raise InputError("it is empty")
    # Any stray text could pass for a plan in the form "one item id a line".
    if not output.removeprefix(b"\xef\xbb\xbf").lstrip().startswith(b"{"):
        raise InputError("it must be one JSON object in UTF-8; logs go to standard error")
    return loads_answer(output)


def _excerpt(stream: str, printed: bytes) -> tuple[str, ...]:
    """Both ends: Python names an error last, and most other languages name it first."""
    lines = printed.strip().splitlines()
    if len(lines) > 2 * _EXCERPT_LINES:
        lines = [*lines[:_EXCERPT_LINES], b"...", *lines[-_EXCERPT_LINES:]]
    shown = [f"  | {_cut(line.decode(errors='backslashreplace'))}" for line in lines]
    return (f"Its standard {stream}:", *shown) if shown else ()


def _cut(text: str) -> str:
    return printable(text[:_EXCERPT_WIDTH]) + "..." * (len(text) > _EXCERPT_WIDTH)
