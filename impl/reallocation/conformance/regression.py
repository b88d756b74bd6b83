"""Replan a folder of instances, and compare with the answers recorded beside them."""

from collections.abc import Iterator
from itertools import count
from pathlib import Path
from typing import Literal, NamedTuple

from ..answer import Answer
from ..audit import check
from ..data.names import counted
from ..errors import ContractError, InputError
from ..formats import dump, load, load_answer
from ..formats.writing import write_whole
from ..instance import Instance
from ..planner import plan

ANSWER_SUFFIX = ".answer.json"

Status = Literal["same", "new", "changed", "wrong", "recorded", "undecided", "unreadable", "fault"]


class Finding(NamedTuple):
    status: Status
    detail: str


def instance_files(folder: Path) -> list[Path]:
    """An answer names its instance too, so that one which has lost it is noticed."""
    found = {_instance_file(path) for path in _visible_files(folder) if _is_json(path)}
    if not found:
        raise InputError(f"{folder}: no instances here; each is a file NAME.json")
    # Where only the case of the suffix differs, the answer belongs to the file that exists.
    claimed = {_answer_file(path) for path in found if path.exists()}
    return sorted(path for path in found if path.exists() or _answer_file(path) not in claimed)


def regress(path: Path, *, update: bool, time_limit: float | None) -> Finding:
    answer_file = _answer_file(path)
    try:
        if not path.exists() and answer_file.exists():
            raise InputError(f"{answer_file.name} is here, but its instance is not")
        instance = load(path)
        recorded = load_answer(answer_file) if answer_file.exists() else None
        fresh = plan(instance, checked=True, time_limit=time_limit)
        finding = _compared(instance, recorded, fresh)
        if update and finding.status in ("new", "changed", "wrong") and fresh.verdict != "unknown":
            kept = "" if recorded is None else f"; the old answer is in {_kept(answer_file).name}"
            dump(fresh, answer_file)
            return Finding("recorded", finding.detail + kept)
    except InputError as error:
        return Finding("unreadable", str(error))
    except ContractError as error:
        return Finding("fault", str(error))
    return finding


def _compared(instance: Instance, recorded: Answer | None, fresh: Answer) -> Finding:
    now = _summary(fresh)
    if recorded is None:
        return Finding(
            "undecided" if fresh.verdict == "unknown" else "new", f"no record, now {now}"
        )
    audit = check(instance, recorded)
    if audit.status == "wrong":
        return Finding("wrong", f"the recorded answer does not hold: {audit.message}; now {now}")
    change = f"was {_summary(recorded)}, now {now}"
    if fresh.verdict == "unknown":
        return Finding("undecided", change)
    if audit.status == "holds" and fresh.verdict != recorded.verdict:
        return Finding("fault", f"the planner contradicts a recorded answer that holds: {change}")
    if (fresh.verdict, len(fresh.moves)) != (recorded.verdict, len(recorded.moves)):
        return Finding("changed", change)
    return Finding("same", now)


def _summary(answer: Answer) -> str:
    if answer.verdict == "feasible":
        return f"feasible in {counted(len(answer.moves), 'move')}"
    return answer.verdict + (f" ({answer.reason[:200]})" if answer.reason else "")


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


def _is_json(path: Path) -> bool:
    return path.suffix.lower() == ".json"


def _answer_file(path: Path) -> Path:
    return path.with_suffix(ANSWER_SUFFIX)


def _instance_file(path: Path) -> Path:
    if not path.name.endswith(ANSWER_SUFFIX):
        return path
    return path.with_name(path.name.removesuffix(ANSWER_SUFFIX) + ".json")
