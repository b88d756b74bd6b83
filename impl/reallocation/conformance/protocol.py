"""The command under test: an instance on its standard input, an answer on its standard output."""

import re
import signal
from collections.abc import Sequence
from dataclasses import replace

from ..answer import Answer
from ..data.names import printable
from ..errors import InputError
from ..formats import dumps, loads_answer
from ..instance import Instance
from .judge import Failure
from .process import MOST_OUTPUT, Finished, run_once

_EXCERPT_LINES, _EXCERPT_WIDTH = 8, 200


def ask(command: Sequence[str], seconds: float, instance: Instance) -> Answer | Failure:
    finished = run_once(command, dumps(instance).encode(), seconds)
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
        cause = _cut(error.problems[0].removeprefix("answer: "))
        return Failure("output", f"the output is not an answer: {cause}")
    # Exit 0 goes with "infeasible" too: to many programs it only means "I ran".
    if code == 0 or answer.verdict == "unknown" or (code, answer.verdict) == (1, "infeasible"):
        return answer
    allowed = "0" if answer.verdict == "feasible" else "0 or 1"
    message = f"the answer is {answer.verdict}, but the command exited with {code}, not {allowed}"
    return Failure("exit code", message)


def _parsed(output: bytes) -> Answer:
    """Stricter than for a file, where any text is a list of ids and encodings are guessed."""
    try:
        text = output.decode("utf-8-sig").strip()
    except UnicodeDecodeError as error:
        raise InputError(f"it must be UTF-8, and byte {error.start + 1} is not") from error
    if not text:
        raise InputError("it is empty")
    if not re.match(r'\{\s*["}]', text):
        raise InputError("it must be one JSON object; logs go to standard error")
    return loads_answer(text)


def _excerpt(stream: str, printed: bytes) -> tuple[str, ...]:
    """Both ends: Python names an error last, and most other languages name it first."""
    lines = printed.strip().splitlines()
    if len(lines) > 2 * _EXCERPT_LINES:
        lines = [*lines[:_EXCERPT_LINES], b"...", *lines[-_EXCERPT_LINES:]]
    shown = [f"  | {_cut(line.decode(errors='backslashreplace'))}" for line in lines]
    return (f"Its standard {stream}:", *shown) if shown else ()


def _cut(text: str) -> str:
    return printable(text[:_EXCERPT_WIDTH]) + "..." * (len(text) > _EXCERPT_WIDTH)
