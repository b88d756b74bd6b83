"""docs/trust.md and proof.md against the code that they describe."""

import ast
import re
from importlib.util import resolve_name as absolute_name

import pytest

from docs.tables import (
    BY_COQ,
    BY_SOLVERS,
    GENERATED,
    PACKAGES,
    PROOFS,
    ROOT,
    as_markdown,
    files,
    quoted,
    table,
)
from reallocation_proofs.claims import CLAIMS
from reallocation_proofs.coq import project

NAMES = {claim.name for claim in CLAIMS}

CANNOT_PASS_A_PROOF = """
    `course` `course/assets` `theorem`
    `bounded` `tested` `mutation` `shell` `crosshair_checks.py` `hypothesis_checks.py` `small.py`
    `smt/export.py` `smt/diagnosis.py` `smt/counterexamples.py`
    `smt/hints/kernel_lemmas.py` `smt/hints/plan_lemmas.py` `smt/witnesses.py` `smt/evaluation.py`
"""


@pytest.mark.parametrize(("page", "heading", "refreshed"), GENERATED)
def test_the_table_is_up_to_date(page, heading, refreshed):
    rows = table(page, heading)
    right = as_markdown(refreshed(rows))
    assert as_markdown(rows) == right, f"run `python tests/docs/tables.py`, which writes:\n{right}"


def trusted(*sections):
    return {file for each in sections for _, code, _ in table(*each) for file in files(code)}


def test_each_file_of_the_provers_is_accounted_for():
    listed = trusted(BY_COQ, BY_SOLVERS)
    assert {PROOFS / "coq/theories" / f"{name}.v" for name in project.TRUSTED} <= trusted(BY_COQ)
    for file in set(PROOFS.rglob("*.py")) - listed - set(files(CANNOT_PASS_A_PROOF)):
        assert file.name == "__init__.py", file
        assert ast.unparse(ast.parse(file.read_text()).body[1:]) in ("", "__all__: list[str] = []")


def our_imports(file):
    """The files of this project from which `file` takes a name."""
    package = next(p for p in PACKAGES if file.is_relative_to(p))
    here = ".".join(file.parent.relative_to(package.parent).parts)
    for node in ast.walk(ast.parse(file.read_text())):
        if isinstance(node, ast.ImportFrom):
            top, *rest = absolute_name("." * node.level + (node.module or ""), here).split(".")
            for path in (p.joinpath(*rest) for p in PACKAGES if p.name == top):
                if not path.is_dir():
                    yield path.with_suffix(".py")
                    continue
                modules = (path / f"{alias.name}.py" for alias in node.names)
                yield from (each if each.exists() else path / "__init__.py" for each in modules)


def test_no_statement_takes_a_name_from_untrusted_code():
    listed = trusted(BY_SOLVERS)
    stating = {file for file in listed if "trusted" in file.parts or PACKAGES[-1] in file.parents}
    for file in stating | set(files("`precondition.py` `source.py` `workers.py`")):
        assert set(our_imports(file)) <= listed, file


def test_the_authority_takes_no_name_from_code_that_is_not_listed():
    listed = trusted(BY_COQ)
    for file in listed:
        assert file.is_relative_to(PROOFS), file
        assert file.suffix == ".v" or set(our_imports(file)) <= listed, file


def test_the_prose_proof_names_real_claims():
    prose = (ROOT / "docs" / "why-it-works.md").read_text()
    named = {name for line in re.findall(r"^Claims?: [^.]*", prose, re.M) for name in quoted(line)}
    assert len(named) >= 8 and named <= NAMES
