"""The scripts run in a real shell, against the stand-ins for `pvesh` and PowerCLI."""

import csv
import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

from reallocation.systems.guests import with_earlier
from reallocation.systems.origin import Step

STAND_INS = Path(__file__).parent / "stand_ins"
ODD_NAMES = [
    "it's; touch x",
    '$(touch x) "a" `b`',
    "a\u2019; touch x; \u2018",
    "[a-z]*%s",
    "two\nlines",
]


def write_csv(name, *rows):
    with open(name, "w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)
    return name


def export(operator):
    operator.plans("--parallel")
    assert operator.exports().code == 0


def test_a_round_checks_the_one_before_and_the_room_that_it_needs():
    room, other, into, park, on = (Step(*each) for each in ("xbc", "ycd", "zab", "pef", "pfg"))
    rounds = [[room], [other, park], [into, on]]
    assert [earlier for _, earlier in with_earlier(rounds)] == [[], [room], [other, room]]


def put(vmid, node, status="running", fault=""):
    Path(f"guest.{vmid}").write_text(f"{node}\n{status}\n", "utf-8")
    Path(f"fault.{vmid}").write_text(f"{fault}\n")


def run_shell(number=1):
    """Give the exit code of a round, and the arguments of each move that it started."""
    variables = {"PATH": f"{STAND_INS}:{os.defpath}", "WAIT_MINUTES": "1"}
    code = subprocess.run(["sh", f"rounds/round-00{number}.sh"], env=variables, timeout=60)
    calls = []
    for path in Path().glob("call.*"):
        calls.append(path.read_text("utf-8").split("\0")[1:-1])
        path.unlink()
    return code.returncode, sorted(calls)


def started(number=1):
    code, calls = run_shell(number)
    return code, [int(call[0].split("/")[4]) for call in calls]


def proxmox(operator, target, *guests):
    common = {"status": "online", "maxmem": 9, "type": "node"}
    resources = [common | {"node": name} for name in ("a", target)]
    for vmid, (kind, status) in enumerate(guests, start=1):
        resources.append({"type": kind, "vmid": vmid, "node": "a", "status": status, "maxmem": 1})
        put(vmid, "a", status)
    moves = write_csv("moves.csv", ("vmid", "to"), *((r["vmid"], target) for r in resources[2:]))
    operator.imports("proxmox", operator.write("resources.json", resources), "--moves", moves)
    export(operator)


def test_each_kind_of_proxmox_guest_gets_its_own_call(operator):
    kinds = ("qemu", "running"), ("lxc", "running"), ("qemu", "stopped"), ("qemu", "paused")
    proxmox(operator, "b", *kinds)
    assert run_shell() == (
        0,
        [
            ["/nodes/a/lxc/2/migrate", "--target", "b", "--restart", "1"],
            ["/nodes/a/qemu/1/migrate", "--target", "b", "--online", "1"],
            ["/nodes/a/qemu/3/migrate", "--target", "b"],
            ["/nodes/a/qemu/4/migrate", "--target", "b", "--online", "1"],
        ],
    )
    assert run_shell() == (0, [])


@pytest.mark.parametrize("name", ODD_NAMES)
def test_names_stay_text_in_a_shell(operator, name):
    proxmox(operator, name, ("qemu", "running"))
    code, calls = run_shell()
    assert (code, calls[0][2], Path("x").exists()) == (0, name, False)


@pytest.mark.parametrize("fault", ["stopped", "paused", "locked", "aborted", "refused"])
def test_a_failed_task_fails_its_round_until_it_is_mended(operator, fault):
    operator.imports_case("proxmox", "failed_task")
    export(operator)
    put(101, "a", fault=fault)
    put(102, "a")
    assert started() == (1, [101, 102])
    has_moved = fault not in ("aborted", "refused")
    assert started() == (1, [] if has_moved else [101])
    put(101, "b" if has_moved else "a")
    assert started() == (0, [] if has_moved else [101])


def test_an_old_script_of_next_leaves_alone_the_room_that_a_newer_one_gave_away(operator):
    """Only one of the guests 1 and 2 fits b while 3 is there. Its move fails, and so does 3's."""
    rows = [{"type": "node", "node": node, "status": "online", "maxmem": 2} for node in "abc"]
    common = {"type": "qemu", "status": "running", "maxmem": 1}
    rows += [common | {"vmid": vmid, "node": node} for vmid, node in enumerate("aab", start=1)]
    moves = write_csv("moves.csv", ("vmid", "to"), (1, "b"), (2, "b"), (3, "c"))
    said = operator.asks("proxmox", operator.write("resources", rows), "--moves", moves)
    Path("rounds").mkdir()
    operator.write("rounds/round-001.sh", said["script"])
    (first,) = {int(move["item"]) for move in said["moves"]} - {3}
    put(first, "a", fault="aborted"), put(3 - first, "a"), put(3, "b", fault="aborted")
    assert started() == (1, [first, 3])
    put(first, "a"), put(3 - first, "b")
    assert started() == (1, [])
    put(3 - first, "a"), put(3, "b")
    assert started() == (0, [first, 3]) and started() == (0, [])


def test_a_round_out_of_turn_moves_nothing(operator):
    operator.imports_case("proxmox", "skipped_round")
    export(operator)
    put(101, "a")
    put(102, "b", fault="stopped")
    assert [started(2), started(1), started(2)] == [(1, []), (1, [102]), (1, [])]
    put(102, "c")
    assert [started(2), started(1), started(2)] == [(0, [101]), (0, []), (0, [])]


def test_a_guest_that_went_elsewhere_stops_its_round(operator):
    operator.imports_case("proxmox", "failed_task")
    export(operator)
    put(101, "a")
    put(102, "c")
    assert started() == (1, [])


@pytest.mark.parametrize(("fault", "code", "naps"), [("queued", 0, 1), ("aborted", 1, 6)])
def test_the_wait_for_high_availability_ends(operator, fault, code, naps):
    said = operator.imports_case("proxmox", "ha_container").said
    assert "do not model: 101" in said and "restarted by its move: 101" in said
    export(operator)
    put(101, "a", fault=fault)
    assert started() == (code, [101]) and Path("slept").read_text() == "10\n" * naps


def rvtools(operator, guests):
    """Export the moves of guests, each a name, a memory, a host and a target. A host holds 9."""
    hosts = write_csv("hosts.csv", ("Host", "# Memory"), *((host, 9) for host in "abc"))
    rows = [(*guest, "poweredOn", f"vm-{number}") for number, guest in enumerate(guests)]
    info = write_csv("info.csv", ("VM", "Memory", "Host", "to", "Powerstate", "VM ID"), *rows)
    assert operator.imports("rvtools", info, hosts, "--moves", info).code == 0
    export(operator)
    common = {"PowerState": "PoweredOn", "Fault": "", "Calls": 0}
    return [
        common | {"Name": name, "Id": f"VirtualMachine-vm-{number}", "On": host}
        for number, (name, _, host, _) in enumerate(guests)
    ]


def run_powershell(guests, number=1):
    """Run a round on `guests`, which change. Give its exit code, their hosts and their moves."""
    if not shutil.which("pwsh"):
        pytest.skip("PowerShell is not installed")
    Path("guests.json").write_text(json.dumps([guest | {"Calls": 0} for guest in guests]))
    quiet = {"POWERSHELL_TELEMETRY_OPTOUT": "1", "POWERSHELL_UPDATECHECK": "Off"}
    command = ["pwsh", "-NoProfile", "-NonInteractive", "-File", STAND_INS / "PowerCLI.ps1"]
    command.append(f"./rounds/round-00{number}.ps1")
    code = subprocess.run(command, env=os.environ | quiet, timeout=120).returncode
    guests[:] = json.loads(Path("guests.json").read_text("utf-8"))
    return code, "".join(guest["On"] for guest in guests), sum(guest["Calls"] for guest in guests)


ODD_GUESTS = [(name, 1, "a", "b") for name in [*ODD_NAMES, "twin"]] + [("twin", 1, "a", "")]


def test_each_kind_of_apostrophe_is_doubled(operator):
    rvtools(operator, ODD_GUESTS)
    (script,) = operator.rounds()
    assert script.startswith("\ufeff") and "'it''s; touch x'" in script
    assert "'a\u2019\u2019; touch x; \u2018\u2018'" in script


def test_names_stay_text_in_powershell(operator):
    assert run_powershell(rvtools(operator, ODD_GUESTS)) == (0, "bbbbbba", 6)
    assert not Path("x").exists()


def test_failed_tasks_fail_their_round_in_powershell(operator):
    guests = rvtools(operator, [(name, 1, "a", "b") for name in "xyz"])
    guests[0]["Fault"], guests[1]["Fault"] = "aborted", "refused"
    assert run_powershell(guests) == (1, "aab", 3)
    guests[0]["Fault"], guests[1]["Fault"] = "", "stopped"
    assert run_powershell(guests) == (1, "bbb", 2)
    guests[1]["PowerState"] = "PoweredOn"
    assert run_powershell(guests) == (0, "bbb", 0)


def test_a_round_out_of_turn_moves_nothing_in_powershell(operator):
    guests = rvtools(operator, [("x", 5, "a", "b"), ("y", 5, "b", "c")])
    results = [run_powershell(guests, number) for number in (2, 1, 2)]
    assert results == [(1, "ab", 0), (0, "ac", 1), (0, "bc", 1)]


def test_a_script_of_next_knows_its_turn_in_powershell(operator):
    guests = rvtools(operator, [("x", 4, "a", "b"), ("y", 4, "a", "b"), ("z", 4, "b", "c")])
    said = operator.asks("rvtools", "info.csv", "hosts.csv", "--moves", "info.csv")
    operator.write("rounds/round-001.ps1", said["script"])
    (later,) = {0, 1} - {"xyz".index(move["item"]) for move in said["moves"]}
    guests[later]["On"] = "b"
    assert run_powershell(guests)[::2] == (1, 0)
    guests[later]["On"] = "a"
    assert run_powershell(guests)[::2] == (0, 2)
