"""Virtual machines on hosts, and the table that says where they go."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from importlib.resources import files
from typing import NamedTuple

from ..data.amounts import Number, product
from ..data.text.quoting import counted, listing, near_match, quoted
from ..errors import InputError
from ..files.tables.groups import groups_of
from .origin import Bar, Guest, Round, Step
from .survey import Amounts, Given, Survey
from .tables import FROM, TO, Form, Row

_MOVES = Form(
    "moves",
    ("to",),
    ("id", "name", "from", "host", "round", "apart"),
    other_names={
        "id": ("vmid", "vm id", "ctid"),
        "name": ("vm", "vm name", "guest", "item"),
        "from": FROM,
        "to": TO,
        "host": ("node",),
    },
)


class Machine(NamedTuple):
    """A guest as the export has it. The moves may call it by `item`, or by any of `other_names`.

    Each of its `obstacles` that is true forbids a move, and each of its `cautions` gets a note.
    `uses` is its part of its host's own totals, and `cpus` is how many a host must have to run it.
    """

    item: str
    other_names: tuple[str, ...]
    guest: Guest
    host: str
    needs: Amounts
    uses: Amounts
    cpus: Number
    obstacles: dict[str, bool]
    cautions: dict[str, bool]


class State(NamedTuple):
    """The cluster as it is. `found` has its hosts, and no guests yet.

    By host, `totals` is what it says that it uses, and `cpus` the most that one guest may have.
    """

    found: Survey
    machines: list[Machine]
    totals: dict[str, Amounts]
    cpus: dict[str, Number]


def capacities(row: Row, memory: str, unit: int, cores: str, overcommit: Decimal | None) -> Amounts:
    """Read a host's row. `unit` is the bytes in one of the column `memory`."""
    cpu = {"cpu": product(row.number(cores), overcommit)} if overcommit else {}
    return {"memory": row.whole(memory) * unit, **cpu}


def needs(row: Row, memory: str, unit: int, cores: str, overcommit: Decimal | None) -> Amounts:
    """Read a running guest's row. The ratio applies only to hosts."""
    return capacities(row, memory, unit, cores, Decimal(1) if overcommit else None)


def with_moves(state: State, given: Given) -> Survey:
    found, machines = state.found, state.machines
    for item, count in Counter(machine.item for machine in machines).items():
        if count > 1:
            raise InputError(f"the export lists the guest {quoted(item)} {count} times")
    moves = _moves(found, machines, given)
    cautions = defaultdict(list)
    listed: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for machine in machines:
        listed[machine.host].update(machine.uses)
        step = moves.get(machine.item, Step(machine.item, machine.host, machine.host))
        found.items.append((step, machine.needs or {"memory": 0}))
        if machine.item in moves:
            found.guests[machine.item] = machine.guest
            for caution in filter(machine.cautions.get, machine.cautions):
                cautions[caution].append(machine.item)
    for host, used in state.totals.items():
        found.add_other_data(host, used, listed[host])
    found.listed = list(moves.values())
    found.bars += _bars_by_cpus([each for each in machines if each.item in moves], state.cpus)
    for caution, items in cautions.items():
        found.note_on(caution, items)
    idle = sum(not machine.needs for machine in machines)
    found.summary = [
        f"{counted(len(machines), 'guest')} on {counted(len(found.capacities), 'host')}",
        f"{idle:,} off, and taking no room",
        "all of a host's memory may be used",
        *([] if any(state.totals.values()) else ["no host says what it uses"]),
        f"CPUs overcommitted {given.overcommit}:1" if given.overcommit else "CPUs are not counted",
    ]
    return found


def with_earlier(rounds: Sequence[Round], later: Round = ()) -> Iterator[tuple[Round, list[Step]]]:
    """Give each round with the earlier moves that its script must find done.

    Those are the round before, whose script checked its own in turn, and the moves that have made
    room on this round's targets since a round last went there. A `later` move to one of those
    targets must not have been made, so it is given as a move back to where it starts.
    """
    latest: dict[str, Step] = {}
    left: defaultdict[str, list[Step]] = defaultdict(list)
    before: Round = []
    for steps in filter(None, rounds):
        earlier = [*before, *(gone for step in steps for gone in left.pop(step.target, ()))]
        latest |= {step.item: step for step in steps}
        targets = {step.target for step in steps}
        back = [Step(item, there, here) for item, here, there in later if there in targets]
        yield steps, [step for step in dict.fromkeys(earlier) if latest[step.item] is step] + back
        for step in steps:
            left[step.source].append(step)
        before = steps


def script(name: str, **parts: object) -> str:
    """Fill in a script of the folder `assets`. Its blanks look like `%(moves)s`."""
    return (files(__package__) / "assets" / name).read_text("utf-8") % parts


def _bars_by_cpus(movers: Sequence[Machine], cpus: dict[str, Number]) -> Iterator[Bar]:
    for count in sorted({machine.cpus for machine in movers}):
        if hosts := [host for host, most in cpus.items() if most < count]:
            items = [machine.item for machine in movers if machine.cpus == count]
            yield Bar(items, hosts, f"it runs on {count} CPUs, and that host has fewer")


def _moves(found: Survey, machines: Sequence[Machine], given: Given) -> dict[str, Step]:
    called = defaultdict(list)
    for machine in machines:
        for name in {machine.item, *machine.other_names} - {""}:
            called[name].append(machine)
    moves, staying = {}, []
    for row in (row for file in given.required_moves() for row in file.table(_MOVES)):
        machine = _named_in(row, called, found)
        if machine.item in found.rows:
            raise InputError(f"{row.place}: {quoted(machine.item)} is listed twice")
        found.rows[machine.item] = row
        if row["to"] in ("", machine.host):
            is_done = found.is_midway and row["to"]
            staying += [] if row["apart"] or is_done else [machine.item]
            continue
        for obstacle in filter(machine.obstacles.get, machine.obstacles):
            raise InputError(f"{row.place}: {quoted(machine.item)} cannot move: {obstacle}")
        found.require_target(row["to"], row.place)
        moves[machine.item] = Step(machine.item, machine.host, row["to"])
    found.note_on("listed with no new host, so staying", staying)
    names = [filter(None, map(str.strip, row["apart"].split("|"))) for row in found.rows.values()]
    place = listing(file.name for file in given.moves)
    groups = groups_of(place, found.notes, list(found.rows), names, list(found.capacities))
    found.apart = list(groups.values())
    return moves


def _named_in(row: Row, called: dict[str, list[Machine]], found: Survey) -> Machine:
    """The one guest of which the row's id, name and host are all true. Midway it may have moved."""
    names = [row[column] for column in ("id", "name") if row[column]]
    if not names:
        raise InputError(f"{row.place}: no guest is named, in a column such as 'vm' or 'vmid'")
    for name in names:
        if name not in called:
            hint = near_match(name, called)
            raise InputError(f"{row.place}: the export has no guest {quoted(name)}{hint}")
    named = [machine for machine in called[names[0]] if machine in called[names[-1]]]
    if not named:
        raise InputError(f"{row.place}: {' and '.join(map(quoted, names))} are different guests")
    if found.is_midway and len(named) > 1:  # a host tells them apart only until one has moved
        raise InputError(
            f"{row.place}: several guests are called {quoted(names[0])}, and they may change "
            "hosts. Give the guest's id, and export the ids too"
        )
    stated = row["from"] or row["host"]
    ends = (stated, row["to"]) if found.is_midway else (stated,)
    there = [machine for machine in named if not stated or machine.host in ends]
    if not there:
        hosts = listing(quoted(machine.host) for machine in named)
        problem = f"{row.place}: {quoted(names[0])} is on {hosts}, not on {quoted(stated)}"
        if not found.is_midway:
            raise InputError(problem)
        found.note(problem)
        there = named
    if len(there) > 1:
        raise InputError(
            f"{row.place}: {quoted(names[0])} may be {listing(quoted(m.item) for m in there)}. "
            + ("Give its id" if stated else "Give its id, or its present host in a column 'from'")
        )
    return there[0]
