"""Answer a folder of instances anew, and compare with the answers recorded beside them."""

import time
from collections.abc import Iterator, Sequence
from itertools import count
from pathlib import Path
from typing import Literal, NamedTuple

from ..answer import Answer, Moves
from ..audit import check
from ..data.text.notes import Notes
from ..data.text.quoting import counted
from ..errors import ContractError, InputError
from ..files.api import dump, load, load_answer
from ..files.decoding import as_utf8
from ..files.inputs import Source
from ..files.whole_file import write_whole
from ..instance import Instance
from ..planner import planned
from ..planner.methods.job import Job
from . import traces
from .judge import NONE_RAN, RAN, UNJUDGED, Failure, judge
from .protocol import Reply, ask

ANSWER_SUFFIX = ".answer.json"
_UNTRACED = f"{NONE_RAN} without --trace"

Status = Literal[
    "same", "new", "changed", "wrong", "recorded", "undecided", "unknown", "unreadable", "fault"
]


class Options(NamedTuple):
    """Without a `command`, our planner answers."""

    command: Sequence[str]
    seconds: float
    update: bool
    trace: bool
    allow_unknown: bool


class Finding(NamedTuple):
    """`to_record` is a right answer that the record lacks. `contracts` says whether any ran.

    `seconds` is the processor time that answering took, without our judging.
    """

    status: Status
    detail: str
    to_record: Answer | None = None
    contracts: str = NONE_RAN
    seconds: float = 0


def instance_files(folder: Path) -> list[Path]:
    """An answer names its instance too, so that one which has lost it is noticed."""
    json_files = (path for path in _visible_files(folder) if path.suffix.lower() == ".json")
    found = set(map(_instance_file, json_files))
    if not found:
        raise InputError(f"{folder}: no instances here; each is a file NAME.json")
    # Where only the case of the suffix differs, the answer belongs to the file that exists.
    claimed = {_answer_file(path) for path in found if path.exists()}
    return sorted(path for path in found if path.exists() or _answer_file(path) not in claimed)


def files_read(paths: Sequence[Path]) -> list[Path]:
    """These instances and their records."""
    return [*paths, *map(_answer_file, paths)]


def regress(path: Path, options: Options) -> Finding:
    """Answer one instance anew. A command that cannot start raises `InputError`."""
    answer_file, command = _answer_file(path), options.command
    try:
        if not path.exists() and answer_file.exists():
            raise InputError(f"{answer_file.name} is here, but its instance is not")
        instance = load(path)
        as_written = (
            as_utf8(Source.of_path(path).read(), path.name, None, Notes()) if command else None
        )
        recorded = load_answer(answer_file) if answer_file.exists() else None
    except InputError as error:
        return Finding("unreadable", str(error))
    try:
        if command:
            reply = ask(command, options.seconds, instance, as_written, trace=options.trace)
            finding = _judged(instance, recorded, reply.answer, options.seconds)
        else:
            began = time.process_time()
            answer, contracts = _our_answer(instance, options)
            reply = Reply(answer, time.process_time() - began, contracts=contracts)
            finding = _compared(instance, recorded, answer)
    except ContractError as error:
        return Finding("fault", str(error), contracts=RAN)
    gave_up = isinstance(reply.answer, Answer) and reply.answer.verdict == "unknown"
    if options.allow_unknown and gave_up and finding.status == "undecided":
        finding = finding._replace(status="unknown")
    if options.update and finding.to_record is not None:
        finding = _record(finding.to_record, answer_file, finding.detail)
    return finding._replace(contracts=reply.contracts or _UNTRACED, seconds=reply.seconds)


def _our_answer(instance: Instance, options: Options) -> tuple[Answer, str]:
    """Plan under the kernel's contracts, and say whether they ran. Raises `ContractError`."""
    job = Job(checked=True, time_limit=options.seconds)
    answer = planned(instance, job)
    if options.trace and traces.why_no_contract(instance, answer) is None:
        audit = traces.audit(instance, answer, traces.trace_of(instance))
        if audit.contract is not None:
            raise ContractError(audit.contract, audit.step or 0, audit.message)
    return answer, RAN if job.checked_runs else f"{NONE_RAN}: the kernel was not used"


def _judged(
    instance: Instance, recorded: Answer | None, reply: Answer | Failure, seconds: float
) -> Finding:
    """Another program's answer is compared with the record only once it is known to be right."""
    if isinstance(reply, Failure):
        return _wrong(reply)
    if reply.verdict == "unknown":
        return _compared(instance, recorded, reply)
    judgement = judge(instance, reply, seconds)
    if isinstance(judgement, Failure):
        return _wrong(judgement)
    if judgement == "right":
        return _compared(instance, recorded, reply)
    if recorded is None or not check(instance, recorded):
        return Finding("undecided", f"{_summary(reply)}: {UNJUDGED}")
    if recorded.verdict != reply.verdict:
        return Finding("wrong", "the answer is infeasible, but the recorded plan holds")
    return Finding("same", _summary(reply))


def _wrong(failure: Failure) -> Finding:
    return Finding("wrong", "\n".join([failure.message, *failure.evidence]))


def _compared(instance: Instance, recorded: Answer | None, fresh: Answer) -> Finding:
    now, decided = _summary(fresh), None if fresh.verdict == "unknown" else fresh
    if recorded is None:
        return Finding("undecided" if decided is None else "new", f"no record, now {now}", decided)
    audit = check(instance, recorded)
    if audit.status == "wrong":
        detail = f"the recorded answer does not hold: {audit.message}; now {now}"
        return Finding("wrong", detail, decided)
    change = f"was {_summary(recorded)}, now {now}"
    if decided is None:
        return Finding("undecided", change)
    if audit.status == "holds" and fresh.verdict != recorded.verdict:
        return Finding("fault", f"the planner contradicts a recorded answer that holds: {change}")
    if _extent(fresh) != _extent(recorded):
        return Finding("changed", change, fresh)
    return Finding("same", now)


def _extent(answer: Answer) -> tuple[str, int, int]:
    return answer.verdict, len(answer.moves), Moves.of(answer.moves).round_count


def _summary(answer: Answer) -> str:
    if answer.verdict == "feasible":
        _, moves, rounds = _extent(answer)
        in_rounds = f" and {counted(rounds, 'round')}" if rounds else ""
        return f"feasible in {counted(moves, 'move')}{in_rounds}"
    return answer.verdict + (f" ({answer.reason[:200]})" if answer.reason else "")


def _record(answer: Answer, answer_file: Path, detail: str) -> Finding:
    try:
        if answer_file.exists():
            detail += f"; the old answer is in {_kept(answer_file).name}"
        dump(answer, answer_file)
    except InputError as error:
        return Finding("unreadable", str(error))
    return Finding("recorded", detail)


def _kept(answer_file: Path) -> Path:
    """Copy a recorded answer to a name that is not taken."""
    names = (answer_file.with_name(f"{answer_file.name}.{number}.old") for number in count(1))
    copy = next(name for name in names if not name.exists())
    write_whole(copy, answer_file.read_bytes())
    return copy


def _visible_files(folder: Path) -> Iterator[Path]:
    """Unlike `rglob`, this does not pass over a folder that it cannot read."""
    try:
        paths = [path for path in folder.iterdir() if not path.name.startswith(".")]
    except OSError as error:
        raise InputError(f"{folder}: cannot read: {error.strerror}") from error
    for path in paths:
        yield from _visible_files(path) if path.is_dir() and not path.is_symlink() else [path]


def _answer_file(path: Path) -> Path:
    return path.with_suffix(ANSWER_SUFFIX)


def _instance_file(path: Path) -> Path:
    if not path.name.endswith(ANSWER_SUFFIX):
        return path
    return path.with_name(path.name.removesuffix(ANSWER_SUFFIX) + ".json")
