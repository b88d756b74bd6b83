"""VMware: from the sheets vInfo and vHost of RVTools to scripts for PowerCLI."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from ..data.text.quoting import quoted
from ..files.tables.totals import is_total
from .guests import Machine, add_machines, capacities, needs
from .origin import Guest, Origin, Round
from .survey import Given, Survey
from .tables import Form, Row, sorted_out

NAME = "rvtools"
OPTIONS: tuple[str, ...] = ("overcommit",)
SUFFIX = ".ps1"
HOW_TO_RUN = "Run each in PowerCLI, after Connect-VIServer. Go on only if it ends without an error."

_GUESTS = Form(
    "vInfo",
    ("VM", "Powerstate", "Memory", "Host"),
    ("Template", "CPUs", "VM ID", "Suspended To Memory", "Cluster rule(s)"),
)
_HOSTS = Form("vHost", ("Host", "# Memory"), ("# Cores", "in Maintenance Mode"))
_MIB = 2**20
_QUOTES = re.compile("['\u2018-\u201b]")  # PowerShell takes each of these for an apostrophe
# Without the byte-order mark, Windows PowerShell would read other letters as such quotes.
_SCRIPT = """\
\ufeff# Round {number} of {count}. Its moves run together.
$ErrorActionPreference = 'Stop'

# Names are compared as text. Given to a cmdlet, they would be patterns.
function Select-One($all, $name, $id) {{
    $named = @($all | Where-Object {{ $name.Equals($_.Name.Trim()) }})
    $found = @($named | Where-Object {{ !$id -or $_.Id -eq $id }})
    if ($found.Count -ne 1) {{ throw "$($found.Count) are called $name, where one should be" }}
    $found[0]
}}
function Find-Host($name) {{ Select-One (Get-VMHost) $name }}
function Find-Guest($name, $on, $id) {{ Select-One (Get-VM -Location (Find-Host $on)) $name $id }}

# All are looked up before any starts, so that a failure leaves nothing in flight.
$moves = @(
{moves}
)
$tasks = @(foreach ($move in $moves) {{ Move-VM @move -RunAsync }})
Wait-Task -Task $tasks | Out-Null
"""


def survey(given: Given) -> Survey:
    found = Survey(given.notes)
    tables = sorted_out(given.files, (_GUESTS, _HOSTS))
    for row in tables[_HOSTS]:
        if is_total(row["Host"]):
            found.note(f"{row.place}: skipped {quoted(row['Host'])}, as a row of totals")
            continue
        room = capacities(row, "# Memory", _MIB, "# Cores", given.overcommit)
        found.add_host(row.text("Host"), room, row.place)
        if row.flag("in Maintenance Mode"):
            found.closed[row["Host"]] = "is in maintenance mode"
    uses = Counter(row.text("VM") for row in tables[_GUESTS])
    machines, homeless = [], []
    for row in tables[_GUESTS]:
        machine = _machine(row, given, is_namesake=uses[row["VM"]] > 1)
        if machine.needs or machine.host in found.capacities:
            found.require_host(machine.host, row.place)
            machines.append(machine)
        else:
            homeless.append(machine.item)
    found.note_on("off and on no host of vHost, so left out", homeless)
    found.note_on("names that several guests share", [name for name in uses if uses[name] > 1])
    add_machines(found, machines, given)
    return found


def scripts(origin: Origin, rounds: Sequence[Round]) -> Iterator[str]:
    for number, steps in enumerate(filter(None, rounds), start=1):
        moves = []
        for item, source, target in steps:
            guest = origin.guests[item]
            known_by = [guest.name, source] + ([f"VirtualMachine-{guest.id}"] if guest.id else [])
            moves.append(
                f"    @{{ VM = (Find-Guest {' '.join(map(_literal, known_by))}); "
                f"Destination = (Find-Host {_literal(target)}) }}"
            )
        yield _SCRIPT.format(number=number, count=len(rounds), moves="\n".join(moves))


def _machine(row: Row, given: Given, *, is_namesake: bool) -> Machine:
    name, vm_id, is_template = row["VM"], row["VM ID"], row.flag("Template")
    state = row.choice("Powerstate", ("poweredOn", "poweredOff", "suspended"))
    is_running = (state == "poweredOn" or row.flag("Suspended To Memory")) and not is_template
    return Machine(
        f"{name} ({vm_id or row['Host']})" if is_namesake else name,
        (name, vm_id),
        Guest(name, vm_id, is_running),
        row["Host"],
        needs(row, "Memory", _MIB, "CPUs", given.overcommit) if is_running else {},
        obstacle="it is a template, which Move-VM does not take" if is_template else "",
        caution="under cluster rules, which we do not model" if row["Cluster rule(s)"] else "",
    )


def _literal(text: str) -> str:
    return "'" + _QUOTES.sub(r"\g<0>\g<0>", text) + "'"
