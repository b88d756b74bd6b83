"""Importing from Proxmox and RVTools."""

import csv
from pathlib import Path

import pytest
from openpyxl import Workbook

from reallocation import load, load_answer

FILES = Path(__file__).parent / "files"
RVTOOLS = FILES / "rvtools"
GIB = 2**30


def node(name, **more):
    return {
        "type": "node",
        "node": name,
        "status": "online",
        "maxmem": 16 * GIB,
        "maxcpu": 4,
    } | more


def guest(vmid, host, **more):
    fields = {"type": "qemu", "vmid": vmid, "name": "app", "node": host, "status": "running"}
    return fields | {"maxmem": GIB, "maxcpu": 3} | more


def write_csv(name, *rows):
    with open(name, "w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)
    return name


def proxmox(operator, resources, moves, *more):
    export = operator.write("resources.json", {"data": resources})
    return operator.imports("proxmox", export, "--moves", write_csv("moves.csv", *moves), *more)


@pytest.mark.parametrize(
    ("system", "files"),
    [
        ("proxmox", ["resources.json"]),
        ("rvtools", ["export.xlsx"]),
        ("rvtools", ["vHost.csv", "vInfo.csv"]),
    ],
)
def test_a_guest_that_is_off_takes_no_memory(operator, system, files):
    folder = FILES / system
    paths = [folder / name for name in files]
    assert "1 off" in operator.imports(system, *paths, "--moves", folder / "moves.csv").said
    assert len(operator.plans()["moves"]) == 1


def test_a_published_proxmox_export(operator, real_cases):
    export = real_cases / "exports" / "proxmox_resources.json"
    moves = operator.write("moves.csv", "vm,to\nserver1,node4\n")
    assert (
        "4 guests on 4 hosts; 3 off" in operator.imports("proxmox", export, "--moves", moves).said
    )


@pytest.mark.parametrize(("ratio", "verdict"), [("1.9", "infeasible"), ("2", "feasible")])
def test_cpus_count_by_cores_and_only_with_a_ratio(operator, ratio, verdict):
    files = RVTOOLS / "export.xlsx", "--moves", RVTOOLS / "moves.csv"
    assert operator.imports("rvtools", *files, "--overcommit", ratio).code == 0
    assert operator.plans()["verdict"] == verdict


@pytest.mark.parametrize(
    ("moves", "cause"),
    [
        ([("vm", "to"), ("app", "b")], "'app' may be '1', '2'"),
        ([("vm", "to"), ("apps", "b")], "did you mean 'app'?"),
        ([("vmid", "from", "to"), (1, "b", "a")], "is on 'a', not on 'b'"),
        ([("vmid", "name", "to"), (3, "app", "b")], "different guests"),
        ([("vmid", "to"), (1, "b"), ("qemu/1", "b")], "line 3: '1' is listed twice"),
        ([("vmid", "to"), (1, "down")], "'down' can take nothing: it is not online"),
        ([("vmid", "to"), (3, "a")], "'3' cannot move"),
        ([("vmid", "to", "new host"), (1, "b", "a")], "may each be 'to'"),
        ([("vmid", "node"), (1, "b")], "moves needs a column 'to'"),
    ],
)
def test_unclear_moves_are_refused(operator, moves, cause):
    down = {"type": "node", "node": "down", "status": "offline"}
    lost = {"type": "qemu", "vmid": 3, "node": "down", "status": "unknown"}
    resources = [node("a"), node("b"), down, guest(1, "a"), guest(2, "b"), lost]
    imported = proxmox(operator, resources, moves)
    assert imported.code == 2 and cause in imported.said


def rvtools(operator, info, moves="VM,Target Host\napp,esx-b\n"):
    info = info if isinstance(info, bytes) else info.encode()
    Path("vInfo.csv").write_bytes(info)
    files = "vInfo.csv", RVTOOLS / "vHost.csv"
    return operator.imports("rvtools", *files, "--moves", operator.write("moves.csv", moves))


@pytest.mark.parametrize(
    "saved",
    [
        'VM,Powerstate,Memory,Host\r\napp,poweredOn,"8,192",esx-a\r\n'.encode("utf-8-sig"),
        "vm;POWERSTATE;memory;host\napp;POWEREDON;8.192;esx-a\n",
        "Host\tMemory\tPowerstate\tVM\nesx-a\t8\u00a0192\tpoweredOn\tapp\n".encode("utf-16"),
        "All VMs\n\nVM,Powerstate,Template,Memory,Host\n\napp,poweredOn,FALSE,8192.0,esx-a\n",
        'VM,Powerstate,Memory,Host,Notes\napp,poweredOn,8192,esx-a,"x\n{""a"": 1}"\n',
    ],
)
def test_an_export_reads_alike_however_it_was_saved(operator, saved):
    assert rvtools(operator, saved).code == 0
    assert [item.needs["memory"] for item in load("instance.json").items] == [8 * GIB]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("app,poweredOn,False,8 GB,esx-a", "column Memory: must be a whole number"),
        ("app,poweredOn,False,8192.000,esx-a", "must be a whole number"),
        ("app,poweredOn,False,,esx-a", "column Memory: is empty"),
        ("app,poweredOn,False,8,192,esx-a", "more cells than the header"),
        ("app,on,False,8192,esx-a", "must be one of poweredOn"),
        ("app,poweredOn,maybe,8192,esx-a", "must be True or False"),
        ("app,poweredOn,False,8192,ESX-A", "did you mean 'esx-a'?"),
        ("app,poweredOff,True,8192,esx-a", "it is a template"),
    ],
)
def test_doubtful_rows_are_refused(operator, row, cause):
    imported = rvtools(operator, f"VM,Powerstate,Template,Memory,Host\n{row}\n")
    assert imported.code == 2 and cause in imported.said


def test_a_workbook_with_typed_cells_totals_and_a_sheet_of_moves(operator):
    book = Workbook()
    sheets = {
        "vInfo": [
            ("VM", "Powerstate", "Template", "Memory", "Host"),
            ("app", "poweredOn", False, 16_000, "a"),
            ("gold", "poweredOff", True, 1, "a"),
        ],
        "vHost": [
            ("Host", "# Memory", "in Maintenance Mode"),
            ("a", 65_536, True),
            ("b", 65_536, False),
            ("Total", 131_072),
        ],
        "Moves": [("VM", "New host"), ("app", "b")],
    }
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book["vInfo"]["D2"].number_format = "#,##0"
    book["vInfo"].title = "tabvInfo"
    book.save("book.xlsx")
    assert (
        "a row of totals" in operator.imports("rvtools", "book.xlsx", "--moves", "book.xlsx").said
    )
    instance = load("instance.json")
    assert [host.capacities["memory"] for host in instance.warehouses] == [0, 64 * GIB]
    assert instance.items[0].needs["memory"] == 16_000 * 2**20
    assert len(operator.plans()["moves"]) == 1


def test_a_node_in_maintenance_gives_and_takes_nothing(operator):
    resources = [node("a"), node("b", hastate="maintenance"), guest(1, "a"), guest(2, "b")]
    assert "maintenance" in proxmox(operator, resources, [["vmid", "to"], [1, "b"]]).said
    assert not Path("instance.json").exists()
    assert proxmox(operator, resources, [["vmid", "to"], [2, "a"]]).code == 0
    assert load("instance.json").items[1].needs == {"memory": GIB}


def test_a_lock_is_noted_and_a_container_may_have_half_a_cpu(operator):
    resources = [node("a"), node("b"), guest(1, "a", type="lxc", maxcpu=0.5)]
    resources.append(guest(2, "a", lock="backup"))
    assert (
        "'2' cannot move: it is locked"
        in proxmox(operator, resources, [["vm", "to"], [2, "b"]]).said
    )
    imported = proxmox(operator, resources, [["vmid", "to"], [1, "b"]], "--overcommit", "2")
    assert "locked" in imported.said and load("instance.json").items[0].needs["cpu"] == 0.5


@pytest.mark.parametrize(
    ("more", "code"),
    [({}, 2), ({"status": "stopped"}, 0), ({"type": "lxc"}, 0), ({"maxcpu": 4}, 0)],
)
def test_only_a_running_machine_needs_a_node_with_as_many_cpus(operator, more, code):
    resources = [node("a", maxcpu=8), node("b"), guest(1, "a", maxcpu=8) | more]
    assert proxmox(operator, resources, [["vmid", "to"], [1, "b"]]).code == code


def test_a_guest_does_not_park_on_a_node_with_too_few_cpus(operator):
    resources = [node("a"), node("b"), node("c", maxcpu=2), guest(1, "a")]
    proxmox(operator, resources, [["vmid", "to"], [1, "b"]])
    operator.run("convert", "instance.json", "--via", "*", "-o", "parking.json")
    exported = operator.exports(operator.write("plan.csv", "item,to\n1,c\n1,b\n"), "parking.json")
    assert exported.code == 1 and "3 CPUs" in exported.said


def test_what_a_node_uses_beyond_its_guests_stays_there(operator):
    guests = guest(1, "a", maxmem=4 * GIB, mem=GIB), guest(2, "b", status="stopped", mem=0)
    proxmox(operator, [node("a", mem=3 * GIB), node("b", mem=0), *guests], [["vm", "to"], [1, "b"]])
    needs = {item.id: item.needs.get("memory", 0) for item in load("instance.json").items}
    assert needs == {"1": 4 * GIB, "2": 0, "other data@a": 2 * GIB}


@pytest.mark.parametrize(
    "gap", [guest(2, "c", maxmem=None), guest(2, "far"), node("d", maxmem=None)]
)
def test_a_gap_matters_only_on_a_host_that_a_move_touches(operator, gap):
    resources = [node("a"), node("b"), node("c"), guest(1, "a"), gap]
    imported = proxmox(operator, resources, [["vmid", "to"], [1, "b"]])
    assert f"note: '{gap['node']}' is in no move" in imported.said
    assert len(operator.plans()["moves"]) == 1 and operator.exports().code == 0
    assert proxmox(operator, resources, [["vmid", "to"], [1, gap["node"]]]).code == 2


def sheets(operator, hosts, guests, moves, *more):
    files = [operator.write(f"{n}.csv", text) for n, text in enumerate((hosts, guests, moves))]
    return operator.imports("rvtools", *files[:2], "--moves", files[2], *more)


HOSTS, INFO = "Host,# Memory,# Cores\na,9,4\nb,9,4\n", "VM,Powerstate,Memory,CPUs,Host\n"


@pytest.mark.parametrize(
    ("hosts", "guests", "moves", "cause"),
    [
        (HOSTS, "x,poweredOn,1,1,a\ny,poweredOn,9,1,B.example", "x,,b", "no 'B.example'"),
        (HOSTS, "x,poweredOn,1,1,a\ny,poweredOn,9,1,", "x,,b", "column Host: is empty"),
        (HOSTS, "x,poweredOn,1,9,a", "x,,b", "it runs on 9 CPUs"),
        (
            "Host,# Memory,# Cores,HT Active\na,9,8\nb,9,4,False",
            "x,poweredOn,1,5,a",
            "x,,b",
            "5 CPUs",
        ),
        (HOSTS, "x,poweredOn,1,1,a\nx,poweredOn,1,1,b", "x,a,b\nx,b,a", "the column VM ID"),
        ("Host,# Cores,vRAM\na,1,1", "x,poweredOn,1,1,a", "x,,b", "needs a column '# Memory'"),
    ],
)
def test_what_could_do_harm_in_vmware_is_refused(operator, hosts, guests, moves, cause):
    imported = sheets(operator, hosts, INFO + guests, f"vm,from,to\n{moves}")
    assert imported.code == 2 and cause in imported.said


def test_a_hosts_own_count_of_cpus_outranks_the_list(operator):
    hosts = "vHostName,vHostMemorySize,vHostNumCpuCores,vHostvCPUs\na,9,4,1\nb,9,4,8\n"
    sheets(operator, hosts, INFO + "x,poweredOn,1,1,a", "vm,to\nx,b", "--overcommit", "2")
    assert operator.plans()["verdict"] == "infeasible"


def test_guests_that_start_together_may_be_parted(operator):
    guests = INFO + "x,poweredOn,1,1,a\ny,poweredOff,1,1,a"
    said = sheets(operator, HOSTS, guests, "vm,to,apart\nx,b,db\ny,,db").said
    assert "must be apart: x, y" in said and len(operator.plans()["moves"]) == 1


@pytest.mark.parametrize(
    ("first", "second", "rounds"),
    [
        ("round\nx,b,3\ny,b,3", "round\nz,b,3", [3, 3, 4]),
        ("round\nx,b,Wave 1\ny,b,Wave 2", "round\nz,b,Wave 1", [1, 2, 3]),
        ("owner\nx,b,me\ny,b,me", "round\nz,b,1", [1, 2, 3]),
        ("round\nx,b,2\ny,b,1", "round\nz,b,1", None),
        ("round\nx,b,1\ny,b,", "round\nz,b,1", None),
    ],
)
def test_each_file_of_moves_keeps_its_rounds(operator, first, second, rounds):
    guests = INFO + "".join(f"{name},poweredOn,1,1,a\n" for name in "xyz")
    more = "--moves", operator.write("more.csv", f"vm,to,{second}"), "--ignore-column", "owner"
    imported = sheets(operator, HOSTS, guests, f"vm,to,{first}", *more, "--strict")
    assert imported.code == (0 if rounds else 2)
    assert not rounds or [move.round for move in load_answer("listed.json").moves] == rounds


@pytest.mark.parametrize(("move", "code"), [("x,b", 2), ("y,a", 2), ("off,b", 0)])
def test_a_running_guest_needs_vmotion_at_both_ends(operator, move, code):
    hosts = "Host,# Memory,VMotion support\na,9,True\nb,9,False\n"
    guests = INFO + "x,poweredOn,1,1,a\ny,poweredOn,1,1,b\noff,poweredOff,1,1,a"
    imported = sheets(operator, hosts, guests, f"vm,to\n{move}")
    assert imported.code == code and ("no vMotion" in imported.said) == bool(code)


@pytest.mark.parametrize(
    ("more", "cause"), [({"hastate": "error"}, "state 'error'"), ({"status": None}, "status: is")]
)
def test_a_guest_in_a_bad_or_unknown_state_does_not_move(operator, more, cause):
    resources = [node("a"), node("b"), guest(1, "a", **more)]
    imported = proxmox(operator, resources, [["vmid", "to"], [1, "b"]])
    assert imported.code == 2 and cause in imported.said


@pytest.mark.parametrize("header", ["vRAM", "VRAM", "v RAM", "VHOSTVRAM"])
def test_a_hosts_total_is_found_however_it_is_spelt(operator, header):
    hosts = f"Host,# Memory,{header}\na,9,1\nb,9,9"
    said = sheets(operator, hosts, INFO + "x,poweredOn,1,1,a", "vm,to\nx,b").said
    assert "no host says" not in said and operator.plans()["verdict"] == "infeasible"


@pytest.mark.parametrize(
    ("host", "guest"), [("c,9,n/a", ""), ("c,9,4", "y,poweredOn,1,n/a,c"), ("c,9,4", "y,,1,1,c")]
)
def test_an_unreadable_cell_matters_only_on_a_host_that_a_move_touches(operator, host, guest):
    files = HOSTS + host, f"{INFO}x,poweredOn,1,1,a\n{guest}"
    assert "note: 'c' is in no move" in sheets(operator, *files, "vm,to\nx,b").said
    assert sheets(operator, *files, "vm,to\nx,c").code == 2
