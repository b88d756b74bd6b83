"""Symbolic execution: CPython runs the real code on values that stand for SMT-LIB terms.

A comparison asks `decide`. If the path has not settled it yet, the run is abandoned and repeated
once for each answer. An operation that is not defined here raises, so nothing is skipped.
"""

from collections.abc import Callable
from typing import NoReturn, TypeVar

Result = TypeVar("Result")
Merged = TypeVar("Merged")

Path = dict[str, bool]
"""The conditions met so far, and which way each went."""

DECLARATIONS: dict[str, str] = {}
ACCESSES: list[str] = []
"""For each use of an array, the condition under which Python would not have raised or wrapped."""

_paths: list[Path] = []


class UnmodelledError(Exception):
    """The code does something that the executor cannot follow."""


class _Fork(BaseException):
    pass


def decide(condition: str) -> bool:
    if condition not in _paths[-1]:
        raise _Fork(condition)
    return _paths[-1][condition]


def explore(
    program: Callable[[], Result],
    leaf: Callable[[Path, Result], Merged],
    join: Callable[[str, Merged, Merged], Merged],
    path: Path,
) -> Merged:
    """Follow every way on from `path`, and fold the tree of outcomes."""
    _paths.append(path)
    try:
        return leaf(path, program())
    except _Fork as fork:
        (condition,) = fork.args
    finally:
        _paths.pop()
    yes, no = (explore(program, leaf, join, path | {condition: way}) for way in (True, False))
    return join(condition, yes, no)


def all_paths(program: Callable[[], Result]) -> list[tuple[Path, Result]]:
    return explore(program, lambda path, result: [(path, result)], lambda _, a, b: a + b, {})


def bound_name() -> str:
    """A variable that no enclosing quantifier has taken."""
    return f"?{len(_paths)}"


def term(value: object) -> str:
    if isinstance(value, Int):
        return value.term
    if isinstance(value, int):
        return f"{value:d}" if value >= 0 else f"(- {-value})"
    raise UnmodelledError(f"a {type(value).__name__} is used as a number")


def _refuse(value: object, *_: object) -> NoReturn:
    raise UnmodelledError(f"an operation on a whole {type(value).__name__}")


def _arithmetic(form: str) -> Callable[["Int", object], "Int"]:
    return lambda left, right: Int(form.format(left.term, term(right)))


def _comparison(form: str) -> Callable[[object, object], bool]:
    return lambda left, right: decide(form.format(term(left), term(right)))


class Int:
    """An unbounded integer. `!=` is Python's own negation of `==`."""

    def __init__(self, text: str) -> None:
        self.term = text

    __add__ = __radd__ = _arithmetic("(+ {} {})")
    __sub__, __rsub__ = _arithmetic("(- {} {})"), _arithmetic("(- {1} {0})")
    __lt__, __gt__ = _comparison("(< {} {})"), _comparison("(> {} {})")
    __le__, __ge__ = _comparison("(<= {} {})"), _comparison("(>= {} {})")
    __eq__ = _comparison("(= {} {})")

    def __mul__(self, factor: object) -> "Int":
        return Int(f"(* {term(factor)} {self.term})") if type(factor) is int else _refuse(self)

    __rmul__ = __mul__

    def __bool__(self) -> bool:
        return self != 0


class Array:
    """A list of integers, of fixed length. `read` maps an index to a cell, both as terms."""

    def __init__(self, length: object, read: Callable[[str], str], writable: bool = True) -> None:
        self.length, self.read, self.writable = Int(term(length)), read, writable
        ACCESSES.append(f"(<= 0 {term(length)})")

    def __getitem__(self, index: object) -> Int:
        ACCESSES.append(f"(and (<= 0 {term(index)}) (< {term(index)} {self.length.term}))")
        return Int(self.read(term(index)))

    def __setitem__(self, index: object, value: object) -> None:
        if not self.writable:
            raise UnmodelledError("a write to the network")
        self[index]
        at, new, old = term(index), term(value), self.read
        self.read = lambda i: f"(ite (= {i} {at}) {new} {old(i)})"

    __bool__ = __iter__ = __eq__ = _refuse


def function(name: str, arity: int) -> Callable[..., str]:
    """Declare an unknown function on the integers."""
    DECLARATIONS[name] = f"(declare-fun {name} ({' '.join(['Int'] * arity)}) Int)"
    return lambda *arguments: f"({name} {' '.join(arguments)})" if arguments else name


def unknown(name: str) -> Int:
    return Int(function(name, 0)())
