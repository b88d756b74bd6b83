"""The tables of docs/trust.md and docs/proof.md that follow from the code.

Run this file to bring them up to date.
"""

import ast
import re
from pathlib import Path

from reallocation_proofs.claims import CLAIMS

ROOT = Path(__file__).parents[2]
PROOFS = ROOT / "proofs/reallocation_proofs"
PACKAGES = (
    PROOFS,
    ROOT / "impl/reallocation",
    ROOT / "impl/reallocation_core",
    ROOT / "spec/reallocation_spec",
)


def section(page, heading):
    return (ROOT / "docs" / page).read_text().split(f"\n## {heading}\n")[1].split("\n## ")[0]


def table(page, heading):
    """The rows of the section's first table, each a list of cells."""
    lines = re.search(r"(?m)(^\|.*\n)+", section(page, heading))[0].splitlines()
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines[2:]]


def quoted(cell):
    return re.findall(r"`([^`]+)`", cell)


def files(cell):
    """A folder stands for the Python files that lie directly in it."""
    for name in quoted(cell):
        found = next(package / name for package in PACKAGES if (package / name).exists())
        yield from found.glob("*.py") if found.is_dir() else [found]


def lines_of_code(file):
    text = file.read_text()
    if file.suffix == ".v":
        return sum(bool(line.strip()) for line in re.sub(r"(?s)\(\*.*?\*\)", "", text).split("\n"))
    lines = dict(enumerate(text.split("\n"), start=1))
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
            lines |= dict.fromkeys(range(node.lineno, node.end_lineno + 1), "")
    return sum(line.strip()[:1] not in ("", "#") for line in lines.values())


def size(cell):
    return sum(map(lines_of_code, files(cell)))


def trusted_rows(rows):
    in_all = sum(size(code) for _, code, _ in rows)
    return [[part, code, f"{size(code) if code else in_all:,}"] for part, code, _ in rows]


def reader_rows(rows):
    """A stated size may stand while it is within a tenth, so that small changes need no edit."""

    def lines(stated, actual):
        is_near = abs(int(re.sub(r"\D", "", stated)) - actual) <= actual / 10
        return stated if is_near else f"about {round(actual, -1 if actual < 500 else -2):,}"

    return [[part, code, lines(stated, size(code))] for part, code, stated in rows]


def claim_rows(_):
    return [[f"`{c.name}`", c.strength, c.method.name.split("; ")[-1], c.statement] for c in CLAIMS]


BY_COQ, BY_SOLVERS = ("trust.md", "The proofs"), ("proof.md", "What the second proof trusts")

GENERATED = [
    (*BY_COQ, trusted_rows),
    (*BY_SOLVERS, trusted_rows),
    ("trust.md", "Our own code", reader_rows),
    ("proof.md", "The claims", claim_rows),
]


def as_markdown(rows):
    return "".join(f"| {' | '.join(row)} |\n".replace("|  |", "| |") for row in rows)


if __name__ == "__main__":
    for page, heading, refreshed in GENERATED:
        path, rows = ROOT / "docs" / page, table(page, heading)
        path.write_text(path.read_text().replace(as_markdown(rows), as_markdown(refreshed(rows))))
