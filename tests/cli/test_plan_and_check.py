import json
import os
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from reallocation import Answer, Instance, Item, Search, Warehouse, dump, loads_answer
from reallocation.cli.main import exit_code
from reallocation.data.text.quoting import is_unsafe

CASES = Path(__file__).parents[1] / "cases"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """The command line in this process, in a folder with a few instances."""
    monkeypatch.chdir(tmp_path)
    places = [Warehouse(name, 1) for name in "ABC"]
    dump(Instance(places, [Item("x", "A", "B"), Item("y", "B", "A")]), "swap.json")
    dump(Instance(places, [Item("x", "A", "B"), Item("y", "B", "C")]), "chain.json")
    dump(Instance(places, [Item("x", "A", "C"), Item("y", "B", "C")]), "overfull.json")
    dump(Instance([], []), "nothing.json")

    def run(*arguments):
        code = exit_code(list(map(str, arguments)))
        out, err = capsys.readouterr()
        return SimpleNamespace(code=code, out=out, err=err)

    return run


@pytest.fixture
def answering(monkeypatch):
    """Make the planner give a set answer; the options it was called with are returned."""

    def answering(answer):
        seen = {}

        def plan(instance, **options):
            seen.update(options)
            if options["progress"]:
                options["progress"]("searching")
            return answer

        monkeypatch.setattr("reallocation.cli.plan.plan", plan)
        return seen

    return answering


@pytest.mark.parametrize("format", ["json", "csv"])
@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        (["chain.json"], 0),
        (["nothing.json"], 0),
        (["swap.json", "--via", "C"], 0),
        (["swap.json"], 1),
        (["overfull.json"], 1),
        (["chain.json", "--max-moves", 1], 1),
        (["swap.json", "--via", "*", "--max-moves", 2], 1),
    ],
)
def test_check_reads_whatever_plan_writes(run, arguments, code, format):
    planned = run("plan", *arguments, "--format", format, "-o", "answer")
    assert (planned.code, planned.out, planned.err) == (code, "", "")
    checked = run("check", *arguments, "answer")
    assert (checked.code, checked.out[:3], checked.err) == (0, "OK:", "")


@pytest.mark.parametrize("format", ["json", "csv"])
@pytest.mark.parametrize(
    ("answer", "code"),
    [(Answer("unknown", reason="time"), 3), (Answer("infeasible", certificate=Search("s")), 1)],
)
def test_answers_with_nothing_to_check(run, answering, answer, code, format):
    answering(answer)
    assert run("plan", "swap.json", "-o", f"answer.{format}").code == code
    checked = run("check", "swap.json", f"answer.{format}")
    assert checked.code == 3 and "nothing to check" in checked.out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["chain.json"], ["Feasible: 2 moves", "1. y: B -> C\n  2. x: A -> B\n", "Guarantee: "]),
        (["nothing.json"], ["nothing needs to move"]),
        (["swap.json", "--via", "C"], ["-> C (for now)"]),
        (["swap.json"], ["deadlock", "x: A -> B", "y: B -> A", "What would help:"]),
        (["overfull.json"], ["C would end with load 2, and its capacity is 1", "x, y"]),
        (["swap.json", "--via", "C", "--max-moves", 2], ["at least 3 moves, and the limit is 2"]),
    ],
)
def test_text_is_for_people(run, arguments, words):
    text = run("plan", *arguments).out
    assert [phrase for phrase in words if phrase not in text] == []


def test_a_search_says_that_there_is_nothing_short_to_check(run, answering):
    answering(Answer("infeasible", certificate=Search("a solver")))
    assert "nothing short to check" in run("plan", "swap.json").out


def test_options_reach_the_planner_and_progress_only_a_terminal(run, answering, monkeypatch):
    seen = answering(Answer("unknown", reason="time"))
    assert run("plan", "swap.json").err == ""
    assert seen == {"checked": False, "time_limit": 60, "progress": None, "partial": False}
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    result = run("plan", "swap.json", "--checked", "--time-limit", 0.5)
    assert (result.err, seen["checked"], seen["time_limit"]) == ("realloc: searching\n", True, 0.5)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["plan", "absent.json"], "absent.json: cannot read"),
        (["plan", "."], "cannot read"),
        (["plan", "swap.json", "--time-limit", "nan"], "--time-limit"),
        (["plan", "swap.json", "--time-limit", "-1"], "--time-limit"),
        (["plan", "swap.json", "--max-moves", "-1"], "--max-moves"),
        (["plan", "swap.json", "--via", "c"], "unknown warehouse 'c'; did you mean 'C'?"),
        (["plan", "swap.json", "-o", "no/such/folder"], "cannot write"),
        (["plan", "swap.json", "-o", "./swap.json"], "would overwrite this input"),
        (["plan", "now.csv", "moves.csv"], "--targets FILE"),
        (["plan", "swap.json", "--column", "size"], "is not FIELD=HEADER"),
        (["plan", "swap.json", "--column", "size=ram"], "no table has a column 'ram'"),
        (["plan", "swap.json", "--fill", "90"], "such as 90%"),
        (["plan", "swap.json", "--max-parallel", "0"], "--max-parallel"),
        (["check", "-", "-"], "only one file"),
        (["check", "swap.json", "swap.json"], "this is an instance"),
    ],
)
def test_bad_input_exits_2(run, arguments, cause):
    result = run(*arguments)
    assert (result.code, result.out) == (2, "") and cause in result.err


def test_a_wrong_plan_in_text_and_json(run):
    Path("order.txt").write_text("x\ny\n")
    message = "step 1: moving 'x' overflows 'B': load 2, capacity 1"
    assert vars(run("check", "chain.json", "order.txt")) == {
        "code": 1,
        "out": f"Wrong: {message}\n",
        "err": "",
    }
    report = json.loads(run("check", "chain.json", "order.txt", "--format", "json").out)
    numbers = {"step": 1, "warehouse": "B", "load": 2, "capacity": 1}
    assert report == {"status": "wrong", "message": message, **numbers}


def test_a_plan_for_shift_jis_tables_is_checked_under_the_same_options(run):
    Path("i.csv").write_text("id,from,to,担当\n箱,東京,大阪,\n", encoding="cp932")
    Path("w.csv").write_text("id,capacity\n東京,1\n大阪,1\n", encoding="cp932")
    options = ["i.csv", "--warehouses", "w.csv", "--encoding", "cp932"]
    assert (
        run("plan", *options, "-o", "p.csv").err
        == "realloc: note: i.csv: columns not used: '担当'\n"
        "realloc: note: i.csv: nothing is called 'size', so every item has size 1\n"
    )
    assert Path("p.csv").read_text("utf-8") == "item,from,to\n箱,東京,大阪\n"
    assert run("check", *options, "p.csv").code == 0


@pytest.mark.parametrize("format", ["text", "json", "csv"])
@pytest.mark.parametrize("room", [1, 2])
def test_no_control_character_reaches_the_terminal(run, format, room):
    a, b, x = "\x1b[2J", "\x9b31m\u202e", "\r\x07\x7f"
    items = [Item(x, a, b), Item("y", b, a)]
    dump(Instance([Warehouse(a, 1), Warehouse(b, room)], items), "odd.json")
    Path("order.txt").write_text("y\x1b\n")
    results = [run("plan", "odd.json", "--format", format), run("check", "odd.json", "order.txt")]
    shown = "".join(result.out + result.err for result in results)
    assert "9b" in shown and not any(map(is_unsafe, shown.replace("\n", "")))


@pytest.mark.parametrize("name", ["instance", "answer"])
def test_schema(run, name):
    assert name in json.loads(run("schema", name).out)["title"]


def test_a_real_listing_that_overflows_a_host(realloc, real_cases):
    result = realloc(
        "check",
        real_cases / "pacemaker_loop2_memory.json",
        real_cases / "pacemaker_loop2_listed_order.csv",
    )
    assert result.returncode == 1
    assert all(part in result.stdout for part in ("step 1:", "xfc2", "1536", "1275"))


def test_standard_input_under_an_ascii_locale(realloc):
    text = (CASES / "chained_rename.json").read_text().replace('"B"', '"東京"')
    environment = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    result = realloc("plan", "-", "--format", "json", stdin=text, env=environment)
    assert loads_answer(result.stdout).moves[0].source == "東京"


def test_a_small_plan_imports_nothing_heavy(realloc):
    environment = os.environ | {"PYTHONPROFILEIMPORTTIME": "1"}
    log = realloc("plan", CASES / "chained_rename.json", env=environment).stderr
    imported = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    heavy = {"charset_normalizer", "icontract", "msgspec", "networkx", "openpyxl", "ortools"}
    assert "click" in imported and not imported & heavy


@pytest.mark.parametrize("name", ["plan.xlsx", "plan.TSV"])
def test_prose_is_not_written_under_the_name_of_a_table(realloc, tmp_path, name):
    done = realloc("plan", "-", "-o", tmp_path / name, stdin='{"warehouses": [], "items": []}')
    assert done.returncode == 2 and "cannot write" in done.stderr
    assert not (tmp_path / name).exists()


def test_a_second_delivery_is_called_one(realloc):
    trap = Path(__file__).parents[2] / "examples" / "trap.json"
    done = realloc("check", trap, "-", stdin="y\nx\nz\nz\n")
    assert done.stdout == "Wrong: step 4: 'z' is already at its target, 'A'\n"


def test_convert_says_that_json_loses_an_item_that_comes_back(realloc):
    tables = ["aside_now.csv", "--warehouses", "aside_hosts.csv", "--targets", "aside_moves.csv"]
    done = realloc("convert", *tables, cwd=CASES.parent / "corpus" / "files")
    assert done.returncode == 0 and "JSON cannot say that an item comes back" in done.stderr
