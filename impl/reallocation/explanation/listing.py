"""The kernel's `step` as its source has it, and the lines that each case runs."""

import ast
from functools import cache
from textwrap import dedent
from typing import NamedTuple

from reallocation_core import kernel


class Code(NamedTuple):
    """`branches[case]` indexes `lines`, from 0."""

    lines: list[str]
    branches: dict[int, range]


@cache
def step_code(text: str) -> Code:
    """`text` is the source of a kernel."""
    functions = (node for node in ast.walk(ast.parse(text)) if isinstance(node, ast.FunctionDef))
    step = next(function for function in functions if function.name == "step")
    lines = dedent("\n".join(text.splitlines()[step.lineno - 1 : step.end_lineno])).splitlines()
    branches = {}
    for statement in step.body:
        last = statement.end_lineno or statement.lineno
        for node in ast.walk(statement):
            if isinstance(node, ast.Return) and isinstance(node.value, ast.Name):
                case = getattr(kernel, node.value.id)
                branches[case] = range(statement.lineno - step.lineno, last - step.lineno + 1)
    return Code(lines, branches)
