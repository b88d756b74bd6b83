"""docs/paper.md against the code that it describes."""

import re
from importlib.util import find_spec
from pkgutil import resolve_name

import pytest

from docs.tables import ROOT, quoted, table
from reallocation_proofs.claims import CLAIMS
from reallocation_proofs.coq import project

NAMES = {claim.name for claim in CLAIMS}
PAGE = (ROOT / "docs/paper.md").read_text("utf-8")
BLOCKS = re.findall(r"(?s)```py\n# (\w+\.py)\n(.*?)\n```", PAGE)


def spec_source(name):
    return (ROOT / "spec/reallocation_spec" / name).read_text("utf-8")


def test_each_definition_is_shown_whole_and_as_the_spec_has_it():
    assert len(BLOCKS) == PAGE.count("```py")
    for name, code in BLOCKS:
        if name != "rules.py":
            whole = spec_source(name).rstrip().split("\n\n\n")
            assert [each for each in code.split("\n\n\n") if each not in whole] == []


def test_the_pieces_of_the_rules_make_up_the_whole_function():
    pieces = [code for name, code in BLOCKS if name == "rules.py"]
    assert "\n".join(pieces) in spec_source("rules.py").rstrip().split("\n\n\n")


@pytest.mark.parametrize(
    "part", [*(f"Definition {k}" for k in "1234"), "Move", "Rules", "Theorem 1", "Theorem 2"]
)
def test_each_part_names_its_section_and_shows_code(part):
    section = PAGE.split(f"\n## {part}")[1].split("\n## ")[0]
    assert re.search(r"Section \d", section) and "```py" in section


def test_the_map_names_what_exists():
    statements = "".join(project.theories()[name] for name in project.TRUSTED)
    for _, spec, coq, code, claims in table("paper.md", "Map"):
        assert quoted(spec) and set(quoted(claims)) <= NAMES
        for name in quoted(coq):
            assert re.search(rf"^(\w+|\|) {name}\s", statements, re.MULTILINE), name
        for name in quoted(spec):
            resolve_name(f"reallocation_spec.{name}")
        for name in quoted(code):
            is_centre = find_spec(f"reallocation_core.{name.split('.')[0]}")
            resolve_name(f"{'reallocation_core' if is_centre else 'reallocation'}.{name}")


def test_the_map_misses_no_part_of_the_paper_and_no_claim_about_it():
    rows = table("paper.md", "Map")
    parts = [f"Definition {k}" for k in "1234"] + ["Theorem 1", "Theorem 2", "Move"]
    for part in [*parts, *(f"Case ({case})" for case in ("I", "II", "III", "IV"))]:
        assert any(row[0].startswith(part) for row in rows), part
    mapped = {name for row in rows for name in quoted(row[-1])}
    assert mapped >= {claim.name for claim in CLAIMS if claim.strength == "proved"}


def test_the_readme_shows_a_contract_as_it_is():
    (shown,) = re.findall(r"(?s)```py\n(.*?)\n```", (ROOT / "README.md").read_text("utf-8"))
    source = (ROOT / "impl/reallocation_core/contracts.py").read_text("utf-8")
    assert shown in source.split("\n\n\n")
