"""docs/trust.md and docs/paper.md against the code that they describe."""

import ast
import re
from pathlib import Path
from pkgutil import resolve_name

import pytest

from reallocation.core.source import kernel_source
from reallocation_proofs.claims import CLAIMS
from reallocation_proofs.proved import discharge

ROOT = Path(__file__).parents[2]
PACKAGES = ("spec/reallocation_spec", "impl/reallocation", "proofs/reallocation_proofs")
NAMES = {claim.name for claim in CLAIMS}


def table(page, heading):
    section = (ROOT / "docs" / page).read_text().split(f"\n## {heading}\n")[1].split("\n## ")[0]
    rows = [line.split("|")[1:-1] for line in section.splitlines() if line.startswith("|")]
    return [[cell.strip() for cell in row] for row in rows[2:]]


def quoted(cell):
    return re.findall(r"`([^`]+)`", cell)


def lines_of_code(file, name):
    lines = file.read_text().split("\n")
    tree = ast.parse("\n".join(lines))
    kept = set(range(1, len(lines) + 1))
    if name:
        (found,) = (node for node in tree.body if getattr(node, "name", None) == name)
        kept = set(range(found.lineno - len(found.decorator_list), found.end_lineno + 1))
    for node in ast.walk(tree):
        is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
        if is_docstring or isinstance(node, ast.Import | ast.ImportFrom):
            kept -= set(range(node.lineno, node.end_lineno + 1))
    return sum(lines[number - 1].strip()[:1] not in ("", "#") for number in kept)


def size(cell):
    total = 0
    for part in quoted(cell):
        path, _, name = part.partition("::")
        found = next(ROOT / p / path for p in PACKAGES if (ROOT / p / path).exists())
        total += sum(
            lines_of_code(f, name) for f in (found.glob("*.py") if found.is_dir() else [found])
        )
    return total


def test_the_trusted_code_is_all_listed_and_under_600_lines():
    *rows, total = table("trust.md", "For a `proved` claim")
    assert [int(lines) for *_, lines in rows] == [size(code) for _, code, _ in rows]
    assert int(total[2]) == sum(int(lines) for *_, lines in rows) < 600
    listed = {part for _, code, _ in rows for part in quoted(code)}
    assert listed >= {f"trusted/{f.name}" for f in (ROOT / PACKAGES[2]).glob("trusted/[a-z]*.py")}


def test_the_sizes_between_file_and_kernel():
    for _, code, lines, _ in table("trust.md", "For an answer about your file"):
        stated = int(re.sub(r"\D", "", lines))
        assert size(code) == pytest.approx(stated, rel=0.15 if "about" in lines else 0)


def test_the_map_names_what_exists():
    for _, spec, code, claims in table("paper.md", "Map"):
        assert quoted(spec) and set(quoted(claims)) <= NAMES
        for package, cell in (("reallocation_spec", spec), ("reallocation", code)):
            for name in quoted(cell):
                resolve_name(f"{package}.{name}")


def test_the_map_misses_no_part_of_the_paper_and_no_claim_about_it():
    rows = table("paper.md", "Map")
    parts = [f"Definition {k}" for k in "1234"] + ["Theorem 1", "Theorem 2", "Move"]
    for part in [*parts, *(f"Case ({case})" for case in ("I", "II", "III", "IV"))]:
        assert any(row[0].startswith(part) for row in rows), part
    mapped = {name for row in rows for name in quoted(row[3])}
    assert mapped >= {claim.name for claim in CLAIMS if claim.strength == "proved"}


def test_the_proof_page_lists_the_ledger():
    assert table("proof.md", "The claims") == [
        [f"`{claim.name}`", claim.strength, claim.statement] for claim in CLAIMS
    ]


def test_every_goal_belongs_to_a_claim_of_the_ledger():
    kernel = [o for argument in discharge.executed(kernel_source()) for o in argument.obligations]
    with_goals = {o.claim for o in [*kernel, *discharge.plans_proof().obligations]} - {None}
    proved = {claim.name for claim in CLAIMS if claim.strength == "proved"}
    assert with_goals == proved - {"no_index_out_of_range"}  # every claim rests on its goals


def test_the_prose_proof_names_real_claims():
    prose = (ROOT / "docs" / "why-it-works.md").read_text()
    named = {name for line in re.findall(r"^Claims? [^;\n]*", prose, re.M) for name in quoted(line)}
    assert len(named) == 8 and named <= NAMES


def test_links_lead_somewhere():
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
        for link in re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text()):
            assert (page.parent / link).exists(), f"{page.name}: {link}"
