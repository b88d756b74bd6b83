"""The command, and what the text says."""

import json
import re
import sys

import pytest

from explanation.lessons import AWKWARD, EXAMPLES, ROOT, build, example, ring
from reallocation import InputError, Instance, Item, MissingExtraError, Warehouse, dumps, load, plan
from reallocation.explanation import explain
from reallocation.explanation.lab import START

RING = ROOT / "examples" / "ring.json"
SWAP = {"A": 1, "B": 1, "C": 1}, "xAB yBA"


def cases(text):
    return " ".join(re.findall(r"^\d+\. \(?(\w+)", text, re.MULTILINE))


@pytest.mark.parametrize(
    ("name", "expected", "ending"),
    [
        ("trap", "I I I II II II IV Done", "Feasible in 3 moves: y, x, z."),
        ("ring", "I I I I III II II II II IV Done", "Feasible in 4 moves: x, w, z, y."),
        ("two_rings", "I I I III I I I III II II II II II II IV Done", "Feasible in 6 moves"),
        ("deadlock", "I II IV I I I III Stuck", "x: C -> D; y: D -> E; z: E -> C."),
        ("overfull", "I II IV I III", "C would end with load 2, and its capacity is 1"),
    ],
)
def test_each_example_shows_its_point(name, expected, ending):
    text = explain(example(name)).text()
    assert cases(text) == expected
    assert ending in text.splitlines()[-1]


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_an_explained_run_exits_0_whatever_the_verdict(realloc, path):
    result = realloc("explain", path)
    assert (result.returncode, result.stderr) == (0, "")
    assert re.search("Feasible|Infeasible", result.stdout.splitlines()[-1])


def test_single_steps_open_case_three(realloc):
    result = realloc("explain", "-", "--single-steps", stdin=RING.read_text())
    assert cases(result.stdout) == "I I I I III III II II II II IV IV IV IV Done"
    assert "P now ends at D, which is finished and full." in result.stdout


def test_the_page_is_written_to_the_file(realloc, tmp_path):
    result = realloc("explain", RING, "-o", tmp_path / "page.html")
    assert (result.returncode, result.stdout, result.stderr) == (0, "", "")
    assert (tmp_path / "page.html").read_text("utf-8") == explain(example("ring")).html()


def test_single_steps_with_a_page_is_a_usage_error(realloc, tmp_path):
    result = realloc("explain", RING, "--single-steps", "-o", tmp_path / "page.html")
    assert (result.returncode, list(tmp_path.iterdir())) == (2, [])


def test_too_few_moves_ends_at_its_certificate():
    text = explain(example("trap").with_max_moves(2)).text()
    assert text.endswith("at least 3 moves, and the limit is 2. 3 items must move.\n")
    assert "Feasible" not in text


def test_explain_takes_what_plan_takes():
    assert explain(json.loads(RING.read_text("utf-8"))).text() == explain(load(RING)).text()
    with pytest.raises(TypeError, match=r"reallocation\.load\(path\)"):
        explain(str(RING))


def test_parking_is_told_after_the_stuck_search():
    instance = build(*SWAP, via=("C",))
    explanation = explain(instance)
    assert explanation.answer == plan(instance)
    assert cases(explanation.text()) == "I I III Stuck"
    assert re.search(r"Feasible in 3 moves, by parking.*: [xy] to C, ", explanation.text())


def test_parking_that_the_limit_forbids():
    text = explain(build(*SWAP, max_moves=2, via=("C",))).text()
    assert text.endswith("in each of these deadlocks one must move twice: x, y.\n")


def test_what_is_left_out_is_said():
    warehouses = [Warehouse("A", 7), Warehouse("B", 4), Warehouse("idle", 1)]
    items = [Item("x", "A", "B", 2), Item("still", "A", "A", 3)]
    text = explain(Instance(warehouses, items)).text()
    assert "1 item staying put" in text
    assert "1 warehouse that no item leaves" in text
    assert "has size 2" in text
    assert "free:  A 1, B 2\n" in text


def test_nothing_to_move():
    assert explain(build({"A": 1}, "xAA")).text().endswith("Feasible: nothing has to move.\n")


def test_unequal_sizes_are_refused(realloc):
    items = [Item("x", "A", "B", 1), Item("y", "B", "A", 2)]
    instance = Instance([Warehouse("A", 3), Warehouse("B", 3)], items)
    result = realloc("explain", "-", stdin=dumps(instance))
    assert (result.returncode, result.stdout) == (2, "")
    assert "`realloc plan` takes any sizes" in result.stderr


@pytest.mark.parametrize(
    ("instance", "named"),
    [
        (Instance([Warehouse("A", {"cpu": 1, "disk": 1})], []), "several resources"),
        (Instance(ring(2).warehouses, ring(2).items, apart=[["n0", "n1"]]), "items kept apart"),
        (
            Instance({"A": 0, "B": 1}, [Item("x", "A", "B")], allow_overfull=True),
            "an overfull start",
        ),
        (build({"A": 1, "B": 1}, "xAB", size=0), "moving items of size 0"),
    ],
)
def test_what_the_paper_does_not_cover_is_named(instance, named):
    with pytest.raises(InputError, match=f"It covers one resource.*This instance has {named}\\."):
        explain(instance)


def test_units_and_unlimited_become_places():
    capacities = {"A": {"memory": "3.5 GiB"}, "B": {"memory": "unlimited"}}
    text = explain(build(capacities, "xAB", size={"memory": "1.5 GiB"})).text()
    assert "has size 1.5 GiB" in text
    assert "An unlimited warehouse is shown with room for every item" in text
    assert "free:  A 1, B 1\n" in text


def test_rounds_are_told_after_the_search():
    text = explain(build({"A": 2, "B": 2, "C": 1}, "xAB yAB zCA").with_parallel(2)).text()
    assert "The algorithm moves one item at a time" in text
    assert re.search(r"Feasible in 3 moves and 2 rounds: [xy, ]+; then [xyz, ]+\.\n$", text)


def test_case_three_is_told_with_its_count():
    text = explain(load(START)).text()
    assert "A holds 2 leaving along P + 1 arrived = 3, its capacity." in text
    assert "3 entering + 1 arrived = 4 would end in it." in text
    assert "begins with t and u. Stopping at D is no use: finished and full too." in text


def test_without_the_vacancy_rule_the_run_shows_where_the_count_needs_it():
    last = explain(example("overfull")).text().splitlines()[-1]
    assert last.startswith("Step 5 breaks `case_three_yields_cycle`. The count needs the Vacancy")
    by_luck = explain(build({"A": 1, "B": 1, "C": 1}, "xAB yBA zCA")).text()
    assert "P happens to be a cycle" in by_luck
    assert "So P is a cycle" not in by_luck


def test_the_last_search_accounts_for_every_warehouse():
    assert "Pass over A, B, C and D: finished." in explain(load(START)).text()


@pytest.mark.long
def test_the_stated_sizes_are_the_limits():
    assert "... 488 more ..." in explain(ring(500)).text()
    with pytest.raises(InputError, match=r"501 items move.*at most 500.*realloc plan --checked"):
        explain(ring(501))
    assert explain(ring(100)).html().count('class="warehouse') == 100
    with pytest.raises(InputError, match=r"at most 100 moving items.*without -o"):
        explain(ring(101)).html()


@pytest.mark.parametrize("library", ["networkx", "numpy"])
def test_only_the_page_needs_the_extra(monkeypatch, library):
    monkeypatch.setitem(sys.modules, library, None)
    explanation = explain(example("trap"))
    assert "Feasible" in explanation.text()
    with pytest.raises(MissingExtraError, match="'explain'"):
        explanation.html()
    assert "<pre>3 items" in explanation._repr_html_()


def test_names_cannot_steer_a_terminal():
    text = explain(ring(len(AWKWARD), AWKWARD)).text()
    assert all(line.isprintable() for line in text.split("\n"))
    assert "\\x1b[2J" in text
    assert AWKWARD[3] in text
