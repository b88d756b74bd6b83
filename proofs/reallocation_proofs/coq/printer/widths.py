"""Refuses 64-bit arithmetic on amounts. Coq's integers never overflow, but an `i64` may.

The compiler works in 64 bits as soon as one operand is an `i64`. We follow each value from the
types with which it enters, and allow such arithmetic only for counting: to add or subtract a
digit, or to double a length, and never on a value that may have come from an `int`.

To do more with an `i64`, first assign it to a variable that is declared `int`.

In timed code the rule holds for every number, whatever its type. One that could double at each
step would soon be too long to handle in constant time.
"""

import ast
import re
from collections import defaultdict
from enum import Flag, auto

from .scope import refuse


class Kind(Flag):
    """What is known of a number, or of the cells of an array."""

    PLAIN = 0
    I64 = auto()  # the compiler may give it 64 bits
    UNBOUNDED = auto()  # it may come from an `int`


def declared(annotation: ast.expr) -> Kind:
    """The kind of a type. That of a `Callable` is the kind of its result."""
    words = re.findall(r"\w+", re.sub(r"Callable\[\[.*?\]", "", ast.unparse(annotation)))
    kinds = {"i64": Kind.I64, "vec": Kind.I64, "int": Kind.UNBOUNDED, "Table": Kind.UNBOUNDED}
    return Kind(sum({kinds[word].value for word in words if word in kinds}))


Place = tuple[str, str]
"""A function and one of its variables, or its `return`. A field belongs to the function ''."""


class Widths:
    """The kind of each place: all that may ever flow into it, in any order of the statements."""

    def __init__(self, tree: ast.Module) -> None:
        self.functions = {f.name: f for f in ast.walk(tree) if isinstance(f, ast.FunctionDef)}
        self.kinds: dict[Place, Kind] = defaultdict(lambda: Kind.PLAIN)
        self.annotated: set[Place] = set()
        nodes = [(name, node) for name, f in self.functions.items() for node in ast.walk(f)]
        for function, node in nodes:
            self.declare(function, node)
        before = None
        while before != self.kinds:
            before = dict(self.kinds)
            for function, node in nodes:
                self.follow(function, node)

    def declare(self, function: str, node: ast.AST) -> None:
        match node:
            case ast.arg(name, ast.expr() as annotation):
                place, kind = (function, name), declared(annotation)
            case ast.FunctionDef(returns=ast.expr() as annotation):
                place, kind = (function, "return"), declared(annotation)
            case ast.AnnAssign(target, annotation):
                place, kind = place_of(function, target), declared(annotation)
            case _:
                return
        self.annotated.add(place)
        self.kinds[place] |= kind

    def follow(self, function: str, node: ast.AST) -> None:
        match node:
            case ast.For(ast.Tuple(targets), value) | ast.Assign([ast.Tuple(targets)], value):
                flows = [(place_of(function, target), value) for target in targets]
            case ast.For(target, value) | ast.Assign([target], value):
                flows = [(place_of(function, target), value)]
            case ast.AugAssign(target, _, value) | ast.AnnAssign(target, _, ast.expr() as value):
                flows = [(place_of(function, target), value)]
            case ast.Return(ast.expr() as value):
                flows = [((function, "return"), value)]
            case ast.Call(ast.Attribute(attr=method), values) if method in self.functions:
                places = [(method, each.arg) for each in self.functions[method].args.args[1:]]
                flows = list(zip(places, values, strict=False))
            case _:
                flows = []
        for place, value in flows:
            kind = self.of(function, value)
            self.kinds[place] |= kind & ~Kind.I64 if place in self.annotated else kind

    def of(self, function: str, node: ast.AST) -> Kind:
        match node:
            case ast.Name() | ast.Attribute():
                return self.kinds[place_of(function, node)]
            case ast.Call(ast.Name("len"), [array]):  # the length of a `vec` is an `i64`
                return self.of(function, array) & Kind.I64
            case ast.Compare():
                return Kind.PLAIN
            case ast.Call(ast.Attribute(attr=method)):
                return self.kinds[method, "return"]
            case ast.Subscript(part) | ast.BinOp(ast.List([part])):
                return self.of(function, part)
        kind = Kind.PLAIN
        for child in ast.iter_child_nodes(node):
            kind |= self.of(function, child)
        return kind


def place_of(function: str, node: ast.expr) -> Place:
    match node:
        case ast.Subscript(array):
            return place_of(function, array)
        case ast.Attribute(attr=field):
            return "", field
    return function, ast.unparse(node)


def only_counts(operation: ast.AST) -> bool:
    match operation:
        case ast.BinOp(ast.Constant(2), ast.Mult(), ast.Call(ast.Name("len"))):
            return True
        case ast.BinOp(_, operator, ast.Constant(int(step))) | ast.AugAssign(
            _, operator, ast.Constant(int(step))
        ):
            return isinstance(operator, ast.Add | ast.Sub) and step < 10
    return False


def check_widths(tree: ast.Module, *, timed: bool) -> None:
    for node in ast.walk(tree):
        if isinstance(node, ast.Constant) and isinstance(node.value, int) and node.value >= 2**32:
            refuse(node, "64-bit arithmetic could overflow on a constant this large")
    widths = Widths(tree)
    for name, function in widths.functions.items():
        for node in ast.walk(function):
            match node:
                case ast.UnaryOp(_, ast.Constant()) | ast.BinOp(ast.List()):
                    pass  # a negative constant, or a new array
                case ast.BinOp() | ast.AugAssign() | ast.UnaryOp(ast.USub()):
                    kind = widths.of(name, node)
                    may_be_large = Kind.UNBOUNDED in kind or not only_counts(node)
                    if may_be_large and timed:
                        refuse(node, "arithmetic that may not take constant time")
                    if may_be_large and Kind.I64 in kind:
                        refuse(node, "64-bit arithmetic on what may be an amount")
