import errno
import json
import os
import stat
from dataclasses import replace

import pytest

from reallocation import Answer, Instance, Item, Move, dump, dumps, load, load_answer, plan
from reallocation.files.whole_file import write_whole
from released.stored import ROUNDS
from samples import CLEAN, refusal


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "plan.json"
    path.write_bytes(b"old")
    return path


def test_a_failure_half_way_leaves_the_old_file_and_no_other(old):
    def pieces():
        yield b"new"
        raise OSError(errno.ENOSPC, "No space left on device")

    assert "cannot write: No space" in refusal(write_whole, old, pieces())
    assert old.read_bytes() == b"old" and list(old.parent.iterdir()) == [old]


def test_a_file_we_may_not_write_is_not_replaced(old, monkeypatch):
    monkeypatch.setattr(os, "access", lambda *_: False)  # chmod does not bind the superuser
    assert "cannot write" in refusal(write_whole, old, b"new")
    assert old.read_bytes() == b"old"


def test_links_and_permissions_are_kept(old):
    link = old.with_name("link")
    link.symlink_to(old)
    old.chmod(0o600)
    write_whole(link, b"new")
    assert link.is_symlink() and old.read_bytes() == b"new"
    assert stat.S_IMODE(old.stat().st_mode) == 0o600


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    write_whole(pipe, b"new")
    assert os.read(reader, 9) == b"new" and pipe.is_fifo()
    os.close(reader)


def test_a_folder_or_a_missing_folder_is_refused(tmp_path):
    assert "cannot write" in refusal(write_whole, tmp_path, b"new")
    assert "cannot write" in refusal(write_whole, tmp_path / "no" / "such", b"new")


@pytest.mark.parametrize("name", ["007", "'s-Hertogenbosch", "C:\\users", "東京　第1", "a-b"])
def test_ordinary_ids_are_written_as_they_are(name):
    assert dumps(Answer("feasible", [Move(name)]), format="csv") == f"item,from,to\n{name},,\n"


def test_files(tmp_path):
    answer = Answer("feasible", [Move("x", "A", "B")])
    dump(CLEAN, tmp_path / "instance.json")
    dump(answer, tmp_path / "plan.CSV")
    assert load(tmp_path / "instance.json") == CLEAN
    assert (tmp_path / "plan.CSV").read_text() == "item,from,to\nx,A,B\n"
    assert load_answer(tmp_path / "plan.CSV") == answer
    assert "an instance is written as json" in refusal(dump, CLEAN, tmp_path / "instance.csv")


@pytest.mark.parametrize("name", ["A", 'the "A"', "\x9b"])
def test_a_long_plan_of_ours_is_written_as_anyone_elses(name):
    answer = plan(
        Instance({name: 4001, "B": 4001}, [Item(f"i{n}", name, "B") for n in range(4001)])
    )
    assert dumps(answer) == dumps(replace(answer, moves=list(answer.moves)))


@pytest.mark.parametrize("odd", [Move("plain"), Move('a"b', "c\\", "\n"), Move("\x9b", "é", "")])
def test_one_odd_move_in_a_long_plan_is_written_like_any_other(odd):
    moves = [Move(f"i{n}", "A", "倉庫") for n in range(5000)]
    moves[2500] = odd
    text = dumps(Answer("feasible", moves))
    written = [Move(m["item"], m.get("from"), m.get("to")) for m in json.loads(text)["moves"]]
    assert written == moves
    assert "\x9b" not in text


def test_an_answer_needs_version_2_only_for_rounds():
    assert json.loads(dumps(Answer("feasible", ROUNDS)))["version"] == 2
    assert json.loads(dumps(Answer("feasible", ["x"], notes=("n",))))["version"] == 1
