"""Small exports that are easy to misread, each in a folder of `faults`."""

import json
from pathlib import Path

import pytest


@pytest.mark.parametrize(
    ("system", "case"),
    [
        ("proxmox", "host_uses_memory"),
        ("rvtools", "missing_guests"),
        ("opensearch", "cut_terabytes"),
        ("kafka", "kafka_future_log"),
        ("kafka", "kafka_catching_up"),
        ("kafka", "kafka_stray_log"),
        ("opensearch", "search_replica_lags"),
        ("rvtools", "memory_usage"),
        ("elasticsearch", "headroom_is_off"),
    ],
)
def test_there_is_less_room_than_the_list_shows(operator, system, case):
    strict = ["--strict"] if system in ("proxmox", "rvtools", "kafka") else []
    assert operator.imports_case(system, case, *strict).code == 0
    assert operator.plans()["verdict"] == "infeasible"


@pytest.mark.parametrize(
    ("system", "case", "cause"),
    [
        ("opensearch", "excluded_node", "'b' can take nothing: it is ruled out by cluster."),
        ("proxmox", "wide_guest", "line 2: '100' cannot go to 'tiny': it runs on 8 CPUs"),
        ("rvtools", "disconnected_host", "'esx2' can take nothing: it is disconnected"),
        ("opensearch", "no_header", "attrs.txt: found no header. Ask for a _cat table with ?v"),
        ("opensearch", "no_store_column", "shards.json: _cat/shards needs a column 'store'"),
        ("opensearch", "other_command", "command 1: 'allocate_replica' is no move"),
        ("kafka", "kafka_no_such_directory", "'big/0' cannot go to '/nope'"),
        ("kafka", "kafka_changes_directory", "broker 1 has no room to copy 'big/0' to '/k2'"),
        ("proxmox", "unknown_guest", "(guest 105), column maxmem: is empty"),
    ],
)
def test_a_refusal_names_its_cause(operator, system, case, cause):
    more = ["--overcommit", "4"] if case == "wide_guest" else []
    imported = operator.imports_case(system, case, *more)
    assert imported.code == 2 and cause in imported.said


@pytest.mark.parametrize(("guest", "state"), [("web", "disconnected"), ("lost", "orphaned")])
def test_a_guest_that_is_not_connected_does_not_move(operator, guest, state):
    files = (Path(__file__).parent / "faults" / "disconnected_host").glob("v*")
    moves = operator.write("moves.csv", f"vm,to\n{guest},elsewhere\n")
    imported = operator.imports("rvtools", *files, "--moves", moves)
    assert imported.code == 2 and f"its connection state is '{state}'" in imported.said


@pytest.mark.parametrize(
    ("system", "case", "moves", "note"),
    [
        ("opensearch", "search_replica", ["data-b data-a", "search-a search-b"], None),
        ("rvtools", "unlisted_host", ["h1 h2"], "has no 'far.example'"),
        ("opensearch", "copy_without_size", ["a b"], "with no size"),
        ("opensearch", "unreadable_size", ["a b"], "'c' is in no move, and is not fully described"),
        ("elasticsearch", "other_tier", ["a b"], "a host of other data tiers"),
        ("rvtools", "internal_headers", ["esx1 esx2"], None),
        ("opensearch", "two_move_files", ["a b", "a b"], None),
    ],
)
def test_the_users_moves_are_planned(operator, system, case, moves, note):
    imported = operator.imports_case(system, case, *([] if note else ["--strict"]))
    assert imported.code == 0 and (note or "") in imported.said
    assert sorted(f"{m['from']} {m['to']}" for m in operator.plans("--parallel")["moves"]) == moves
    exported = operator.exports()
    assert exported.code == 0 and ("Up to 2 moves" in exported.said) == (len(moves) == 2)


def test_no_file_names_a_broker_that_is_down(operator):
    assert operator.imports_case("kafka", "kafka_dead_broker").code == 0
    operator.plans("--parallel")
    exported = operator.exports()
    assert exported.code == 2 and "round 1: 'pay/0' would still have broker 1" in exported.said
    assert not Path("rounds").exists()


def test_guests_are_kept_apart(operator):
    assert operator.imports_case("proxmox", "guests_apart", "--strict").code == 0
    operator.plans("--parallel")
    assert operator.exports().code == 0 and len(operator.rounds()) == 2


def test_guests_may_be_kept_apart_by_hand(operator):
    operator.imports_case("proxmox", "guests_apart", "--ignore-column", "apart")
    assert operator.plans("--parallel")["moves"][-1]["round"] == 1
    document = json.loads(Path("instance.json").read_text())
    operator.write("instance.json", document | {"apart": [["100", "101"]]})
    operator.plans("--parallel")
    assert operator.exports().code == 0 and len(operator.rounds()) == 2


def test_listed_rounds_are_checked_as_rounds(operator):
    operator.imports_case("rvtools", "listed_rounds")
    checked = operator.run("check", "instance.json", "listed.json")
    assert checked.code == 1 and "Wrong: round 1" in checked.said
