"""`realloc next`: its statuses and files, and what each system can hide."""

import json
from pathlib import Path

import pytest

from reallocation.systems import next_moves, pairings

IDLE = "No partition reassignments found.\n"
BUSY = "Current partition reassignments:\n"


def outcome(said):
    assert said["code"] == (said["status"] == "infeasible"), said
    assert (said["script"] is None) == (said["status"] != "start")
    return [said["status"], *sorted(f"{m['item']} {m['from']}>{m['to']}" for m in said["moves"])]


def opensearch(operator, copies, moves, *options, room=20, copied=0, zones=""):
    """A copy of size 10 is `xa`, `xa>b` if it relocates, or `xa+` if it initializes."""
    shards, held, used = [], dict.fromkeys("abcd", 0), dict.fromkeys("abcd", 0)
    for index, node, *rest in copies.split():
        row = {"index": index, "shard": 0, "state": "STARTED", "store": 10, "node": node}
        shards.append(row)
        held[node] += 1
        used[node] += copied if rest == ["+"] else 10
        if rest == ["+"]:
            row |= {"state": "INITIALIZING", "store": None}
        elif rest:
            row |= {"state": "RELOCATING", "node": f"{node} -> 127.0.0.1 id {rest[1]}"}
            held[rest[1]] += 1
            used[rest[1]] += copied
    nodes = [
        {"node": n, "shards": held[n], "disk.indices": u, "disk.used": u, "disk.total": room}
        for n, u in used.items()
    ]
    rules = {"disk.watermark.low": "100%", "total_shards_per_node": 2}
    rules |= {"awareness.attributes": "zone"} if zones else {}
    settings = {"cluster.routing": {"allocation": rules, "rebalance.enable": "none"}}
    files = {"shards": shards, "nodes": nodes, "settings": {"persistent": settings}}
    if zones:
        pairs = zip("abcd", zones, strict=True)
        files["zones"] = [{"node": node, "attr": "zone", "value": zone} for node, zone in pairs]
    table = [{"index": i, "shard": 0, "from": a, "to": b} for i, a, b in moves.split()]
    paths = [operator.write(*each) for each in files.items()]
    return operator.asks("opensearch", *paths, "--moves", operator.write("m", table), *options)


@pytest.mark.parametrize(
    ("copies", "moves", "expected"),
    [
        ("xa", "xab", ["start", "x/0@a a>b"]),
        ("xa>b", "xab", ["wait"]),
        ("xb+", "xab", ["wait"]),
        ("xb", "xab", ["done"]),
        ("xa xb", "xbc xab", ["start", "x/0@a a>c"]),  # one copy follows the other
        ("xb xc", "xbc xab", ["done"]),
        ("xb xd", "xac xbd", ["start", "x/0@b b>c"]),  # they were paired the other way
        ("xa>c xb", "xac xbd", ["start", "x/0@b b>d"]),
        ("xa xc+", "xab", ["wait"]),
        ("xa>b ya zc", "xab zca", ["wait"]),  # x holds its room on a
        ("xa>b yc", "xab ycb", ["start", "y/0@c c>b"]),  # and only once on b
        ("sb+ yc", "ycb", ["start", "y/0@c c>b"]),
        ("sa>b tb yc", "ycb", ["wait"]),  # a stranger's move, which may yet fail
        ("sb tb yc", "ycb", ["infeasible"]),
        ("sa>b tb ub yc", "ycd", ["wait"]),  # what is in flight overflows by itself
        ("xb>a", "xab", ["wait"]),  # the server undoes our move
        ("xb>a yc", "xab ycd", ["start", "y/0@c c>d"]),
        ("xa>d", "xab", ["wait"]),
    ],
)
def test_opensearch(operator, copies, moves, expected):
    assert outcome(opensearch(operator, copies, moves, copied=5)) == expected


@pytest.mark.parametrize(("copies", "moves"), [("xd", "xab"), ("xa xb", "xab"), ("xa", "xab xab")])
def test_moves_that_cannot_be_true_of_a_shard_are_refused(operator, copies, moves):
    said = opensearch(operator, copies, moves)
    assert said["code"] == 2 and "so its copies cannot leave a" in said["stderr"]


def test_a_zone_is_not_entered_while_a_twin_may_fail_to_leave_it(operator):
    assert outcome(opensearch(operator, "xa>c xd", "xdb", zones="1122")) == ["wait"]
    assert outcome(opensearch(operator, "xc xd", "xdb", zones="1122")) == ["start", "x/0@d d>b"]


@pytest.mark.parametrize(
    ("option", "status"),
    [
        ("--max-parallel=1", "wait"),
        ("--max-parallel=2", "start"),
        ("--max-per-target=1", "wait"),
        ("--max-per-source=1", "start"),
        ("--fill=90%", "wait"),
        ("--strict", "start"),
    ],
)
def test_moves_in_flight_count(operator, option, status):
    assert opensearch(operator, "xa>b yc", "xab ycb", option)["status"] == status


def test_a_no_has_its_reason_and_counts_in_whole_capacities(operator):
    said = opensearch(operator, "xb yc", "ycb", "--fill=50%")
    assert outcome(said) == ["infeasible"] and said["certificate"] and "b" in said["reason"]
    assert any("40 B" in hint for hint in said["suggestions"])


def test_what_the_checker_does_not_pass_is_not_offered(operator, monkeypatch):
    monkeypatch.setattr(next_moves.Dispatcher, "start", lambda run, _: range(len(run.edges)))
    said = opensearch(operator, "xa yb", "xab ybc", room=10)
    assert (said["code"], said["script"]) == (4, None)


def kafka(operator, now, wanted, listed=IDLE, *more, log_dirs=()):
    def assignment(name, lists, **extra):
        entries = [
            {"topic": "t-1", "partition": number, "replicas": list(map(int, brokers)), **extra}
            for number, brokers in enumerate(lists.split())
        ]
        return operator.write(name, {"partitions": entries})

    files = [assignment("now", now), *([operator.write("list", listed)] if listed else [])]
    proposal = assignment("wanted", wanted, log_dirs=log_dirs)
    return operator.asks("kafka", *files, *more, "--moves", proposal)


def lists(said):
    return [each["replicas"] for each in json.loads(said["script"])["partitions"]]


def test_only_the_list_tells_that_a_new_replica_has_not_arrived(operator):
    listed = BUSY + "t-1-0: replicas: 1,2. adding: 2.\r\n"
    assert outcome(kafka(operator, "12", "12", listed)) == ["wait"]
    assert outcome(kafka(operator, "12", "12")) == ["done"]
    assert "only if the cluster is idle" in kafka(operator, "12", "12", None)["notes"][0]


@pytest.mark.parametrize(("listed", "code"), [(IDLE, 0), (BUSY + "t-1-0: replicas: 1.\n", 2)])
def test_import_takes_only_the_list_of_an_idle_cluster(operator, listed, code):
    kafka(operator, "1", "2", listed)
    assert operator.imports("kafka", "list", "now", "--moves", "wanted").code == code


def test_a_partition_in_flight_gets_no_second_file(operator):
    listed = BUSY + "t-1-0: replicas: 3,2,1. adding: 3. removing: 1.\n"
    said = kafka(operator, "321 1", "34 2", listed)
    assert lists(said) == [[2]] and said["in_flight"] == ["t-1/0"]


def test_a_strangers_reassignment_takes_room(operator):
    brokers = "--warehouses", operator.write("brokers.csv", "id,capacity\n1,1\n2,1\n3,1\n")
    listed = BUSY + "other-0: replicas: 2,3. adding: 2. removing: 3.\n"
    assert outcome(kafka(operator, "1", "2", listed, *brokers)) == ["wait"]


@pytest.mark.parametrize(
    ("wanted", "tries", "expected"),
    [
        ("34 1", 200, ["start", "t-1/0@1 1>4"]),  # as first paired, 1 and 3 wait for each other
        ("3 1", 200, ["start", "t-1/0@1 1>outside t-1/0@2"]),
        ("34 1", 1, ["unknown"]),
    ],
)
def test_a_deadlock_of_our_own_pairs_is_no_answer(operator, monkeypatch, wanted, tries, expected):
    monkeypatch.setattr(pairings, "MOST_TRIES", tries)
    brokers = "--warehouses", operator.write("brokers.csv", "id,capacity\n1,1\n2,1\n3,1\n4,1\n")
    said = kafka(operator, "12 3", wanted, IDLE, *brokers)
    assert [
        said["status"],
        *(f"{m['item']} {m['from']}>{m['to']}" for m in said["moves"]),
    ] == expected


def test_a_deadlock_of_every_pairing_is_a_no(operator):
    brokers = "--warehouses", operator.write("brokers.csv", "id,capacity\n1,1\n2,1\n3,1\n4,1\n")
    assert outcome(kafka(operator, "12 34", "34 12", IDLE, *brokers)) == ["infeasible"]


def test_namesakes_need_ids_from_the_first_call(operator):
    guests = "VM,Powerstate,Memory,Host\ndb,poweredOn,1,a\ndb,poweredOn,1,b\n"
    files = (
        operator.write("i.csv", guests),
        operator.write("h.csv", "Host,# Memory\na,9\nb,9\nc,9\n"),
    )
    moves = operator.write("m.csv", "vm,from,to\ndb,a,c\n")
    said = operator.asks("rvtools", *files, "--moves", moves)
    assert said["code"] == 2 and "Give the guest's id" in said["stderr"]


def test_a_no_that_rests_on_a_hosts_totals_says_that_they_may_lag(operator):
    files = (Path(__file__).parent / "faults/host_uses_memory").glob("*.json")
    moves = Path(__file__).parent / "faults/host_uses_memory/moves.csv"
    assert (
        "again in a minute" in operator.asks("proxmox", *files, "--moves", moves)["suggestions"][0]
    )
    assert "minute" not in str(opensearch(operator, "sb tb yc", "ycb")["suggestions"])


def test_a_move_from_no_known_node_is_not_done_in_silence(operator):
    assert "there is no node 'z'" in opensearch(operator, "xa xb", "xzb")["stderr"]


def test_changes_of_leader_are_one_last_start(operator):
    assert lists(kafka(operator, "12 1", "21 3")) == [[3]]
    listed = BUSY + "t-1-1: replicas: 3,1. adding: 3. removing: 1.\n"
    assert outcome(kafka(operator, "12 31", "21 3", listed)) == ["wait"]
    said = kafka(operator, "12 3", "21 3")
    assert (outcome(said), lists(said), said["rearranged"]) == (["start"], [[2, 1]], ["t-1/0"])
    assert outcome(kafka(operator, "21 3", "21 3")) == ["done"]


@pytest.mark.parametrize(
    ("logs", "status"),
    [({"/a": False}, "start"), ({"/a": False, "/b": True}, "wait"), ({"/b": False}, "done")],
)
def test_a_move_between_directories_ends(operator, logs, status):
    directories = [
        {"logDir": path, "partitions": [{"partition": "t-1-0", "size": 5, "isFuture": is_future}]}
        for path, is_future in logs.items()
    ]
    directories += [{"logDir": "/b", "partitions": []}] * ("/b" not in logs)
    path = operator.write("logs", {"brokers": [{"broker": 1, "logDirs": directories}]})
    assert outcome(kafka(operator, "1", "1", IDLE, path, log_dirs=["/b"])) == [status]
    assert kafka(operator, "1", "1", log_dirs=["/b"])["code"] == 2


@pytest.mark.parametrize("listed", [BUSY, BUSY + "t-1-0: replicas: 1,2. adding: 2", "Error: x\n"])
def test_a_list_that_is_not_whole_is_refused(operator, listed):
    assert kafka(operator, "12", "12", listed)["code"] == 2


def proxmox(operator, node, other=None, **guest):
    rows = [{"type": "node", "node": name, "status": "online", "maxmem": 9} for name in "abc"]
    common = {"type": "qemu", "status": "running", "maxmem": 1}
    rows += [common | {"vmid": 1, "node": node} | guest]
    rows += [common | {"vmid": 2, "node": "c"} | (other or {})]
    moves = operator.write("moves.csv", "vmid,from,to\n1,a,b\n")
    return "proxmox", operator.write("resources", rows), "--moves", moves


@pytest.mark.parametrize(
    ("node", "more", "expected"),
    [
        ("a", {}, ["start", "1 a>b"]),
        ("c", {}, ["start", "1 c>b"]),
        ("b", {}, ["done"]),
        ("b", {"lock": "backup"}, ["done"]),
        ("a", {"lock": "migrate"}, ["wait"]),
        ("b", {"lock": "migrate"}, ["wait"]),
        ("a", {"hastate": "relocate"}, ["wait"]),
        ("a", {"other": {"lock": "migrate"}}, ["wait"]),
    ],
)
def test_proxmox(operator, node, more, expected):
    said = operator.asks(*proxmox(operator, node, **more))
    assert outcome(said) == expected and ("not on 'a'" in said["stderr"]) == (node == "c")


def test_the_text_says_what_to_do(operator):
    said = operator.run("next", *proxmox(operator, "a"), "-o", "go.sh").said
    assert "Start: 1 move.\n  1: a -> b\nWrote go.sh." in said and "once it has exited" in said
    assert "flight ends: 1." in operator.run("next", *proxmox(operator, "a", lock="migrate")).said
    assert operator.run("next", *proxmox(operator, "b"), "--strict").said.startswith("Done: ")


@pytest.mark.parametrize("output", ["old.sh", "moves.csv", "-"])
def test_no_file_is_replaced(operator, output):
    operator.write("old.sh", "old")
    assert operator.run("next", *proxmox(operator, "a"), "-o", output).code == 2
    assert Path("old.sh").read_text() == "old" and Path("moves.csv").read_text().startswith("vmid")


def test_the_file_is_a_round_as_export_writes_it(operator):
    said = operator.asks(*proxmox(operator, "a"))
    operator.imports(*proxmox(operator, "a"))
    operator.plans("--parallel")
    operator.exports()
    assert operator.rounds() == [said["script"]]


def test_a_search_that_runs_out_of_time_is_unknown(operator, monkeypatch):
    unknown = next_moves.Answer("unknown", reason="the time limit ran out")
    monkeypatch.setattr(pairings, "plan", lambda *_, **__: unknown)
    said = operator.asks(*proxmox(operator, "a"))
    assert (said["code"], said["status"], said["reason"]) == (3, "unknown", unknown.reason)
    assert opensearch(operator, "xa>b yc", "ycd")["status"] == "wait"
