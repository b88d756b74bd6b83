"""The class becomes a record, and each method or function a definition."""

import ast
import re
import symtable
from graphlib import CycleError, TopologicalSorter
from textwrap import indent

from .expressions import Term, combine, expression
from .scope import MAKER, TYPES, Module, Scope, coq_type, refuse
from .statements import block, guarded


def child(table: symtable.SymbolTable, name: str) -> symtable.SymbolTable:
    return table.lookup(name).get_namespace()


def without_docstring(body: list[ast.stmt]) -> list[ast.stmt]:
    match body:
        case [ast.Expr(ast.Constant(str())), *rest]:
            return rest
    return body


def signature(node: ast.FunctionDef, module: Module) -> tuple[str, dict[str, str], str]:
    """The object's name, the other parameters with their types, and the type of the result."""
    arguments = node.args.args
    only_plain = ast.unparse(node.args) == ", ".join(map(ast.unparse, arguments))
    if node.decorator_list or not (only_plain and arguments and node.returns):
        refuse(node, "not a plain function of the object")
    if ast.unparse(arguments[0]) not in ("self", f"{arguments[0].arg}: {module.class_name}"):
        refuse(node, "its first parameter is not the object")
    types = {a.arg: coq_type(a.annotation or refuse(a, "has no type")) for a in arguments[1:]}
    return arguments[0].arg, types, coq_type(node.returns)


def binders(types: dict[str, str]) -> str:
    return "".join(f" ({name}' : {kind})" for name, kind in types.items())


def print_function(
    node: ast.stmt, table: symtable.SymbolTable, module: Module, *, fueled: bool
) -> str:
    """A method or, if `fueled`, a function outside the class."""
    if not isinstance(node, ast.FunctionDef):
        refuse(node, "not a function")
    this, types, result = signature(node, module)
    may_loop = fueled or not module.timed
    scope = Scope(module, child(table, node.name), this, frozenset(types), fueled, may_loop)
    body = block(without_docstring(node.body), scope, f"Some ({this}', tt)")
    parameters = " (fuel : nat)" * fueled + binders({this: "object", **types})
    head = f"Definition {node.name}_{parameters} : option (object * {result})"
    return f"{head} :=\n{indent(body, '  ')}."


def print_class(node: ast.ClassDef, table: symtable.SymbolTable, module: Module) -> list[str]:
    table = child(table, node.name)
    match without_docstring(node.body):
        case [ast.FunctionDef("__init__") as first, *methods]:
            printed = [
                print_function(each, table, module, fueled=False) for each in in_order(methods)
            ]
            return print_object(first, table, module) + printed
    refuse(node, "does not begin with __init__")


def in_order(methods: list[ast.stmt]) -> list[ast.stmt]:
    """Each after those that it calls."""
    named = {method.name: method for method in methods if isinstance(method, ast.FunctionDef)}
    calls = {
        method: [
            named[n.attr]
            for n in ast.walk(method)
            if isinstance(n, ast.Attribute) and n.attr in named
        ]
        for method in methods
    }
    try:
        return list(TopologicalSorter[ast.stmt](calls).static_order())
    except CycleError as error:
        refuse(error.args[1][0], "calls itself")


def print_object(node: ast.FunctionDef, table: symtable.SymbolTable, module: Module) -> list[str]:
    """From `__init__`: the record of the fields, a setter for each, and `new`."""
    this, parameters, _ = signature(node, module)
    scope = Scope(module, child(table, node.name), this, frozenset(parameters))
    types: dict[str, str] = {}
    values: list[Term] = []
    for line in without_docstring(node.body):
        match line:
            case ast.Assign([ast.Attribute(ast.Name(scope.this), name)], source):
                value, kind = initial_value(source, parameters, scope)
            case ast.AnnAssign(
                ast.Attribute(ast.Name(scope.this), name), note, ast.expr() as source
            ):
                value, kind = initial_value(source, parameters, scope)[0], coq_type(note)
            case _:
                refuse(line, "does not set a field")
        if name in types or name in table.get_identifiers():
            refuse(line, "defined twice")
        if name in module.changed and not is_unshared(source, node):
            refuse(line, "an array that changes could get a second name")
        types[name] = kind
        values.append(value)
    fields = ";\n".join(f"  {name}_ : {kind}" for name, kind in types.items())
    made = combine("Build_object" + "\n  {}" * len(values), *values)
    body = indent(guarded(made, f"Some {made.text}"), "  ")
    return [
        f"Record object := {{\n{fields}\n}}.",
        "\n".join(setter(name, list(types)) for name in types),
        f"Definition new{binders(parameters)} : option object :=\n{body}.",
    ]


def setter(field: str, fields: list[str]) -> str:
    values = " ".join("x" if name == field else f"({name}_ o)" for name in fields)
    return f"Definition {field}_set o x := Build_object {values}."


def initial_value(node: ast.expr, parameters: dict[str, str], scope: Scope) -> tuple[Term, str]:
    """A field's first value and its type. Only here may an array be made."""
    match node:
        case ast.BinOp(ast.List([item]), ast.Mult(), length):
            parts = array_length(length, scope), expression(item, scope)
            return combine("filled {} {}", *parts), "(array Z)"
        case ast.Subscript(array, ast.Slice(None, None, None)):
            return expression(array, scope), "(array Z)"
        case ast.Call(ast.Name(maker), [length, item], []) if parameters.get(maker) == TYPES[MAKER]:
            parts = array_length(length, scope), expression(item, scope)
            return combine(f"{maker}' {{}} {{}}", *parts), "(array Z)"
    return expression(node, scope), parameters.get(ast.unparse(node), "Z")


def array_length(node: ast.expr, scope: Scope) -> Term:
    """Making an array is work that no fuel counts, so in a timed module it must be linear."""
    is_linear = re.fullmatch(r"(\d \* )?len\(\w+\)( [+-] \d)?", ast.unparse(node))
    if scope.module.timed and not is_linear:
        refuse(node, "a length that is not plainly linear in the input")
    return expression(node, scope)


def is_unshared(source: ast.expr, init: ast.FunctionDef) -> bool:
    """A new array, or a parameter of which `__init__` otherwise takes only the length."""
    if not isinstance(source, ast.Name):
        return isinstance(source, ast.Call | ast.BinOp) or ast.unparse(source).endswith("[:]")
    parts = [ast.unparse(n) for n in ast.walk(init) if isinstance(n, ast.Name | ast.Call)]
    return parts.count(source.id) == parts.count(f"len({source.id})") + 1
