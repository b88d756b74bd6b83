"""What `import` and `export` promise for every system."""

import json
from pathlib import Path

import pytest

from reallocation import load_answer
from reallocation.systems.signs import system_of

ROOT = Path(__file__).parents[2]
EXAMPLE = ROOT / "docs" / "exports" / "opensearch"
EXPORT = [EXAMPLE / f"{name}.json" for name in ("shards", "allocation", "nodeattrs", "settings")]
MOVES = "--moves", EXAMPLE / "moves.json"


@pytest.fixture
def planned(operator):
    operator.imports("opensearch", *EXPORT, *MOVES)
    operator.plans()
    return operator


def test_a_wrong_plan_writes_nothing(planned):
    exported = planned.exports("listed.json")
    assert exported.code == 1 and "overflows 'a2'" in exported.said
    assert not Path("rounds").exists()


def test_an_answer_without_a_plan_writes_nothing(planned):
    planned.plans("--max-moves", "1")
    assert planned.exports().code == 2 and not Path("rounds").exists()


def test_a_list_of_ids_is_one_move_a_file(planned):
    assert planned.exports(planned.write("plan.txt", "logs/2@a2\nmail/1@a1\n")).code == 0
    assert sorted(path.name for path in Path("rounds").iterdir()) == [
        "round-001.json",
        "round-002.json",
    ]


def test_older_rounds_are_neither_joined_nor_lost(planned):
    Path("rounds").mkdir()
    planned.write("rounds/round-007.sh", "older")
    exported = planned.exports()
    assert exported.code == 2 and "round-007.sh" in exported.said
    assert planned.rounds() == ["older"]


def test_a_failed_write_leaves_no_rounds(planned, monkeypatch):
    def full_at_the_second(path, *arguments, open=Path.open, **options):
        if path.name == "round-002.json":
            raise OSError(28, "No space left on device")
        return open(path, *arguments, **options)

    monkeypatch.setattr(Path, "open", full_at_the_second)
    exported = planned.exports()
    assert exported.code == 2 and "No space left" in exported.said
    assert planned.rounds() == []


@pytest.mark.parametrize(("park", "code"), [("a1", 1), ("b2", 0)])
def test_parking_must_keep_to_the_zones(operator, park, code):
    settings = {"persistent": {"cluster.routing.allocation.awareness.attributes": "zone"}}
    files = *EXPORT[:3], operator.write("settings.json", settings)
    # A third node in the zone b, to which the copy on b1 must go.
    for number, name in ((1, "nodes.json"), (2, "attributes.json")):
        rows = json.loads(EXPORT[number].read_text())
        rows += [row | {"node": "b3"} for row in rows if row["node"] == "b1"]
        files = *files[:number], operator.write(name, rows), *files[number + 1 :]
    moves = operator.write("moves.csv", "index,shard,from,to\nmail,0,b1,b3\n")
    operator.imports("opensearch", *files, "--moves", moves)
    operator.run("convert", "instance.json", "--via", "*", "--fill", "99%", "-o", "parking.json")
    plan = operator.write("plan.csv", f"item,to\nmail/0@b1,{park}\nmail/0@b1,b3\n")
    assert operator.run("check", "parking.json", plan).code == 0
    exported = operator.exports(plan, "parking.json")
    assert (exported.code, len(operator.rounds())) == (code, 0 if code else 2)
    assert ("2 copies in the zone 'a'" in exported.said) == bool(code)


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (lambda d: d.pop("origin"), "there is no `origin`"),
        (lambda d: d.update(origin=[]), "`origin` is damaged"),
        (lambda d: d["origin"]["groups"][0].update(number="one"), "`origin` is damaged"),
        (lambda d: d["origin"].update(system="kafka"), "imported from 'kafka'"),
        (lambda d: d["origin"]["groups"].pop(), "changed after the import"),
        (lambda d: d["items"][0].update(to="b2"), "changed after the import"),
        (lambda d: d["items"].pop(), "changed after the import"),
        (lambda d: d.pop("apart"), "changed after the import"),
    ],
)
def test_an_edited_instance_is_refused(planned, edit, cause):
    document = json.loads(Path("instance.json").read_text())
    edit(document)
    exported = planned.exports(instance=planned.write("edited.json", document))
    assert exported.code == 2 and cause in exported.said
    assert not Path("rounds").exists()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ((), "give --moves FILE"),
        ((*MOVES, "--overcommit", "2"), "does not go with opensearch"),
        ((*MOVES, "--overcommit", "0"), "not a ratio above 0"),
        ((*MOVES, "-o", "same.json", "--listed", "./same.json"), "overwrite the output"),
        (("--moves", "own.json", "-o", "own.json"), "overwrite"),
        (("--moves", "own.json", "--listed", "own.json"), "overwrite"),
        (("--moves", "cut.json"), "cut off"),
        (("--moves", "twice.json"), "one key twice"),
    ],
)
def test_bad_arguments(operator, options, cause):
    body = MOVES[1].read_text()
    operator.write("own.json", body)
    operator.write("cut.json", body[:-20])
    operator.write("twice.json", body.replace("{", '{"commands": [],', 1))
    result = operator.run("import", "opensearch", *EXPORT, *options)
    assert result.code == 2 and cause in result.said
    assert Path("own.json").read_text() == body


def test_strict_refuses_what_would_be_a_note(operator):
    assert operator.imports("opensearch", *EXPORT, *MOVES, "--strict").code == 0
    assert operator.imports("opensearch", *EXPORT[:2], *MOVES, "--strict").code == 2


def test_each_export_is_known_by_its_signs():
    folders = Path(__file__).parent / "files", ROOT / "docs" / "exports"
    for path in (path for folder in folders for path in folder.glob("*/*")):
        if path.stem not in ("moves", "brokers", "nodeattrs"):
            assert system_of(path.read_bytes()) == path.parent.name, path
    assert system_of((EXAMPLE / "shards.json").read_text().encode("utf-16")) == "opensearch"
    for other in (b"", b"PK\x03\x04", b"\xff\xfe\x00", (ROOT / "examples/ring.json").read_bytes()):
        assert system_of(other) is None


def test_the_same_plan_may_be_exported_again(planned):
    assert planned.exports().code == 0
    whole = planned.rounds()
    Path("rounds/round-002.json").unlink()
    assert planned.exports().code == 0 and planned.rounds() == whole
    planned.write("rounds/round-002.json", "edited")
    assert planned.exports().code == 2 and planned.rounds()[1] == "edited"


def test_a_group_may_be_added_to_the_instance(planned):
    document = json.loads(Path("instance.json").read_text())
    document["apart"].insert(0, ["mail/0@b1", "mail/1@a1"])
    assert planned.exports(instance=planned.write("edited.json", document)).code == 0


@pytest.mark.parametrize("system", ["opensearch", "kafka", "proxmox", "rvtools"])
def test_what_an_earlier_release_imported_and_planned_still_exports(operator, system):
    operator.system, stored = system, Path(__file__).parent / "stored" / system
    assert operator.exports(stored / "plan.json", stored / "instance.json").code == 0
    assert len(operator.rounds()) == load_answer(stored / "plan.json").moves[-1].round
    for path in stored.glob("rounds/*"):
        assert Path("rounds", path.name).read_text() == path.read_text()
