"""Prints a Python module as Gallina, in the words of theories/Python.v. All of it is trusted.

The module holds integer constants, names for tuple types, one class, and functions of an object of
that class. Whatever no `match` knows is refused. Coq then checks the types, so an array or a
number is never taken for a truth value.

Three things are assumed of whoever calls the module: the arguments have their annotated types, no
array that the object changes is passed in twice, and a parameter that makes arrays makes new ones.
Lists, tuples, frozensets and the checker's `Table` are all printed as arrays. Code that uses
one of them in a way that its type does not allow raises `TypeError`, which is not modelled.

A local `x` is printed as `x'`, and any other name as `x_`, so none can capture a word of Coq's.
"""

import ast
import re
import symtable
from itertools import product

from .definitions import print_class, print_function, without_docstring
from .scope import Module, RefusedError, coq_type, refuse
from .widths import check_widths

__all__ = ["RefusedError", "gallina"]

HEADER = """\
(* Printed from Python by reallocation_proofs.coq.printer. *)
From Coq Require Import ZArith Bool.
From Reallocation Require Import Python.
Local Open Scope Z_scope."""

IMPORTS = {
    "from __future__ import annotations",
    "from collections.abc import Callable",
    "from collections.abc import Callable, Sequence",
    "from librt.vecs import vec",
    "from mypy_extensions import i64",
    "from typing import Final",
    "from .table import Table",
}

RESERVED = {
    *("len", "min", "max", "range", "list", "tuple", "frozenset", "int", "bool"),
    *(line.split()[-1] for line in IMPORTS),
    *("MYPY", "PY2", "PY3", "TYPE_CHECKING"),  # the compiler takes these for constants
}
"""Names that the module may not give a meaning of its own."""


def gallina(text: str, *, timed: bool = False) -> str:
    """The module as a Coq file.

    If `timed`, fuel bounds the work: only functions loop, and none of their loops is within
    another or goes round more often than there is fuel. No array is more than linear in the input,
    and numbers grow only by counting.
    """
    try:
        tree, table = ast.parse(text), symtable.symtable(text, "<source>", "exec")
    except (SyntaxError, ValueError) as error:
        raise RefusedError(f"not Python: {error}") from None
    if comment := re.search(r"#\s*(mypy|type)\s*:.*", text):
        raise RefusedError(f"the compiler reads this comment: {comment[0]}")
    check_names(tree, table)
    check_reachable(tree)
    constants: dict[str, int] = {}
    definitions: list[ast.stmt] = []
    for node in without_docstring(tree.body):
        match node:
            case ast.ImportFrom() if ast.unparse(node) in IMPORTS:
                pass
            case _ if constant := re.fullmatch(r"(\w+): Final = (-?\d+)", ast.unparse(node)):
                constants[constant[1]] = int(constant[2])
            case ast.Assign([ast.Name(alias)], ast.Subscript(ast.Name("tuple")) as kind):
                coq_type(kind)
                spell_out(alias, kind, tree)
            case ast.ClassDef() | ast.FunctionDef():
                definitions.append(node)
            case _:
                refuse(node, "not a known import, a constant, a class or a function")
    printed = [f"Definition {name}_ : Z := {value}." for name, value in constants.items()]
    match definitions:
        case [ast.ClassDef(bases=[], keywords=[], decorator_list=[]) as cls, *functions]:
            module = Module(cls.name, set(constants), *assigned_fields(tree), timed)
            printed += print_class(cls, table, module)
            printed += [print_function(each, table, module, fueled=True) for each in functions]
        case _:
            raise RefusedError("expected one plain class, and then functions")
    check_widths(tree, timed=timed)
    return "\n\n".join([HEADER, *printed]) + "\n"


def spell_out(alias: str, kind: ast.expr, tree: ast.Module) -> None:
    """Put a type in place of its name, in all annotations and in the other names for types."""
    aliases = [(node, "value") for node in tree.body if isinstance(node, ast.Assign)]
    for node, part in [*aliases, *product(ast.walk(tree), ("annotation", "returns"))]:
        if written := getattr(node, part, None):
            text = re.sub(rf"\b{alias}\b", ast.unparse(kind), ast.unparse(written))
            setattr(node, part, ast.parse("\n" * (written.lineno - 1) + text, mode="eval").body)


def check_names(tree: ast.Module, table: symtable.SymbolTable) -> None:
    """Every name is plain, nothing is defined twice, and no local hides a global."""
    defined: set[str] = set()
    for node in ast.walk(tree):
        match node:
            case ast.arg(name) | ast.Attribute(attr=name):
                check_plain(node, name)
            case ast.Name(name, ast.Store()) if name not in table.get_identifiers():
                check_plain(node, name)
            case ast.Name(name, ast.Store()) | ast.FunctionDef(name) | ast.ClassDef(name):
                if name != "__init__":
                    check_plain(node, name)
                if name in defined or getattr(node, "type_params", None):
                    refuse(node, "defined twice, or generic")
                defined.add(name)


def check_plain(node: ast.AST, name: str) -> None:
    if name in RESERVED or name.startswith("__") or not re.fullmatch(r"\w+", name, re.ASCII):
        refuse(node, "this name is special")


def check_reachable(tree: ast.Module) -> None:
    """What follows a `return` would not be printed, yet a `yield` there changes everything."""
    for node in ast.walk(tree):
        for statements in (getattr(node, "body", None), getattr(node, "orelse", None)):
            if isinstance(statements, list) and any(map(always_returns, statements[:-1])):
                refuse(statements[-1], "never reached")


def always_returns(node: ast.stmt) -> bool:
    match node:
        case ast.If(_, [*_, yes], [*_, no]):
            return always_returns(yes) and always_returns(no)
    return isinstance(node, ast.Return)


def assigned_fields(tree: ast.Module) -> tuple[set[str], set[str]]:
    """The fields that are assigned, and those whose cells are."""
    fields, changed = set(), set()
    for node in ast.walk(tree):
        match node:
            case ast.Attribute(_, name, ast.Store()):
                fields.add(name)
            case ast.Subscript(ast.Attribute(_, name), _, ast.Store()):
                changed.add(name)
    return fields, changed
