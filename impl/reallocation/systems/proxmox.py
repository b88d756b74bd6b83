"""Proxmox VE: from `/cluster/resources` to shell scripts that call `pvesh`."""

from collections.abc import Iterator, Sequence
from shlex import join

from ..data.amounts import Number
from ..data.text.quoting import quoted
from ..errors import InputError
from .guests import Machine, State, capacities, needs, script, with_earlier, with_moves
from .origin import Guest, Origin, Round
from .survey import Amounts, Given, Survey
from .tables import Form, Row, sorted_out

NAME = "proxmox"
OPTIONS: tuple[str, ...] = ("overcommit",)
SUFFIX = ".sh"
HOW_TO_RUN = "Run each with sh, as root on a node of the cluster. Go on only if it exits with 0."
HOW_TO_GO_ON = "Run it with sh, as root on a node. Save the state again only once it has exited."

_RESOURCES = Form(
    "/cluster/resources",
    ("type", "node", "status", "maxmem"),
    ("vmid", "name", "template", "mem", "maxcpu", "hastate", "lock"),
    advice="Ask for it with --output-format json",
)
_OFFLINE = "is not online"
_MIGRATING = ("migrate", "relocate")  # states of high availability
_WHILE_RUNNING = {"qemu": "--online", "lxc": "--restart"}


def survey(given: Given) -> Survey:
    return with_moves(read_state(given), given)


def read_state(given: Given) -> State:
    state = State(found := Survey(given.notes, given.is_midway), [], {}, {})
    rows = sorted_out(given.files, (_RESOURCES,))[_RESOURCES]
    for row in (row for row in rows if row["type"].lower() == "node"):
        found.add_host(node := row.text("node"), row.place)
        if row["status"].lower() != "online":
            found.closed[node] = _OFFLINE
            continue
        if row["hastate"] == "maintenance":
            found.closed[node] = "is in maintenance mode"
        with found.reading(node):
            found.capacities[node] = capacities(row, "maxmem", 1, "maxcpu", given.overcommit)
            state.totals[node] = {"memory": row.whole("mem")} if row["mem"] else {}
            state.cpus.update({node: row.number("maxcpu")} if row["maxcpu"] else {})
    if not found.capacities:
        raise InputError(f"{given.files[0].name}: there is no node here. Ask without --type")
    guests = [row for row in rows if row["vmid"] or row["type"].lower() in _WHILE_RUNNING]
    state.machines.extend(_machine(row, found, given) for row in guests)
    found.note_on(
        "locked. One that migrates takes uncounted room on its target",
        [row["vmid"] for row in guests if row["lock"] and not _is_awaited(row, found)],
    )
    return state


def scripts(origin: Origin, rounds: Sequence[Round]) -> Iterator[str]:
    for number, (steps, earlier) in enumerate(with_earlier(rounds, origin.later), start=1):
        before = [join(["earlier", *_test(origin.guests[s.item], s.target)]) for s in earlier]
        starts, after = [], []
        for item, source, target in steps:
            guest = origin.guests[item]
            (_, here), (test, there) = _test(guest, source), _test(guest, target)
            live = [_WHILE_RUNNING[guest.kind], "1"] if guest.is_running else []
            start = join(["pvesh", "create", f"{here}/migrate", "--target", target, *live])
            before.append(join(["ready", here, test, there]))
            starts.append(f'{join(["present", there])} || {start} &\nmoves="$moves $!"')
            after.append(join(["await" if guest.is_managed else "arrived", test, there]))
        parts = {"before": before, "starts": starts, "after": after}
        texts = {name: "\n".join(lines) for name, lines in parts.items()}
        yield script("round.sh", number=number, count=len(rounds), **texts)


def _test(guest: Guest, node: str) -> tuple[str, str]:
    """Give the script's test that a guest has arrived on a node, and its path there."""
    test = "running" if guest.is_running and not guest.is_paused else "present"
    return test, f"/nodes/{node}/{guest.kind}/{guest.id}"


def _is_awaited(row: Row, found: Survey) -> bool:
    """Return whether `next` must wait for this guest: the export does not say where it is going."""
    return found.is_midway and (row["lock"] == "migrate" or row["hastate"] in _MIGRATING)


def _machine(row: Row, found: Survey, given: Given) -> Machine:
    vmid, node = str(row.whole("vmid")), row.text("node")
    row = Row(f"{row.place} (guest {vmid})", row.cells)
    kind, status = row.choice("type", tuple(_WHILE_RUNNING)), row["status"].lower()
    found.add_any_host(node, row.place)
    is_cut_off = found.closed.get(node) == _OFFLINE
    runs = not (status == "stopped" or row.flag("template") or is_cut_off)
    is_managed = row["hastate"] not in ("", "ignored")
    guest = Guest(row["name"], vmid, runs, kind, is_managed, is_paused=status == "paused")
    need: Amounts = {}
    uses: Amounts = {}
    cpus: Number = 0
    with found.reading(node):
        if runs and row.text("status"):
            need = needs(row, "maxmem", 1, "maxcpu", given.overcommit)
            uses = {"memory": row.whole("mem" if row["mem"] else "maxmem")}
            cpus = row.number("maxcpu") if kind == "qemu" and row["maxcpu"] else 0
    is_locked = bool(row["lock"])
    if _is_awaited(row, found):
        found.awaited.append(vmid)
        found.is_unclear, is_locked = True, False
    obstacles = {
        f"its node {quoted(node)} {_OFFLINE}": is_cut_off,
        f"it is locked for {quoted(row['lock'])}. Export again when it is free": is_locked,
        "high availability has it in the state 'error'": row["hastate"] == "error",
    }
    cautions = {
        "under high availability, whose rules we do not model": is_managed,
        "a container is restarted by its move": kind == "lxc" and runs,
    }
    names = guest.name, f"{kind}/{vmid}"
    return Machine(vmid, names, guest, node, need, uses, cpus, obstacles, cautions)
