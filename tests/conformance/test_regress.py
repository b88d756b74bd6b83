"""`realloc regress`."""

import json
from xml.etree import ElementTree

import pytest

from reallocation import Answer, ContractError, Instance, Item, Move, Warehouse, dump, load_answer
from reallocation.cli.main import exit_code

PLACES = [Warehouse(name, 1) for name in "ABC"]
CHAIN = Instance(PLACES, [Item("f", "A", "B"), Item("g", "B", "C")])
SWAP = Instance(PLACES, [Item("x", "A", "B"), Item("y", "B", "A")])
RIGHT = Answer("feasible", [Move("g"), Move("f")])


@pytest.fixture
def regress(tmp_path, capsys):
    def run(*options):
        code = exit_code(["regress", str(tmp_path), *map(str, options)])
        return code, "".join(capsys.readouterr())

    return run


def record(folder, instance, answer):
    dump(instance, folder / "a.json")
    dump(answer, folder / "a.answer.json")
    return (folder / "a.answer.json").read_bytes()


def test_record_then_pass(realloc, tmp_path):
    (tmp_path / "sub").mkdir()
    dump(CHAIN, tmp_path / "v1.2.json")
    dump(SWAP, tmp_path / "sub" / "SWAP.JSON")
    (tmp_path / ".hidden.json").write_text("not ours")
    unrecorded = realloc("regress", tmp_path)
    assert (unrecorded.returncode, "--update" in unrecorded.stderr) == (1, True)
    assert not list(tmp_path.rglob("*.answer.json"))
    assert realloc("regress", tmp_path, "--update").returncode == 0
    assert len(load_answer(tmp_path / "v1.2.answer.json").moves) == 2
    done = realloc("regress", tmp_path)
    assert (done.returncode, done.stdout.splitlines()[-1]) == (0, "2 same")


@pytest.mark.parametrize(("instance", "answer"), [(CHAIN, RIGHT), (SWAP, Answer("infeasible"))])
def test_anyones_right_answer_is_the_same_and_is_left_alone(regress, tmp_path, instance, answer):
    before = record(tmp_path, instance, answer)
    code, output = regress("--update")
    assert (code, output.splitlines()[-1]) == (0, "1 same")
    assert (tmp_path / "a.answer.json").read_bytes() == before


@pytest.mark.parametrize(
    ("instance", "answer", "words"),
    [
        (CHAIN, Answer("infeasible"), "was infeasible, now feasible in 2 moves"),
        (CHAIN, Answer("feasible", [Move("f"), Move("g")]), "step 1: moving 'f' overflows 'B'"),
        (CHAIN.with_max_moves(1), RIGHT, "now infeasible"),
        (
            Instance(PLACES, [Item("x", "A", "B", via=("C",))]),
            Answer("feasible", [Move("x", "A", "C"), Move("x")]),
            "was feasible in 2 moves, now feasible in 1 move",
        ),
    ],
)
def test_a_change_fails_and_an_update_keeps_the_old(regress, tmp_path, instance, answer, words):
    before = record(tmp_path, instance, answer)
    (tmp_path / "a.answer.json.1.old").write_text("older")
    code, output = regress("--junit", tmp_path / "r.xml")
    assert (code, words in output) == (1, True)
    assert words in ElementTree.parse(tmp_path / "r.xml").find(".//failure").get("message")
    code, output = regress("--update")
    assert (code, "a.answer.json.2.old" in output) == (0, True)
    assert (tmp_path / "a.answer.json.1.old").read_text() == "older"
    assert (tmp_path / "a.answer.json.2.old").read_bytes() == before
    assert regress()[0] == 0


def test_an_empty_folder_is_no_pass(regress):
    code, output = regress("--update")
    assert (code, "no instances" in output) == (2, True)


def test_unreadable_files_are_named_and_kept_and_the_rest_still_run(regress, tmp_path):
    dump(CHAIN, tmp_path / "a.json")
    (tmp_path / "a.answer.json").write_text("{ half an answer")
    dump(RIGHT, tmp_path / "lost.answer.json")
    (tmp_path / "other.json").write_text(json.dumps({"name": "something else"}))
    dump(SWAP, tmp_path / "z.json")
    code, output = regress("--update")
    assert (code, "3 unreadable, 1 recorded" in output.splitlines()) == (2, True)
    assert "lost.answer.json is here, but its instance is not" in output
    assert (tmp_path / "a.answer.json").read_text() == "{ half an answer"


def broken_contract():
    raise ContractError("measure_falls", 3, "state")


@pytest.mark.parametrize(
    ("planned", "code", "words"),
    [
        (lambda: Answer("unknown", reason="out of time"), 3, "now unknown (out of time)"),
        (lambda: Answer("infeasible"), 4, "contradicts a recorded answer"),
        (broken_contract, 4, "measure_falls"),
    ],
)
def test_our_failings_never_replace_a_record(regress, tmp_path, monkeypatch, planned, code, words):
    def plan(instance, *, checked, time_limit):
        assert checked
        return planned()

    monkeypatch.setattr("reallocation.conformance.regression.plan", plan)
    before = record(tmp_path, CHAIN, RIGHT)
    result, output = regress("--update")
    assert (result, words in output) == (code, True)
    assert (tmp_path / "a.answer.json").read_bytes() == before
