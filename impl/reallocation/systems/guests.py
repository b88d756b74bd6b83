"""Virtual machines on hosts, and the table that says where they go."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from ..data.amounts import product
from ..data.text.quoting import counted, listing, near_match, quoted
from ..errors import InputError
from .origin import Guest, Step
from .survey import Amounts, Given, Survey
from .tables import FROM, TO, Form, Row

_MOVES = Form(
    "moves",
    ("to",),
    ("id", "name", "from", "host"),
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

    `obstacle` says why it cannot move, and `caution` what its move must mind that we do not model.
    """

    item: str
    other_names: tuple[str, ...]
    guest: Guest
    host: str
    needs: Amounts
    obstacle: str = ""
    caution: str = ""


def capacities(row: Row, memory: str, unit: int, cores: str, overcommit: Decimal | None) -> Amounts:
    """Read a host's row. `unit` is the bytes in one of the column `memory`."""
    cpu = {"cpu": product(row.number(cores), overcommit)} if overcommit else {}
    return {"memory": row.whole(memory) * unit, **cpu}


def needs(row: Row, memory: str, unit: int, cores: str, overcommit: Decimal | None) -> Amounts:
    """Read a running guest's row. The ratio applies only to hosts."""
    return capacities(row, memory, unit, cores, Decimal(1) if overcommit else None)


def add_machines(found: Survey, machines: Sequence[Machine], given: Given) -> None:
    for item, count in Counter(machine.item for machine in machines).items():
        if count > 1:
            raise InputError(f"the export lists the guest {quoted(item)} {count} times")
    moves = _moves(found, machines, given)
    cautions = defaultdict(list)
    for machine in machines:
        step = moves.get(machine.item, Step(machine.item, machine.host, machine.host))
        found.items.append((step, machine.needs or {"memory": 0}))
        if machine.item in moves:
            found.guests[machine.item] = machine.guest
            cautions[machine.caution].append(machine.item)
    found.listed = list(moves.values())
    for caution in filter(None, cautions):
        found.note_on(caution, cautions[caution])
    idle = sum(not machine.needs for machine in machines)
    found.summary = [
        f"{counted(len(machines), 'guest')} on {counted(len(found.capacities), 'host')}",
        f"{idle:,} off, and taking no room",
        "all of a host's memory may be used",
        f"CPUs overcommitted {given.overcommit}:1" if given.overcommit else "CPUs are not counted",
    ]


def _moves(found: Survey, machines: Sequence[Machine], given: Given) -> dict[str, Step]:
    called = defaultdict(list)
    for machine in machines:
        for name in {machine.item, *machine.other_names} - {""}:
            called[name].append(machine)
    moves, staying, seen = {}, [], set()
    for row in given.required_moves().table(_MOVES):
        machine = _named_in(row, called)
        if machine.item in seen:
            raise InputError(f"{row.place}: {quoted(machine.item)} is listed twice")
        seen.add(machine.item)
        if row["to"] in ("", machine.host):
            staying.append(machine.item)
            continue
        if machine.obstacle:
            raise InputError(f"{row.place}: {quoted(machine.item)} cannot move: {machine.obstacle}")
        found.require_host(row["to"], row.place, as_target=True)
        moves[machine.item] = Step(machine.item, machine.host, row["to"])
    found.note_on("listed with no new host, so staying", staying)
    return moves


def _named_in(row: Row, called: dict[str, list[Machine]]) -> Machine:
    """The one guest of which the row's id, name and present host are all true."""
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
    stated = row["from"] or row["host"]
    there = [machine for machine in named if stated in ("", machine.host)]
    if not there:
        hosts = listing(quoted(machine.host) for machine in named)
        raise InputError(f"{row.place}: {quoted(names[0])} is on {hosts}, not on {quoted(stated)}")
    if len(there) > 1:
        raise InputError(
            f"{row.place}: {quoted(names[0])} may be {listing(quoted(m.item) for m in there)}. "
            "Give its id, or its present host in a column 'from'"
        )
    return there[0]
