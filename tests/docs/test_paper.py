"""docs/paper.md against the code that it describes."""

import re
from importlib.util import find_spec
from pkgutil import resolve_name

from docs.tables import quoted, table
from reallocation_proofs.claims import CLAIMS
from reallocation_proofs.coq import project

NAMES = {claim.name for claim in CLAIMS}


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
