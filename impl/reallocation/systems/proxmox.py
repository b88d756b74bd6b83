"""Proxmox VE: from `/cluster/resources` to shell scripts that call `pvesh`."""

from collections.abc import Iterator, Sequence
from shlex import join

from ..data.text.quoting import quoted
from ..errors import InputError
from .guests import Machine, add_machines, capacities, needs
from .origin import Guest, Origin, Round
from .survey import Given, Survey
from .tables import Form, Row, sorted_out

NAME = "proxmox"
OPTIONS: tuple[str, ...] = ("overcommit",)
SUFFIX = ".sh"
HOW_TO_RUN = "Run each with sh, as root on a node of the cluster. Go on only if it exits with 0."

_RESOURCES = Form(
    "/cluster/resources",
    ("type", "node", "status", "maxmem"),
    ("vmid", "name", "template", "maxcpu", "hastate", "lock"),
)
_OFFLINE = "is not online"
_WHILE_RUNNING = {"qemu": "--online", "lxc": "--restart"}
_SCRIPT = """\
#!/bin/sh
# Round {number} of {count}. Its moves run together.
set -e
moves=
{starts}
failed=0
for move in $moves; do wait "$move" || failed=1; done
[ "$failed" = 0 ]
# A node knows a guest only once it has arrived.
{checks}
"""


def survey(given: Given) -> Survey:
    found = Survey(given.notes)
    rows = sorted_out(given.files, (_RESOURCES,))[_RESOURCES]
    for row in (row for row in rows if row["type"].lower() == "node"):
        if row["status"].lower() == "online":
            room = capacities(row, "maxmem", 1, "maxcpu", given.overcommit)
            if row["hastate"] == "maintenance":
                found.closed[row.text("node")] = "is in maintenance mode"
        else:
            room = dict.fromkeys(("memory", "cpu") if given.overcommit else ("memory",), 0)
            found.closed[row.text("node")] = _OFFLINE
        found.add_host(row.text("node"), room, row.place)
    if not found.capacities:
        raise InputError(f"{given.files[0].name}: there is no node here. Ask without --type")
    guests = [row for row in rows if row["vmid"] or row["type"].lower() in _WHILE_RUNNING]
    add_machines(found, [_machine(row, found, given) for row in guests], given)
    found.note_on(
        "locked, so that a move may fail. One that migrates takes uncounted room on its target",
        [row["vmid"] for row in guests if row["lock"]],
    )
    return found


def scripts(origin: Origin, rounds: Sequence[Round]) -> Iterator[str]:
    for number, steps in enumerate(filter(None, rounds), start=1):
        starts, checks = [], []
        for item, source, target in steps:
            guest = origin.guests[item]
            here, there = (f"/nodes/{node}/{guest.kind}/{guest.id}" for node in (source, target))
            live = [_WHILE_RUNNING[guest.kind], "1"] if guest.is_running else []
            start = join(["pvesh", "create", f"{here}/migrate", "--target", target, *live])
            starts.append(f'{start} &\nmoves="$moves $!"')
            check = join(["pvesh", "get", f"{there}/config"]) + " >/dev/null"
            # For a guest under high availability, the call above only files a request.
            checks.append(f"until {check}; do sleep 10; done" if guest.is_managed else check)
        yield _SCRIPT.format(
            number=number, count=len(rounds), starts="\n".join(starts), checks="\n".join(checks)
        )


def _machine(row: Row, found: Survey, given: Given) -> Machine:
    vmid, node = str(row.whole("vmid")), row.text("node")
    kind = row.choice("type", tuple(_WHILE_RUNNING))
    found.require_host(node, row.place)
    is_cut_off = found.closed.get(node) == _OFFLINE
    is_off = row.text("status").lower() == "stopped" or row.flag("template") or is_cut_off
    guest = Guest(
        row["name"], vmid, not is_off, kind, is_managed=row["hastate"] not in ("", "ignored")
    )
    caution = ""
    if guest.is_managed:
        caution = "under high availability, whose rules we do not model"
    elif kind == "lxc" and guest.is_running:
        caution = "a container is restarted by its move"
    return Machine(
        vmid,
        (guest.name, f"{kind}/{vmid}"),
        guest,
        node,
        {} if is_off else needs(row, "maxmem", 1, "maxcpu", given.overcommit),
        obstacle=f"its node {quoted(node)} {_OFFLINE}" if is_cut_off else "",
        caution=caution,
    )
