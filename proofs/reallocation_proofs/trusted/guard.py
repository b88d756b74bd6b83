"""The kernel's text must be of a form for which proving its three methods proves the whole run.

So the methods are straight-line integer code, which takes constant time and cannot tell a symbol
from a number; and all around them is exactly `FRAME`, whose two loops the induction mirrors.
"""

import ast

from .executor import UnmodelledError

FRAME = """
from __future__ import annotations
from collections.abc import Callable
from typing import Final
from librt.vecs import vec
from mypy_extensions import i64
SCAN: Final = 1; MOVE: Final = 2; ROTATE: Final = 3
NEXT_SEARCH: Final = 4; STUCK: Final = 5; DONE: Final = 6
class Kernel:
    def __init__(self, capacity: vec[i64], source: vec[i64], target: vec[i64],
                 filled: Callable[[int, int], vec[i64]]) -> None: pass
    def link(self, edge: i64) -> None: pass
    def step(self) -> i64: pass
def run(kernel: Kernel) -> i64:
    for edge in range(len(kernel.source)): kernel.link(edge)
    case = kernel.step()
    while case <= NEXT_SEARCH: case = kernel.step()
    return case
"""

_PLAIN = """Assign AugAssign If IfExp Return Pass Subscript Load Store BinOp Add Sub Mult UnaryOp
    USub Not BoolOp And Or Compare Eq NotEq Lt LtE Gt GtE"""
_GIVEN = "self len min max filled i64 SCAN MOVE ROTATE NEXT_SEARCH STUCK DONE"


def _is_plain(node: ast.AST, variables: set[str]) -> bool:
    match node:
        case ast.Name(id=name, ctx=context):
            return isinstance(context, ast.Load) if name in _GIVEN.split() else name in variables
        case ast.Call(func=ast.Name(id="len" | "min" | "max" | "filled")):
            return True
        case ast.Attribute(value=ast.Name(id="self"), attr=name):
            return "__" not in name and name not in ("link", "step")
        case ast.AnnAssign(annotation=ast.Name(id="i64")):
            return True
        case ast.BinOp(op=ast.Mult(), left=factor) | ast.AugAssign(op=ast.Mult(), target=factor):
            return ast.unparse(factor) == "2"
        case ast.Constant(value=value):
            return type(value) is int and value < 2**31
    return type(node).__name__ in _PLAIN.split()


def _require_plain(method: ast.FunctionDef) -> None:
    nodes = [node for line in method.body for node in ast.walk(line)]
    variables = {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}
    # Each at most doubles a number, so what is computed stays within 2^20 times what is stored.
    if sum(isinstance(node, ast.operator) for node in nodes) > 20:
        raise UnmodelledError(f"over 20 arithmetic operations in Kernel.{method.name}")
    for node in nodes:
        if not _is_plain(node, variables | {argument.arg for argument in method.args.args}):
            shown = ast.unparse(node).split("\n")[0] or type(node).__name__
            raise UnmodelledError(f"`{shown}` in Kernel.{method.name}")


def require_modelled(text: str) -> None:
    module = ast.parse(text)
    for node in ast.walk(module):
        if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef):
            node.body = node.body[ast.get_docstring(node) is not None :]
    for method in (m for c in module.body if isinstance(c, ast.ClassDef) for m in c.body):
        if isinstance(method, ast.FunctionDef):
            _require_plain(method)
            method.body = [ast.Pass()]
    if ast.dump(module) != ast.dump(ast.parse(FRAME)):
        raise UnmodelledError("a change outside the bodies of Kernel's three methods")
