import errno
import json
import os
import signal
import stat
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import pytest

from reallocation import Answer, Instance, Item, Move, dump, dumps, load, load_answer, plan
from reallocation.files.whole_file import write_folder, write_whole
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


FILES = {"plan.json": b"new", "in/a/folder": b"deep", "last": b""}


def contents(folder):
    return {
        str(path.relative_to(folder)): path.is_dir() or path.read_bytes()
        for path in folder.rglob("*")
    }


def test_a_folder_is_made_or_joined_from_any_thread(old):
    written = FILES | {"in": True, "in/a": True}
    write_folder(old.parent, {"other": b"kept"})
    write_folder(old.parent, FILES)
    assert contents(old.parent) == written | {"other": b"kept"}
    with ThreadPoolExecutor() as pool:
        pool.submit(write_folder, old.parent / "x" / "y", FILES).result()
    assert contents(old.parent / "x" / "y") == written and os.listdir(old.parent / "x") == ["y"]


def test_a_folder_in_the_way_of_a_file_undoes_the_rest(old):
    write_folder(old.parent, {"last/mine": b"kept"})
    before = contents(old.parent)
    assert "cannot write: Is a directory" in refusal(write_folder, old.parent, FILES)
    assert "cannot write" in refusal(write_folder, old, FILES)
    assert contents(old.parent) == before


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
@pytest.mark.parametrize(
    ("folder", "method", "call"),
    [("new", "write_bytes", 2), (".", "write_bytes", 2), (".", "rename", 1), (".", "rename", 4)],
)
def test_a_signal_leaves_the_folder_as_it_was(old, stop, folder, method, call):
    if not (child := os.fork()):
        real, calls = getattr(Path, method), []

        def signalling(*arguments):
            calls.append(real(*arguments))
            if len(calls) >= call:  # and again, while it undoes
                signal.raise_signal(stop)

        try:
            signal.signal(stop, signal.SIG_DFL)
            setattr(Path, method, signalling)
            write_folder(old.parent / folder, FILES)
        finally:
            os._exit(0)
    assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == -stop
    assert contents(old.parent) == {"plan.json": b"old"}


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
