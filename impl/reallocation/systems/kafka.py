"""Kafka: from the files of `kafka-reassign-partitions` to files for its `--execute`."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Annotated

import msgspec

from ..data.amounts import UNLIMITED, Amount, Number, Quantity, bytes_in, in_base_unit
from ..data.text.problems import Unreadable, refuse
from ..data.text.quoting import counted, quoted
from ..data.validation.unit_words import header_unit
from ..errors import InputError
from ..files.tables.frame import Table, grid_of
from ..files.tables.grid import Typed
from ..files.tables.headers import Layout
from .origin import Group, Origin, Round
from .reassignments import Reassignment, reassignments
from .replicas import Replicas, paired
from .survey import Given, Survey
from .tables import CellError, Export, Row, spelt

NAME = "kafka"
OPTIONS: tuple[str, ...] = ("warehouses", "decimal")
SUFFIX = ".json"
HOW_TO_RUN = (
    "Give each to kafka-reassign-partitions --execute, and wait until --verify says that it is "
    "complete before the next.\n"
    "Read what --verify prints: it exits with 0 while moves run. It also clears a --throttle.\n"
    "Then wait 60 s more (file.delete.delay.ms), until the old logs are deleted."
)
HOW_TO_GO_ON = (
    "Wait 60 s, until the logs of moves that have just ended are deleted. Then give it to "
    "kafka-reassign-partitions --execute --additional, and save the state again, --list first."
)

_ANY_DIRECTORY = "any"
_SILENT = "is not in the output of kafka-log-dirs, so it is down or was not asked"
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


class _Directory(msgspec.Struct, rename="camel"):
    partitions: list[_Log]
    log_dir: str = ""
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
    found = Survey(given.notes, given.is_midway)
    flights, files = reassignments(given)
    current, proposals, log_dirs = _inputs(given._replace(files=files))
    proposed, rows = _joined(proposals, found)
    for key, flight in flights.items():
        current[key] = _Partition(*key, list(map(int, flight.before + flight.adding)))
        found.awaited.append(f"{key[0]}/{key[1]}")
    resource = "disk" if log_dirs else "replicas"
    named = sorted({b for each in (*current.values(), *proposed.values()) for b in each.replicas})
    if given.warehouses:
        _add_brokers(found, given.warehouses, given.decimal, resource)
        for broker in named:
            found.add_any_host(str(broker), given.warehouses.name)
    else:
        found.capacities = {str(broker): {resource: UNLIMITED} for broker in named}
        found.note("no --warehouses table was given, so brokers have no limit and no rack")
    sizes = _sizes(log_dirs, found, current) if log_dirs else {}
    if not log_dirs:
        found.note(
            "no output of kafka-log-dirs was given, so replicas are counted, not their sizes, "
            "and only those in the current assignment"
        )
    _add_replicas(found, current, proposed, rows, sizes if log_dirs else None, flights)
    _add_directories(found, log_dirs or _LogDirs([]), sizes)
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
        for name, group in changed.items():
            _require_no_broker_down(group, brokers[name], origin.down, f"round {number}")
        if changed:
            lines = ",\n ".join(_entry(group, brokers[name]) for name, group in changed.items())
            yield f'{{"version": 1, "partitions": [\n {lines}\n]}}\n'


def _require_no_broker_down(group: Group, brokers: list[str], down: list[str], place: str) -> None:
    refuse(
        f"{place}: {quoted(str(group))} would still have broker {broker}, and --execute refuses a "
        f"file that names a broker that is down. It {_SILENT}. If it is down, first carry out a "
        "proposal that only replaces it"
        for broker in brokers
        if broker in down
    )


def _entry(group: Group, brokers: list[str]) -> str:
    brokers = group.after if set(brokers) == set(group.after) else brokers
    directories = [group.directories.get(broker, _ANY_DIRECTORY) for broker in brokers]
    entry = _Partition(group.name, group.number, list(map(int, brokers)), directories)
    return json.dumps(msgspec.to_builtins(entry))


def _inputs(given: Given) -> tuple[_Partitions, list[tuple[Export, object]], _LogDirs | None]:
    """Find each document by its keys or, in the output of `--generate`, by its title."""
    found: dict[str, tuple[Export, object]] = {}
    for file in given.files:
        for role, document in _documents(file, untitled="current assignment"):
            if role in found:
                raise InputError(f"{file.name}: a second {role}. Give the proposal as --moves FILE")
            found[role] = file, document
    generated = [found["proposal"]] if "proposal" in found else []
    proposals = [] if given.moves else generated
    for file in () if proposals else given.required_moves():
        own = [each for role, each in _documents(file, "proposal") if role == "proposal"]
        if len(own) != 1:
            raise InputError(f"{file.name}: this must hold one proposal, and has {len(own)}")
        proposals.append((file, own[0]))
    if given.is_midway and not given.moves:
        given.notes.add("", "--generate may propose otherwise each time. Keep one as --moves FILE")
    for file, document in generated:
        if all(document != chosen for _, chosen in proposals):
            given.notes.add(file.name, "its proposal gives way to --moves")
    if "current assignment" not in found:
        raise InputError("no file holds the current assignment, which --generate prints first")
    logs = found.get("output of kafka-log-dirs")
    current = _partitions(*found["current assignment"])
    return current, proposals, logs[0].typed(logs[1], _LogDirs) if logs else None


def _joined(proposals: list[tuple[Export, object]], found: Survey) -> tuple[_Partitions, list[Row]]:
    """Join proposals into one, and say where each of its partitions was written."""
    joined: _Partitions = {}
    rows: dict[_Key, Row] = {}
    for file, document in proposals:
        own = _partitions(file, document)
        changed = [f"{t}/{n}" for (t, n), each in own.items() if joined.get((t, n), each) != each]
        found.note_on(f"{file.name} replaces an earlier proposal for", changed)
        joined |= own
        rows |= dict.fromkeys(own, Row(file.name, {}))
    return joined, list(rows.values())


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


def _sizes(log_dirs: _LogDirs, found: Survey, current: _Partitions) -> _Sizes:
    """Give the sizes of the assigned replicas, and keep every other log on its broker."""
    sizes: _Sizes = defaultdict(dict)
    others = []
    for broker in log_dirs.brokers:
        name = str(broker.broker)
        for directory in broker.log_dirs:
            if directory.error and name in found.capacities:
                found.closed[name] = "has a log directory with an error in kafka-log-dirs"
            for log in directory.partitions:
                topic, _, number = log.partition.rpartition("-")
                key = topic, int(number)
                is_stray = key in current and broker.broker not in current[key].replicas
                if log.is_future:
                    found.awaited.append(f"{topic}/{number}")
                elif not is_stray:
                    sizes[key][name] = log.size
                if log.is_future or is_stray or key not in current:
                    others.append((name, log.size, sizes[key]))
    rest = Counter[str]()
    for name, size, twins in others:  # a future log is a second copy, on its way to another disk
        rest[name] += max([size, *twins.values()])
    described = {str(each.broker) for each in log_dirs.brokers}
    found.down = [name for name in found.capacities if name not in described]
    found.closed |= dict.fromkeys(found.down, _SILENT)
    for name in filter(rest.get, found.capacities):
        found.add_fixed("other partitions", name, {"disk": rest[name]})
    return sizes


def _add_brokers(found: Survey, file: Export, decimal: str | None, resource: str) -> None:
    choices = {"rack": ["rack", "broker.rack", "zone", "az"]}
    layout = Layout(
        "warehouses", ("id", "capacity"), ("rack",), choices, decimal, ignored=file.ignored
    )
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
        found.add_host(broker := str(row.whole("id")), row.place)
        with found.reading(broker):
            found.capacities[broker] = {resource: _capacity(amount, resource, row.place)}
            if has_racks:
                found.zones[broker] = row.text("rack")
    racks = {rack: spelt(rack) for rack in found.zones.values()}
    uses = Counter(racks.values())
    found.note_on("read as different racks", [rack for rack in racks if uses[racks[rack]] > 1])


def _capacity(amount: Amount | Unreadable, resource: str, place: str) -> Number:
    if isinstance(amount, Unreadable):
        raise CellError(f"{place}: the capacity {amount.cause}")
    if isinstance(amount, Quantity) and resource == "replicas":
        raise InputError(
            f"{place}: the capacity is {amount}, and no replica has a size. Give the "
            "output of kafka-log-dirs too, or capacities that count replicas"
        )
    if isinstance(amount, Quantity) and not bytes_in(amount.unit):
        raise InputError(f"{place}: write {quoted(str(amount))} in a unit like GB or GiB")
    return in_base_unit(amount)


def _add_replicas(
    found: Survey,
    current: _Partitions,
    proposed: _Partitions,
    rows: list[Row],
    sizes: _Sizes | None,
    flights: dict[_Key, Reassignment],
) -> None:
    refuse(
        f"the proposal moves {quoted(f'{topic}/{number}')}, which the current assignment lacks"
        for topic, number in proposed
        if (topic, number) not in current
    )
    has_sizes = sizes is not None
    replicas = Replicas(found, {} if has_sizes else {"replicas": 1}, has_sizes=has_sizes)
    turn_of = {key: turn for turn, key in enumerate(proposed)}
    for key, now in current.items():
        before, adding, removing = flights.get(key) or (list(map(str, now.replicas)), [], [])
        stops = [broker for broker in before + adding if broker not in removing]
        group = Group(*key, before, stops)
        if wanted := proposed.get(key):
            group.after = list(map(str, wanted.replicas))
            named = zip(group.after, wanted.log_dirs, strict=False)
            group.directories = {broker: path for broker, path in named if path != _ANY_DIRECTORY}
        if stops != group.after or group.directories:
            place = rows[turn_of[key]].place
            for broker in (each for each in group.after if each not in stops):
                found.require_target(broker, place)
            _require_no_broker_down(group, group.after, found.down, place)
        own_sizes = {broker: (sizes or {}).get(key, {}).get(broker) for broker in before}
        turns = dict.fromkeys(group.after, turn_of.get(key, 0))
        replicas.add(group, own_sizes, turns, flights=paired(removing, adding, found.zones))
        if key in flights:  # a second file for a partition would replace the first
            found.withheld.update(group.items)
    replicas.finish(rows)


def _add_directories(found: Survey, log_dirs: _LogDirs, sizes: _Sizes) -> None:
    """Refuse a directory that its broker lacks, and keep room for a log that changes directory.

    Midway, ask for no directory that a log is in already, or the work would never be done.
    """
    logs_in = {
        (str(broker.broker), directory.log_dir): {log.partition for log in directory.partitions}
        for broker in log_dirs.brokers
        for directory in broker.log_dirs
    }
    described = {broker for broker, path in logs_in if path}
    for group in found.groups:
        for broker in [each for each in group.directories if found.is_midway or each in described]:
            logs = logs_in.get((broker, path := group.directories[broker]))
            if logs is None:
                raise InputError(
                    f"{quoted(str(group))} cannot go to {quoted(path)}: kafka-log-dirs shows no "
                    f"such directory on broker {broker}. Name one that it shows, or 'any'"
                )
            is_there = f"{group.name}-{group.number}" in logs
            if is_there and found.is_midway:
                del group.directories[broker]
            if broker in group.before and not is_there:
                size = max(sizes[group.name, group.number].values(), default=0)
                found.add_fixed(f"second copy of {group}", broker, {"disk": size})
                found.doubts[broker] = (
                    f"broker {broker} has no room to copy {quoted(str(group))} to {quoted(path)}. "
                    "Make room first, or leave its log_dirs as 'any'"
                )
    found.groups = [g for g in found.groups if g.items or g.before != g.after or g.directories]
    found.note_on(
        "a broker counts as one disk, and the room in its log_dirs is unchecked",
        [str(group) for group in found.groups if group.directories],
    )
