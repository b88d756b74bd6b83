import json
import random
from collections import Counter
from pathlib import Path
from shutil import rmtree

import pytest

from reallocation import load

FILES = Path(__file__).parent / "files" / "kafka"
EXAMPLE = Path(__file__).parents[2] / "docs" / "exports" / "kafka"


def assignment(lists, **more):
    entries = [{"topic": "t", "partition": n, "replicas": r, **more} for n, r in enumerate(lists)]
    return {"version": 1, "partitions": entries}


def imports(operator, before, after, *more):
    current = operator.write("current.json", assignment(before))
    proposed = operator.write("proposed.json", assignment(after))
    return operator.imports("kafka", current, "--moves", proposed, *more)


def lists_of(text):
    return {entry["partition"]: entry["replicas"] for entry in json.loads(text)["partitions"]}


def test_replicas_are_not_paired_by_position(operator):
    files = FILES / "current.json", FILES / "log_dirs.txt", "--warehouses", FILES / "brokers.csv"
    assert operator.imports("kafka", *files, "--moves", FILES / "proposed.json").code == 0
    assert operator.plans()["moves"] == [{"item": "t/0@3", "from": "3", "to": "4"}]
    assert operator.exports().code == 0
    assert list(map(lists_of, operator.rounds())) == [{0: [2, 1, 4]}]


def test_a_published_output_of_generate(operator, real_cases):
    imported = operator.imports("kafka", real_cases / "exports" / "kafka_generate.txt")
    assert "replicas are counted" in imported.said
    assert len(operator.plans()["moves"]) == 3


def test_other_topics_take_room(operator):
    files = EXAMPLE / "log_dirs.txt", EXAMPLE / "generate.txt"
    brokers = operator.write("brokers.csv", "Broker;Capacity (GiB)\n1;120\n2;120\n3;120\n4;69,5\n")
    assert operator.imports("kafka", *files, "--warehouses", brokers).code == 0
    assert operator.plans()["certificate"] == {"kind": "overfull_target", "warehouse": "4"}


def test_a_replica_on_a_silent_broker_is_as_large_as_its_twin(operator):
    logs = json.loads((FILES / "log_dirs.txt").read_text().splitlines()[-1])
    del logs["brokers"][2]
    said = imports(operator, [[1, 2, 3]], [[1, 2, 4]], operator.write("logs.json", logs)).said
    assert "as large as a twin: t/0@3" in said and "'3' is not in the output" in said
    assert [item.needs["disk"] for item in load("instance.json").items] == [10, 10, 10]


def test_a_new_leader_is_exported_though_nothing_moves(operator):
    imports(operator, [[1, 2], [1, 2]], [[1, 2], [2, 1]])
    assert operator.plans()["moves"] == []
    assert operator.exports().code == 0
    assert list(map(lists_of, operator.rounds())) == [{1: [2, 1]}]


def test_chosen_directories_are_passed_on(operator):
    current = operator.write("current.json", assignment([[1, 2]]))
    proposed = operator.write("proposed.json", assignment([[3, 1]], log_dirs=["/d", "any"]))
    assert "unchecked" in operator.imports("kafka", current, "--moves", proposed).said
    operator.plans()
    operator.exports()
    assert json.loads(*operator.rounds()) == json.loads(Path(proposed).read_text())


@pytest.mark.parametrize(
    ("after", "brokers", "cause"),
    [
        ([[1, 1]], "1,9\n2,9", "two replicas on one broker"),
        ([[]], "1,9\n2,9", "length >= 1"),
        ([[1, 2], [1, 2]], "1,9\n2,9", "'t/1', which the current assignment lacks"),
        ([[1, 3]], "1,9\n2,9", "has no '3'"),
        ([[2, 1]], "1,9 GB\n2,9 GB", "no replica has a size"),
        ([[2, 3]], "1,9,east\n2,9,west\n3,9", "line 4, column rack: is empty"),
        ([[2, 1]], "1,9\n2,9\n1,8", "line 4: '1' is listed twice"),
    ],
)
def test_refusals(operator, after, brokers, cause):
    table = operator.write("brokers.csv", f"id,capacity,rack\n{brokers}\n")
    imported = imports(operator, [[1, 2]], after, "--warehouses", table)
    assert imported.code == 2 and cause in imported.said


def test_racks_that_are_spelt_nearly_alike_get_a_note(operator):
    table = operator.write("brokers.csv", "id,capacity,rack\n1,9,east\n2,9,East\n3,9,west\n")
    said = imports(operator, [[1]], [[2]], "--warehouses", table).said
    assert "read as different racks: east, East\n" in said


def test_no_replica_is_dropped_to_wait_outside(operator):
    imports(operator, [[1], [1, 2]], [[2], [1]])
    operator.run("convert", "instance.json", "--via", "*", "-o", "parking.json")
    rows = "item,to\nt/0@1,outside t/1@2\nt/0@1,2\nt/1@2,outside t/1@2\n"
    exported = operator.exports(operator.write("plan.csv", rows), "parking.json")
    assert exported.code == 1 and "no host that can take it" in exported.said


@pytest.mark.parametrize(
    "seed", [pytest.param(seed, marks=[pytest.mark.long] * (seed > 3)) for seed in range(20)]
)
def test_the_files_reach_the_proposal_and_crowd_no_rack(operator, seed):
    """Replays the files as a broker would, with changing numbers of replicas."""
    chance, brokers = random.Random(seed), range(7)
    before, after = (
        [chance.sample(brokers, chance.randint(1, 4)) for _ in range(6)] for _ in range(2)
    )
    table = "id,capacity,rack\n" + "".join(f"{broker},6,r{broker % 3}\n" for broker in brokers)
    imports(operator, before, after, "--warehouses", operator.write("brokers.csv", table))

    def racks(replicas):
        return Counter(broker % 3 for broker in replicas)

    for options in ([], ["--parallel"]):
        plan = operator.plans(*options)
        assert len(plan["moves"]) == sum(
            max(len({*old} - {*new}), len({*new} - {*old}))
            for old, new in zip(before, after, strict=True)
        )
        assert operator.exports().code == 0
        state = dict(enumerate(before))
        for text in operator.rounds():
            state |= lists_of(text)
            for number, replicas in state.items():
                assert len(set(replicas)) == len(replicas) > 0
                assert racks(replicas) <= racks(before[number]) | racks(after[number])
        assert list(state.values()) == after
        rmtree("rounds")


def logs_of(operator, sizes, error=None):
    """`sizes` has the logs of each broker. The last broker's directory has the error."""
    brokers = [
        {"broker": b, "logDirs": [{"partitions": [{"partition": p, "size": own[p]} for p in own]}]}
        for b, own in sizes.items()
    ]
    brokers[-1]["logDirs"][0]["error"] = error
    return operator.write("logs.json", {"brokers": brokers})


@pytest.mark.parametrize(
    ("after", "error", "cause"),
    [
        ([1, 4], None, "'4' can take nothing: it is not in the output"),
        ([3, 2], None, "would still have broker 2"),
        ([1, 3], "KafkaStorageException", "'3' can take nothing: it has a log directory"),
    ],
)
def test_nothing_goes_to_a_broker_whose_logs_are_unknown(operator, after, error, cause):
    logs = logs_of(operator, {1: {"t-0": 5}, 3: {}}, error)
    imported = imports(operator, [[1, 2]], [after], logs)
    assert imported.code == 2 and cause in imported.said


def test_a_broker_that_is_down_can_be_replaced(operator):
    imports(operator, [[1, 2]], [[1, 3]], logs_of(operator, {1: {"t-0": 5}, 3: {}}))
    operator.plans()
    assert operator.exports().code == 0 and lists_of(*operator.rounds()) == {0: [1, 3]}


def test_a_log_of_another_topic_catches_up_too_and_so_does_a_stray(operator):
    logs = logs_of(operator, {1: {"t-0": 5, "u-0": 80}, 2: {"u-0": 1}, 3: {"t-0": 2}})
    imports(operator, [[1], [2]], [[3], [2]], logs)
    needs = [item.needs.get("disk", 0) for item in load("instance.json").items]
    assert sorted(needs) == [0, 5, 5, 80, 80]


@pytest.mark.parametrize("row", ["", "3,,east\n", "3,9,\n"])
def test_a_broker_that_no_move_touches_need_not_be_described(operator, row):
    table = operator.write("brokers.csv", f"id,capacity,rack\n1,9,east\n2,9,east\n{row}")
    assert "'3' is in no move" in imports(operator, [[1, 3]], [[2, 3]], "--warehouses", table).said
    operator.plans()
    assert operator.exports().code == 0 and lists_of(*operator.rounds()) == {0: [2, 3]}


def test_several_proposals_are_joined_in_order(operator):
    later = operator.write("later.json", assignment([[4]]))
    table = operator.write("brokers.csv", "id,capacity,owner\n1,9,me\n3,9,me\n4,9,me\n")
    more = "--moves", later, "--warehouses", table, "--ignore-column", "owner"
    said = imports(operator, [[1], [1]], [[2], [3]], *more).said
    assert "replaces an earlier proposal for: t/0" in said and "owner" not in said
    assert {move["item"]: move["to"] for move in operator.plans()["moves"]} == {
        "t/0@1": "4",
        "t/1@1": "3",
    }
    assert "takes one file" in imports(operator, [[1]], [[3]], *more, "--warehouses", later).said
