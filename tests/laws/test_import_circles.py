"""No module of the shell imports itself by way of others, not even inside a function."""

import ast
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

IMPL = Path(__file__).parents[2] / "impl"
FILES = {
    ".".join(path.relative_to(IMPL).with_suffix("").parts).removesuffix(".__init__"): path
    for path in (IMPL / "reallocation").rglob("*.py")
}


def imported_by(path):
    package = ".".join(path.parent.relative_to(IMPL).parts)
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (each.name for each in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            names = (f"{module}.{each.name}" for each in node.names)
            yield from (name if name in FILES else module for name in names)


def test_the_modules_can_be_put_in_order():
    imports = {name: set(imported_by(path)) for name, path in FILES.items()}
    assert "reallocation.files.json_fast" in imports["reallocation.files.json_document"]  # lazily
    TopologicalSorter(imports).prepare()  # or CycleError, with the circle
