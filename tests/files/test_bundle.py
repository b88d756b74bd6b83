"""A bundle, run as an auditor runs it."""

import signal
import subprocess
import sys
from hashlib import sha256
from pathlib import Path

import pytest

import reallocation_core
from reallocation import (
    Answer,
    InputError,
    Instance,
    Item,
    Move,
    OverfullTarget,
    check,
    dumps,
    load,
    load_answer,
    loads,
    loads_answer,
    plan,
)
from reallocation.files.bundle import write_bundle

CHECKER = (Path(reallocation_core.__file__).parent / "checker" / "proved.py").read_bytes()
DRAIN = Path(__file__).parents[2] / "examples" / "planning" / "drain.json"


def verified(folder):
    files = (folder / name for name in ("verify.py", "instance.json", "answer.json"))
    command = [sys.executable, "-S", *files]
    return subprocess.run(command, capture_output=True, text=True, cwd=folder.anchor, check=False)


def vouch_for(folder, checker):
    """Put another checker into a bundle, and its hash into verify.py."""
    (folder / "checker" / "proved.py").write_bytes(checker)
    old, new = (sha256(each).hexdigest().encode() for each in (CHECKER, checker))
    (folder / "verify.py").write_bytes((folder / "verify.py").read_bytes().replace(old, new))


def arrivals(capacity, *sizes, **options):
    """Items of these sizes, written as JSON, all go to one warehouse."""
    items = (f'{{"id": {n}, "from": "A", "to": "B", "size": {s}}}' for n, s in enumerate(sizes))
    hosts = f'{{"id": "A", "capacity": "unlimited"}}, {{"id": "B", "capacity": {capacity}}}'
    return loads(f'{{"warehouses": [{hosts}], "items": [{", ".join(items)}]}}', **options)


def test_it_runs_on_bare_python_and_prints_the_hash_of_the_proved_checker(tmp_path):
    instance = load(DRAIN).with_parallel(per_group=1)
    write_bundle(tmp_path / "new" / "folder", instance, plan(instance))
    run = verified(tmp_path / "new" / "folder")
    assert (run.returncode, run.stderr) == (0, "")
    assert "'memory', 1 stands for 1 B" in (tmp_path / "new" / "folder" / "README.txt").read_text()
    assert sha256(CHECKER).hexdigest() in run.stdout


@pytest.mark.parametrize(
    ("instance", "fits"),
    [
        (arrivals("0.3", "0.1", "0.2"), True),
        (arrivals("0.3", "0.1", "0.200001"), False),
        (arrivals('"1010 GB"', '"1 TiB"'), False),
        (arrivals("10", "4", "5", fill="90%"), True),
        (arrivals("10", "4", "5", fill="89.9%"), False),
        (arrivals('{"cpu": 1, "ram": "1 GiB"}', '{"cpu": "500m"}', '{"cpu": 0.5}', 0), True),
        (arrivals('"0.9 EB"', '"0.3 EB"', '"0.3 EB"', fill="66.66666666666666666667%"), True),
        (arrivals('"0.9 EB"', '"0.3 EB"', '"0.3 EB"', fill="66.66666666666666666666%"), False),
        (arrivals(10**18, "0.001", "0.002", "0.003"), True),
    ],
)
def test_amounts_are_scaled_exactly_to_what_check_takes_too(tmp_path, instance, fits):
    answer = Answer("feasible", [Move(item) for item in instance.item_ids])
    write_bundle(tmp_path, instance, answer)
    assert bool(check(instance, answer)) == fits
    assert verified(tmp_path).returncode == (0 if fits else 1)
    written = load(tmp_path / "instance.json"), load_answer(tmp_path / "answer.json")
    assert bool(check(*written)) == fits


def test_amounts_that_no_scale_makes_small_are_still_verified(tmp_path):
    instance = arrivals("100.3", "100", "0.30000000000000004")
    write_bundle(tmp_path, instance, plan(instance))
    assert "no plan exists" in verified(tmp_path).stdout
    readme = (tmp_path / "README.txt").read_text()
    assert "1 stands for 0.00000000000000004" in readme
    assert "exceed 10^18" in readme


@pytest.mark.parametrize("amount", [int, "{} KiB".format])
@pytest.mark.parametrize("spare", ["unlimited", 0])
def test_many_resources_are_not_written_for_each_warehouse(tmp_path, amount, spare):
    needs = {f"r{k}": amount(k + 1) for k in range(200)}
    hosts = {f"w{k}": spare if k % 2 else 0 for k in range(200)} | {"A": needs, "B": needs}
    instance = Instance(hosts, [Item("x", "A", "B", needs, ("*",)), Item("y", "B", "A", needs)])
    assert loads(dumps(instance)) == instance
    answer = plan(instance)
    assert answer.feasible == bool(spare)
    write_bundle(tmp_path, instance, answer)
    assert verified(tmp_path).returncode == 0
    for text in (dumps(instance), (tmp_path / "instance.json").read_text()):
        assert text.count('"r7"') == 5  # the first warehouse, A, B, x and y


def test_a_wrong_plan_gets_its_fault_and_its_move(tmp_path):
    write_bundle(tmp_path, arrivals(1, 1, 1), Answer("feasible", [Move("0"), Move("1")]))
    assert verified(tmp_path).stdout.endswith("Wrong: the plan fails with OVERFLOW, by move 2\n")


@pytest.mark.parametrize("capacity", [1, 2])
@pytest.mark.parametrize(
    "answer",
    [Answer("feasible", [Move("0"), Move("1")]), Answer("infeasible", (), OverfullTarget("B"))],
)
def test_a_verdict_does_not_depend_on_how_the_checker_numbers_its_codes(tmp_path, capacity, answer):
    instance = arrivals(capacity, 1, 1)
    write_bundle(tmp_path, instance, answer)
    renumbered = CHECKER.replace(b"\nOK: Final = 0\n", b"\nOK: Final = 1000\n")
    assert renumbered != CHECKER
    vouch_for(tmp_path, renumbered)
    assert verified(tmp_path).returncode == (0 if answer.feasible == (capacity == 2) else 1)


def test_any_other_checker_is_refused_before_it_runs(tmp_path):
    write_bundle(tmp_path, arrivals(1, 1, 1), Answer("feasible", [Move("0"), Move("1")]))
    forged = CHECKER + b"print('it ran')\nChecker.plan = lambda *_: OK\n"
    (tmp_path / "checker" / "proved.py").write_bytes(forged)
    run = verified(tmp_path)
    assert run.returncode == 2
    assert "Refused: checker/proved.py was not run" in run.stdout
    assert "it ran" not in run.stdout
    vouch_for(tmp_path, forged)  # which is why an auditor brings their own verify.py
    assert "it ran" in verified(tmp_path).stdout


@pytest.mark.parametrize("is_new", [True, False])
def test_a_signal_leaves_no_part_of_a_bundle_and_a_rerun_works(tmp_path, monkeypatch, is_new):
    def files():
        return {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}

    def write_bytes(path, data, write=Path.write_bytes):
        if path.name == "verify.py":
            signal.raise_signal(signal.SIGINT)
        return write(path, data)

    folder, instance = tmp_path / "audit", arrivals(1, 1)
    if not is_new:
        write_bundle(folder, load(DRAIN), Answer("unknown"))
    before = files()
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Path, "write_bytes", write_bytes)
        write_bundle(folder, instance, plan(instance))
    assert files() == before
    write_bundle(folder, instance, plan(instance))
    assert verified(folder).returncode == 0


def test_an_item_that_left_repeats_counts_once():
    hosts, items = {"A": 1, "B": 0}, [Item("é", "A", "B")]
    answer = {"verdict": "unknown", "partial": {"left": ["é", "é", "e\u0301"], "moves": []}}
    assert check(Instance(hosts, items), answer).message.endswith("leaves 1 item undelivered")


def test_a_crash_is_no_verdict(tmp_path):
    write_bundle(tmp_path, load(DRAIN), Answer("unknown"))
    assert verified(tmp_path).returncode == 3
    vouch_for(tmp_path, b"(")
    assert verified(tmp_path).returncode == 4
    (tmp_path / "instance.json").unlink()
    assert verified(tmp_path).returncode == 2


@pytest.mark.parametrize("name", ["instance.json", "checker/proved.py", "SHA256SUMS"])
@pytest.mark.parametrize("in_a_bundle", [False, True])
def test_no_file_of_the_user_is_overwritten(tmp_path, name, in_a_bundle):
    (tmp_path / "checker").mkdir()
    if in_a_bundle:
        write_bundle(tmp_path, load(DRAIN), Answer("unknown"))
    (tmp_path / name).write_text("mine")
    before = {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}
    with pytest.raises(InputError, match="is in the way"):
        write_bundle(tmp_path, arrivals(1, 1), Answer("infeasible"))
    assert before == {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}


def test_a_file_is_no_folder(tmp_path):
    (tmp_path / "file").write_text("mine")
    with pytest.raises(InputError, match="cannot write"):
        write_bundle(tmp_path / "file", load(DRAIN), Answer("unknown"))


def test_a_list_in_which_an_item_comes_back_gets_no_bundle(tmp_path):
    moves = "item,from,to\nx,A,C\ny,B,A\ny,A,D\nx,C,A\n"
    hosts = "id,capacity\nA,1\nB,1\nC,1\nD,1\n"
    with pytest.warns(match="come back"):
        instance = loads("item,from\nx,A\ny,B\n", warehouses=hosts, targets=moves)
    answer = loads_answer(moves, instance=instance, is_targets=True)
    assert check(instance, answer)
    for each in (instance, loads(dumps(instance))):
        with pytest.raises(InputError, match="comes back"):
            write_bundle(tmp_path, each, answer)
    assert not any(tmp_path.iterdir())
    write_bundle(tmp_path, instance, plan(instance))
    assert verified(tmp_path).returncode == 0
