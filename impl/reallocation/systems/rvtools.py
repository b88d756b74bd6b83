"""VMware: from the sheets vInfo and vHost of RVTools to scripts for PowerCLI."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from ..data.amounts import Number
from ..data.text.quoting import quoted
from ..files.tables.totals import is_total
from .guests import Machine, State, capacities, needs, script, with_earlier, with_moves
from .origin import Bar, Guest, Origin, Round, Step
from .survey import Amounts, Given, Survey
from .tables import Form, Row, sorted_out

NAME = "rvtools"
OPTIONS: tuple[str, ...] = ("overcommit",)
SUFFIX = ".ps1"
HOW_TO_RUN = (
    "Run each in PowerCLI, after Connect-VIServer. Go on only if it ends without an error.\n"
    "DRS must not move guests meanwhile: set it to manual."
)
HOW_TO_GO_ON = (
    "Run it in PowerCLI. The export shows no vMotion, so export again only once it has ended."
)


def _sheet(name: str, required: dict[str, str], optional: dict[str, str]) -> Form:
    """Each header comes with its internal name, which some exports have: `vInfoVMName` for `VM`."""
    internal = {header: [name + own] for header, own in (required | optional).items()}
    return Form(name, tuple(required), tuple(optional), internal, "Give the sheets vInfo and vHost")


_GUESTS = _sheet(
    "vInfo",
    {"VM": "VMName", "Powerstate": "Powerstate", "Memory": "Memory", "Host": "Host"},
    {
        "Template": "Template",
        "CPUs": "CPUs",
        "VM ID": "ObjectID",
        "Connection state": "ConnectionState",
        "Suspended To Memory": "SuspendedToMemory",
        "Cluster rule(s)": "ClusterRule",
    },
)
_HOSTS = _sheet(
    "vHost",
    {"Host": "Name", "# Memory": "MemorySize"},
    {
        "# Cores": "NumCpuCores",
        "HT Active": "HTActive",
        "VMotion support": "VmotionSupported",
        "vRAM": "vRAM",
        "Memory usage %": "OverallMemoryUsage",
        "# vCPUs": "vCPUs",
        "in Maintenance Mode": "inMaintenanceMode",
    },
)
_MIB = 2**20
_QUOTES = re.compile("['\u2018-\u201b]")  # PowerShell takes each of these for an apostrophe
_BYTE_ORDER_MARK = "\ufeff"  # without it, Windows PowerShell reads other letters as such quotes


def survey(given: Given) -> Survey:
    found = with_moves(read_state(given), given)
    found.bars += _bars_between_namesakes(found)
    return found


def read_state(given: Given) -> State:
    state = State(found := Survey(given.notes, given.is_midway), [], {}, {})
    tables = sorted_out(given.files, (_GUESTS, _HOSTS))
    for row in tables[_HOSTS]:
        if is_total(row["Host"]):
            found.note(f"{row.place}: skipped {quoted(row['Host'])}, as a row of totals")
        else:
            _add_host(state, row, given)
    uses = Counter(row.text("VM") for row in tables[_GUESTS])
    homeless = []
    for row in tables[_GUESTS]:
        machine = _machine(row, found, given, is_namesake=uses[row["VM"]] > 1)
        if machine.guest.is_running or machine.host in found.capacities:
            found.add_any_host(row.text("Host"), row.place)
            state.machines.append(machine)
            if row["Connection state"].lower() == "disconnected":  # vHost does not show this
                found.closed[machine.host] = f"is disconnected, as {quoted(machine.item)} shows"
        else:
            homeless.append(machine.item)
    found.note_on("off and on no host of vHost, so left out", homeless)
    found.note_on("names that several guests share", [name for name in uses if uses[name] > 1])
    if hosts := [row["Host"] for row in tables[_HOSTS] if _lacks(row, "VMotion support")]:
        running = [machine for machine in state.machines if machine.guest.is_running]
        found.bars.append(Bar([each.item for each in running], hosts, "that host has no vMotion"))
        for machine in running:
            machine.obstacles["its host has no vMotion"] = machine.host in hosts
    return state


def scripts(origin: Origin, rounds: Sequence[Round]) -> Iterator[str]:
    for number, (steps, earlier) in enumerate(with_earlier(rounds, origin.later), start=1):
        moves, done = (
            "\n".join(_entry(origin.guests[step.item], step) for step in each)
            for each in (steps, earlier)
        )
        text = script("round.ps1", number=number, count=len(rounds), moves=moves, earlier=done)
        yield _BYTE_ORDER_MARK + text


def _entry(guest: Guest, step: Step) -> str:
    vm_id = guest.id and f"VirtualMachine-{guest.id}"
    texts = {"Name": guest.name, "Id": vm_id, "From": step.source, "To": step.target}
    fields = "".join(f"{key} = {_literal(text)}; " for key, text in texts.items())
    return f"    @{{ {fields}Runs = ${str(guest.is_running).lower()} }}"


def _add_host(state: State, row: Row, given: Given) -> None:
    found, host = state.found, row.text("Host")
    found.add_host(host, row.place)
    with found.reading(host):
        if row.flag("in Maintenance Mode"):
            found.closed[host] = "is in maintenance mode"
        found.capacities[host] = capacities(row, "# Memory", _MIB, "# Cores", given.overcommit)
        memory = {"memory": row.whole("vRAM") * _MIB} if row["vRAM"] else {}
        if not memory and row["Memory usage %"]:
            percent = row.number("Memory usage %")
            memory = {"memory": int(row.whole("# Memory") * _MIB * percent / 100)}
        cpu = {"cpu": row.whole("# vCPUs")} if row["# vCPUs"] and given.overcommit else {}
        state.totals[host] = memory | cpu
        if row["# Cores"]:
            state.cpus[host] = row.number("# Cores") * (1 if _lacks(row, "HT Active") else 2)


def _lacks(row: Row, feature: str) -> bool:
    """Return whether a host is said to lack a feature. An empty cell says nothing."""
    return row[feature].lower() in ("false", "0")


def _machine(row: Row, found: Survey, given: Given, *, is_namesake: bool) -> Machine:
    name, vm_id, host, is_template = row["VM"], row["VM ID"], row["Host"], row.flag("Template")
    row = Row(f"{row.place} (guest {quoted(name)})", row.cells)
    need: Amounts = {}
    cpus: Number = 0
    power, runs = "", True
    with found.reading(host):
        power = row.choice("Powerstate", ("poweredOn", "poweredOff", "suspended"))
        runs = (power == "poweredOn" or row.flag("Suspended To Memory")) and not is_template
        need = needs(row, "Memory", _MIB, "CPUs", given.overcommit) if runs else {}
        cpus = row.number("CPUs") if runs and row["CPUs"] else 0
    connection = row["Connection state"].lower() or "connected"
    obstacles = {
        "it is a template, which Move-VM does not take": is_template,
        f"its connection state is {quoted(connection)}": connection != "connected",
    }
    return Machine(
        f"{name} ({vm_id or host})" if is_namesake else name,
        (name, vm_id),
        Guest(name, vm_id, runs),
        host,
        need,
        need if power == "poweredOn" else {},
        cpus,
        obstacles,
        {"under cluster rules, which we do not model": bool(row["Cluster rule(s)"])},
    )


def _bars_between_namesakes(found: Survey) -> Iterator[Bar]:
    """With no id, a script knows a guest by its name and host, and could move the wrong one."""
    namesakes = defaultdict(list)
    for step in (step for step in found.listed if not found.guests[step.item].id):
        namesakes[found.guests[step.item].name].append(step)
    for steps in (steps for steps in namesakes.values() if len(steps) > 1):
        reason = "a guest of the same name leaves that host. Export vInfo with the column VM ID"
        yield Bar([step.item for step in steps], [step.source for step in steps], reason)


def _literal(text: str) -> str:
    return "'" + _QUOTES.sub(r"\g<0>\g<0>", text) + "'"
