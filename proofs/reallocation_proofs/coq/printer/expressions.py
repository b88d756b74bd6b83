"""An expression becomes a value, and the conditions under which its indices are in range."""

import ast
from typing import NamedTuple

from .scope import Scope, refuse

ARITHMETIC = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*"}
COMPARISONS = {ast.Eq: "=?", ast.Lt: "<?", ast.LtE: "<=?", ast.Gt: ">?", ast.GtE: ">=?"}


class Term(NamedTuple):
    """An expression changes nothing. It has the value `text`, if all of `needs` are true."""

    text: str
    needs: tuple[str, ...] = ()


def combine(form: str, *parts: Term) -> Term:
    text = form.format(*(part.text for part in parts))
    return Term(f"({text})", tuple(need for part in parts for need in part.needs))


def only_if(test: str, term: Term) -> Term:
    """A term that Python evaluates only when `test` is true."""
    return Term(term.text, tuple(f"(implb {test} {need})" for need in term.needs))


def both(left: Term, right: Term) -> Term:
    return combine("{} && {}", left, only_if(left.text, right))


def unless(test: Term, term: Term) -> Term:
    return only_if(f"(negb {test.text})", term)


def expression(node: ast.expr, scope: Scope) -> Term:
    def term(part: ast.expr) -> Term:
        return expression(part, scope)

    match node:
        case ast.Constant(int(value)):
            return Term(str(value).lower())  # True and False are among these
        case ast.Name():
            return Term(scope.variable(node))
        case ast.Attribute(attr=name) if name not in scope.module.changed:
            return Term(scope.field(node))
        case ast.Attribute():
            refuse(node, "an array that changes could get a second name")
        case ast.Subscript(array, index):
            return cell(array_in_place(array, scope), term(index))
        case ast.Call(ast.Name("len"), [array], []):
            return combine("len {}", array_in_place(array, scope))
        case ast.Call(ast.Name("min" | "max" as name), [left, right], []):
            return combine(f"Z.{name} {{}} {{}}", term(left), term(right))
        case ast.UnaryOp(ast.USub(), operand):
            return combine("- {}", term(operand))
        case ast.UnaryOp(ast.Not(), operand):
            return combine("negb {}", term(operand))
        case ast.BinOp(left, operator, right) if type(operator) in ARITHMETIC:
            return combine(f"{{}} {ARITHMETIC[type(operator)]} {{}}", term(left), term(right))
        case ast.BoolOp(_, [only]):
            return term(only)
        case ast.BoolOp(ast.And() as operator, [first, *others]):
            return both(term(first), term(ast.BoolOp(operator, others)))
        case ast.BoolOp(ast.Or() as operator, [first, *others]):
            later = term(ast.BoolOp(operator, others))
            return combine("{} || {}", term(first), unless(term(first), later))
        case ast.IfExp(test, yes, no):
            branches = only_if(term(test).text, term(yes)), unless(term(test), term(no))
            return combine("if {} then {} else {}", term(test), *branches)
        case ast.Compare(left, [relation], [right]):
            return combine(comparison(node, relation, scope), term(left), term(right))
        case ast.Compare(left, [relation, *relations], [middle, *others]):
            first_link = ast.copy_location(ast.Compare(left, [relation], [middle]), node)
            chain = ast.copy_location(ast.Compare(middle, relations, others), node)
            return both(term(first_link), term(chain))
    refuse(node, "unknown expression")


def comparison(node: ast.expr, relation: ast.cmpop, scope: Scope) -> str:
    """`in` hides a loop, so a timed module may not use it."""
    match relation:
        case _ if type(relation) in COMPARISONS:
            return f"{{}} {COMPARISONS[type(relation)]} {{}}"
        case ast.NotEq():
            return "negb ({} =? {})"
        case ast.In() if not scope.module.timed:
            return "contains {1} {0}"
        case ast.NotIn() if not scope.module.timed:
            return "negb (contains {1} {0})"
    refuse(node, "unknown comparison")


def array_in_place(node: ast.expr, scope: Scope) -> Term:
    """The `a` of `a[i]` or `len(a)`: the only places where an array that changes may stand."""
    return Term(scope.field(node)) if isinstance(node, ast.Attribute) else expression(node, scope)


def cell(array: Term, index: Term) -> Term:
    read = combine("cell {} {}", array, index)
    return Term(read.text, (*read.needs, f"(inside {array.text} {index.text})"))


def iterable(node: ast.expr, scope: Scope) -> Term:
    match node:
        case ast.Call(ast.Name("range"), [high], []):
            return combine("range 0 {}", expression(high, scope))
        case ast.Call(ast.Name("range"), [low, high], []):
            return combine("range {} {}", expression(low, scope), expression(high, scope))
    return expression(node, scope)
