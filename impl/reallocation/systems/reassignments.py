"""What Kafka has in flight: the output of `kafka-reassign-partitions --list`."""

import re
from typing import NamedTuple

from ..data.text.quoting import quoted
from ..errors import InputError
from .survey import Given
from .tables import Export

_TITLES = ("Current partition reassignments:", "No partition reassignments found.")
_BROKERS = r"([0-9]{1,10}(?:,[0-9]{1,10})*)\."
_LINE = re.compile(
    rf"(\S+)-([0-9]{{1,10}}): replicas: {_BROKERS}"
    rf"(?: adding: {_BROKERS})?(?: removing: {_BROKERS})?"
)


class Reassignment(NamedTuple):
    before: list[str]
    adding: list[str]
    removing: list[str]


def reassignments(given: Given) -> tuple[dict[tuple[str, int], Reassignment], list[Export]]:
    """Give the reassignments by topic and partition, and the files that are no such list."""
    found, others = {}, []
    for file in given.files:
        lines = [" ".join(line.split()) for line in file.lines if line.strip()]
        title = next((at for at, line in enumerate(lines) if line in _TITLES), None)
        if title is None:
            others.append(file)
            continue
        if lines[title:] == [_TITLES[0]]:
            raise InputError(f"{file.name}: the output of --list is cut off")
        for line in lines[title + 1 :]:
            if not (match := _LINE.fullmatch(line)):
                raise InputError(f"{file.name}: {quoted(line)} is no line of --list")
            replicas, adding, removing = (re.findall(r"\d+", match[n] or "") for n in (3, 4, 5))
            before = [broker for broker in replicas if broker not in adding]
            found[match[1], int(match[2])] = Reassignment(before, adding, removing)
    if found and not given.is_midway:
        raise InputError("--list shows reassignments in flight. Wait, or use `realloc next`")
    if given.is_midway and len(others) == len(given.files):
        given.notes.add(
            "",
            "no output of kafka-reassign-partitions --list was given, so this holds only if the "
            "cluster is idle. Save the state only once --verify says that every move is complete",
        )
    return found, others
