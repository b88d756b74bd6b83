"""Kafka: from the files of `kafka-reassign-partitions` to files for its `--execute`."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Annotated

import msgspec

from ..data.amounts import UNLIMITED, Quantity, bytes_in, in_base_unit
from ..data.text.problems import Unreadable, refuse
from ..data.text.quoting import counted, quoted
from ..data.validation.unit_words import header_unit
from ..errors import InputError
from ..files.tables.frame import Table, grid_of
from ..files.tables.grid import Typed
from ..files.tables.headers import Layout
from .origin import Group, Origin, Round
from .replicas import Replicas
from .survey import Given, Survey
from .tables import Export, Row, spelt

NAME = "kafka"
OPTIONS: tuple[str, ...] = ("warehouses", "decimal")
SUFFIX = ".json"
HOW_TO_RUN = (
    "Give each to kafka-reassign-partitions --execute, and wait until --verify says that it is "
    "complete before the next."
)

_ANY_DIRECTORY = "any"
_Count = Annotated[int, msgspec.Meta(ge=0, le=10**18)]


class _Partition(msgspec.Struct, omit_defaults=True):
    topic: str
    partition: _Count
    replicas: Annotated[list[_Count], msgspec.Meta(min_length=1)]
    log_dirs: list[str] = []


class _Assignment(msgspec.Struct):
    partitions: list[_Partition]


class _Log(msgspec.Struct, rename="camel"):
    partition: Annotated[str, msgspec.Meta(pattern=r".-[0-9]{1,10}\Z")]
    size: _Count
    is_future: bool = False


class _Directory(msgspec.Struct):
    partitions: list[_Log]
    error: str | None = None


class _Broker(msgspec.Struct, rename="camel"):
    broker: _Count
    log_dirs: list[_Directory]


class _LogDirs(msgspec.Struct):
    brokers: list[_Broker]


_Key = tuple[str, int]
_Partitions = dict[_Key, _Partition]
_Sizes = dict[_Key, dict[str, int]]


def survey(given: Given) -> Survey:
    found = Survey(given.notes)
    current, proposed, log_dirs = _inputs(given)
    resource = "disk" if log_dirs else "replicas"
    named = sorted({b for each in (*current.values(), *proposed.values()) for b in each.replicas})
    if given.warehouses:
        _add_brokers(found, given.warehouses, given.decimal, resource)
        for broker in named:
            found.require_host(str(broker), given.warehouses.name)
    else:
        found.capacities = {str(broker): {resource: UNLIMITED} for broker in named}
        found.note("no --warehouses table was given, so brokers have no limit and no rack")
    sizes = _sizes(log_dirs, found) if log_dirs else {}
    if not log_dirs:
        found.note(
            "no output of kafka-log-dirs was given, so replicas are counted, not their sizes, "
            "and only those in the current assignment"
        )
    _add_replicas(found, current, proposed, sizes, has_sizes=bool(log_dirs))
    _add_other_partitions(found, current, sizes)
    found.summary = [
        f"{counted(len(current), 'partition')} on {counted(len(found.capacities), 'broker')}",
        f"capacity is {'bytes of disk' if log_dirs else 'a number of replicas'}",
        *([counted(len(set(found.zones.values())), "rack")] if found.zones else []),
    ]
    return found


def scripts(origin: Origin, rounds: Sequence[Round]) -> Iterator[str]:
    """A file holds whole lists of replicas, as they are after its round.

    A partition's last list is the proposal's own, whose first replica is the preferred leader.
    The partitions in which no replica moves come with the last round.
    """
    group_of = origin.group_of_item()
    brokers = {str(group): list(group.before) for group in origin.groups}
    for number, steps in enumerate(rounds, start=1):
        changed = {str(group_of[step.item]): group_of[step.item] for step in steps}
        for item, source, target in steps:
            now = brokers[str(group_of[item])]
            at = now.index(source) if source in now else len(now)
            now[at : at + 1] = [target] if target in origin.hosts else []
        if number == len(rounds):
            changed |= {str(group): group for group in origin.groups if not group.items}
        if changed:
            lines = ",\n ".join(_entry(group, brokers[name]) for name, group in changed.items())
            yield f'{{"version": 1, "partitions": [\n {lines}\n]}}\n'


def _entry(group: Group, brokers: list[str]) -> str:
    brokers = group.after if set(brokers) == set(group.after) else brokers
    directories = [group.directories.get(broker, _ANY_DIRECTORY) for broker in brokers]
    entry = _Partition(group.name, group.number, list(map(int, brokers)), directories)
    return json.dumps(msgspec.to_builtins(entry))


def _inputs(given: Given) -> tuple[_Partitions, _Partitions, _LogDirs | None]:
    """Find each document by its keys or, in the output of `--generate`, by its title."""
    found: dict[str, tuple[Export, object]] = {}
    for file in given.files:
        for role, document in _documents(file, untitled="current assignment"):
            if role in found:
                raise InputError(f"{file.name}: a second {role}. Give the proposal as --moves FILE")
            found[role] = file, document
    if "proposal" not in found or given.moves:
        file = given.required_moves()
        proposals = [each for role, each in _documents(file, "proposal") if role == "proposal"]
        if len(proposals) != 1:
            raise InputError(f"{file.name}: this must hold one proposal, and has {len(proposals)}")
        if "proposal" in found and found["proposal"][1] != proposals[0]:
            given.notes.add(found["proposal"][0].name, "its proposal gives way to --moves")
        found["proposal"] = file, proposals[0]
    if "current assignment" not in found:
        raise InputError("no file holds the current assignment, which --generate prints first")
    logs = found.get("output of kafka-log-dirs")
    return (
        _partitions(*found["current assignment"]),
        _partitions(*found["proposal"]),
        logs[0].typed(logs[1], _LogDirs) if logs else None,
    )


def _documents(file: Export, untitled: str) -> Iterator[tuple[str, object]]:
    if not file.documents:
        raise InputError(
            f"{file.name}: there is no JSON here, from kafka-reassign-partitions or "
            "kafka-log-dirs. Give a table of brokers as --warehouses FILE"
        )
    for title, document in file.documents:
        if isinstance(document, dict) and "brokers" in document:
            yield "output of kafka-log-dirs", document
        elif "proposed partition" in title.casefold():
            yield "proposal", document
        else:
            is_current = "current partition" in title.casefold()
            yield "current assignment" if is_current else untitled, document


def _partitions(file: Export, document: object) -> _Partitions:
    partitions: _Partitions = {}
    for each in file.typed(document, _Assignment).partitions:
        name = f"{file.name}: {quoted(f'{each.topic}/{each.partition}')}"
        if partitions.setdefault((each.topic, each.partition), each) is not each:
            raise InputError(f"{name} is listed twice")
        if len(set(each.replicas)) < len(each.replicas):
            raise InputError(f"{name} has two replicas on one broker")
        if each.log_dirs and len(each.log_dirs) != len(each.replicas):
            raise InputError(f"{name} must have one entry of log_dirs for each replica")
    return partitions


def _sizes(log_dirs: _LogDirs, found: Survey) -> _Sizes:
    sizes: _Sizes = defaultdict(dict)
    failed, future = [], []
    for broker in log_dirs.brokers:
        for directory in broker.log_dirs:
            failed += [str(broker.broker)] if directory.error else []
            for log in directory.partitions:
                topic, _, number = log.partition.rpartition("-")
                if log.is_future:
                    future.append(f"{topic}/{number}@{broker.broker}")
                else:
                    sizes[topic, int(number)][str(broker.broker)] = log.size
    described = {str(each.broker) for each in log_dirs.brokers}
    failed += [broker for broker in found.capacities if broker not in described]
    found.note_on(
        "kafka-log-dirs has an error or nothing for brokers that may thus look empty", failed
    )
    found.note_on("moving between the directories of one broker, and counted once", future)
    return sizes


def _add_brokers(found: Survey, file: Export, decimal: str | None, resource: str) -> None:
    choices = {"rack": ["rack", "broker.rack", "zone", "az"]}
    layout = Layout("warehouses", ("id", "capacity"), ("rack",), choices, decimal)
    table = Table(grid_of(file.file, layout), layout)
    table.note_unused()
    amounts, columns = table.amounts("capacity"), {f: table.cells(f) for f in layout.fields}
    has_racks = any(columns["rack"])
    for number, cell in enumerate(columns["capacity"]):
        place = table.place(number, "id").rpartition(", column")[0]
        row = Row(place, {field: cells[number] for field, cells in columns.items()})
        amount, unit = amounts[cell], header_unit(table.header("capacity"))
        if isinstance(cell, Typed) and cell.unit:
            unit = cell.unit
            amount = Unreadable("has a format that scales it") if cell.thousands else amount
        if unit and isinstance(amount, int | Decimal):
            amount = Quantity(amount, unit)
        if isinstance(amount, Unreadable):
            raise InputError(f"{row.place}: the capacity {amount.cause}")
        if isinstance(amount, Quantity) and resource == "replicas":
            raise InputError(
                f"{row.place}: the capacity is {amount}, and no replica has a size. Give the "
                "output of kafka-log-dirs too, or capacities that count replicas"
            )
        if isinstance(amount, Quantity) and not bytes_in(amount.unit):
            raise InputError(f"{row.place}: write {quoted(str(amount))} in a unit like GB or GiB")
        broker = str(row.whole("id"))
        found.add_host(broker, {resource: in_base_unit(amount)}, row.place)
        if has_racks:
            found.zones[broker] = row.text("rack")
    racks = {rack: spelt(rack) for rack in found.zones.values()}
    uses = Counter(racks.values())
    found.note_on("read as different racks", [rack for rack in racks if uses[racks[rack]] > 1])


def _add_replicas(
    found: Survey, current: _Partitions, proposed: _Partitions, sizes: _Sizes, *, has_sizes: bool
) -> None:
    refuse(
        f"the proposal moves {quoted(f'{topic}/{number}')}, which the current assignment lacks"
        for topic, number in proposed
        if (topic, number) not in current
    )
    replicas = Replicas(found, {} if has_sizes else {"replicas": 1}, has_sizes=has_sizes)
    turn_of = {key: turn for turn, key in enumerate(proposed)}
    for key, now in current.items():
        wanted = proposed.get(key, _Partition(*key, now.replicas))
        group = Group(*key, list(map(str, now.replicas)), list(map(str, wanted.replicas)))
        named = zip(group.after, wanted.log_dirs, strict=False)
        group.directories = {broker: path for broker, path in named if path != _ANY_DIRECTORY}
        own_sizes = {broker: sizes.get(key, {}).get(broker) for broker in group.before}
        replicas.add(group, own_sizes, dict.fromkeys(group.after, turn_of.get(key, 0)))
    replicas.finish()
    found.note_on(
        "a broker counts as one disk, and log_dirs are passed on unchecked",
        [str(group) for group in found.groups if group.directories],
    )


def _add_other_partitions(found: Survey, current: _Partitions, sizes: _Sizes) -> None:
    """Add the logs that a broker holds besides its replicas in the current assignment."""
    rest = Counter[str]()
    for key, by_broker in sizes.items():
        assigned = list(map(str, current[key].replicas)) if key in current else []
        rest.update({broker: size for broker, size in by_broker.items() if broker not in assigned})
    for broker in found.capacities:
        if rest[broker]:
            found.add_fixed("other partitions", broker, {"disk": rest[broker]})
