"""docs/why-it-works.md and its pictures say what the code does."""

import re
import runpy

from explanation.lessons import ROOT
from reallocation_core.invariant import INVARIANT

DOCS = ROOT / "docs"
PROOF = (DOCS / "why-it-works.md").read_text("utf-8")


def test_the_pictures_are_fresh():
    pictures = runpy.run_path(str(DOCS / "pictures" / "generate.py"))["pictures"]()
    assert len(pictures) == 3
    stale = [path.name for path, svg in pictures.items() if path.read_text("utf-8") != svg]
    assert not stale, "run: python docs/pictures/generate.py"


def test_the_lemmas_name_real_clauses():
    named = re.findall(r"`(\w+)`", "".join(re.findall(r"Clauses: (.*)", PROOF)))
    assert named
    assert set(named) <= {clause.__name__ for clause in INVARIANT}


def test_each_lemma_and_theorem_names_its_coq_counterpart():
    named = re.findall(r"`(\w+)` in\s+\[\w+\.v\]\(([^)]+)\)", PROOF)
    assert PROOF.count("\nCoq: ") == len(re.findall(r"^#+ (Lemma|Theorem) ", PROOF, re.MULTILINE))
    assert len(named) >= 8
    for name, file in named:
        assert re.search(rf"^(Lemma|Theorem) {name}\b", (DOCS / file).read_text("utf-8"), re.M)
