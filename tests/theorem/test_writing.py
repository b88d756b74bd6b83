"""What `--theorem` writes, and when. None of this needs Coq."""

import json
import re
from pathlib import Path

import pytest

from reallocation import Answer, InputError, Instance, Item, Search
from reallocation.cli.main import exit_code
from reallocation.instance import model_of
from reallocation_proofs import theorem
from reallocation_proofs.theorem import limits
from reallocation_spec.certificates import Placement

ROOT = Path(__file__).parents[2]
DEADLOCK, DRAIN = ROOT / "examples/deadlock.json", ROOT / "examples/planning/drain.json"


def run(*arguments):
    return exit_code(list(map(str, arguments)))


def claim(folder):
    return re.search(r"Meaning\.(\w+)", (folder / "Audit.v").read_text())[1]


@pytest.fixture(autouse=True)
def without_coq(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", "")


def test_the_statement_is_what_was_shown_and_a_rerun_replaces_it(tmp_path):
    for arguments, code, expected in [
        ([DEADLOCK], 1, "no_plan_exists"),
        ([DEADLOCK, "--via", "*"], 0, "this_is_a_plan_and_none_is_shorter"),
        ([DRAIN], 0, "this_is_a_plan"),
    ]:
        assert run("plan", *arguments, "--theorem", "both", "--bundle", "both") == code
        assert claim(tmp_path / "both") == expected
    question = (tmp_path / "both" / "Question.v").read_text()
    assert '("memory", "1 B")' in question
    assert f'Item "db1" "old" "east" [4; {24 * 2**30}] []' in question


def test_the_question_has_nothing_of_the_answer(tmp_path):
    Path("ring.csv").write_text("item,from,to\nx,A,B\ny,C,D\n")
    Path("hosts.csv").write_text("id,capacity\nA,1\nB,1\nC,1\nD,1\n")
    for order in ("xy", "yx"):
        Path("plan.txt").write_text("\n".join(order))
        arguments = "ring.csv", "plan.txt", "--warehouses", "hosts.csv", "--theorem", order
        assert run("check", *arguments) == 0
    differ = [
        f.name for f in Path("xy").iterdir() if f.read_text() != Path("yx", f.name).read_text()
    ]
    assert sorted(differ) == ["Answer.v", "THEOREM.sha256"]


@pytest.mark.parametrize(
    ("answer", "code", "why"),
    [
        ({"moves": [{"item": "x"}]}, 1, "is wrong"),
        ({"verdict": "infeasible"}, 3, "has nothing to check"),
        ({"verdict": "unknown"}, 3, "has nothing to check"),
    ],
)
def test_nothing_is_written_unless_the_answer_holds(capsys, answer, code, why):
    Path("answer.json").write_text(json.dumps(answer))
    assert run("check", DEADLOCK, "answer.json", "--theorem", "out") == code
    assert f"no theorem was written, since the answer {why}" in capsys.readouterr().err
    assert not Path("out").exists()


def test_an_earlier_theorem_is_pointed_out(capsys):
    assert run("plan", DRAIN, "--theorem", "out") == 0
    Path("plan.txt").write_text("x")
    assert run("check", DEADLOCK, "plan.txt", "--theorem", "out") == 1
    assert "out still holds an earlier theorem" in capsys.readouterr().err


def test_no_file_of_the_user_is_lost(capsys):
    assert run("plan", DRAIN, "--theorem", "out", "-o", "out/Answer.v") == 2
    assert not Path("out").exists()
    Path("Makefile").write_text("mine")
    assert run("plan", DRAIN, "--theorem", ".") == 2
    assert "Makefile: is in the way of the theorem" in capsys.readouterr().err
    assert [path.read_text() for path in Path().iterdir()] == ["mine"]


def test_a_list_in_which_an_item_comes_back_gets_no_theorem(capsys):
    Path("now.csv").write_text("item,from\nx,A\ny,B\n")
    Path("moves.csv").write_text("item,from,to\nx,A,C\ny,B,A\ny,A,D\nx,C,A\n")
    Path("hosts.csv").write_text("id,capacity\nA,1\nB,1\nC,1\nD,1\n")
    options = "--warehouses", "hosts.csv", "--targets", "moves.csv", "--theorem", "out"
    assert run("check", "now.csv", "moves.csv", *options) == 2
    assert "Check them without a theorem" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("items", "resources", "placements", "words"),
    [
        (5001, 1, 0, "5,001 items, and the limit is 5,000"),
        (2, 1, 5000, "20,004 rows, and the limit is 20,000"),
        (2, 6, 4500, "108,024 amounts, and the limit is 100,000"),
    ],
)
def test_past_a_limit_it_is_refused(items, resources, placements, words):
    size = {f"r{number}": 1 for number in range(resources)}
    hosts = dict.fromkeys("AB", dict.fromkeys(size, items))
    instance = Instance(hosts, [Item(str(n), "A", "B", size) for n in range(items)])
    answer = Answer("infeasible", (), Search("", ("0", "1"), (Placement(()),) * placements))
    with pytest.raises(InputError, match=words):
        theorem.files(model_of(instance), None, answer.certificate)


def test_a_shortest_that_is_too_large_is_left_out_with_a_note(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(limits, "_placed_items", lambda certificate: 10**6 * bool(certificate))
    assert run("plan", DEADLOCK, "--via", "*", "--theorem", "out") == 0
    assert "that no plan is shorter was left out" in capsys.readouterr().err
    assert claim(tmp_path / "out") == "this_is_a_plan"


def test_under_200_lines_are_trusted_beside_the_question(tmp_path):
    def lines(name, until="\0"):
        text = (tmp_path / name).read_text().partition(until)[0]
        text = re.sub(r"(?s)\(\*.*?\*\)" if name.endswith(".v") else "(?m)^#.*", "", text)
        return sum(bool(line.strip()) for line in text.splitlines())

    assert run("plan", DRAIN, "--theorem", ".") == 0
    sizes = [
        lines("Audit.v"),
        lines("Meaning.v"),
        lines("ClusterStatements.v", until="(** ** Certificates"),
        lines("Python.v", until="(** ** Statements"),
        lines("Makefile", until="\nPython.vo:"),
    ]
    print(sizes)
    assert sum(sizes) < 200
    assert f"{sum(sizes)} lines" in (ROOT / "docs/evidence.md").read_text()
