"""The words of statements, read as logic: `forall`, `exists`, `tally`, `range` and `len`."""

import re
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from hashlib import sha256
from typing import Any
from unittest.mock import patch

from .executor import Int, UnmodelledError, bound_name, decide, explore, function, term

SUMMANDS: dict[str, str] = {}
"""For each sum S, the term in ?key and ?member that S(key, k) adds up over the members below k."""


def formula(statement: Callable[[], object]) -> str:
    """All paths through a statement, merged into one formula."""
    return explore(lambda: bool(statement()), lambda _, holds: str(holds).lower(), _either, {})


def _either(condition: str, yes: str, no: str) -> str:
    # Each form means (ite condition yes no). Solvers do better with quantifiers outside an ite.
    if yes == "true" or no == "false":
        return f"(or {condition} {no})" if yes == "true" else f"(and {condition} {yes})"
    return f"(ite {condition} {yes} {no})"


class Range:
    def __init__(self, *ends: Any) -> None:
        self.start, self.stop = ends if len(ends) == 2 else (0, *ends)

    def __contains__(self, value: Any) -> bool:
        return bool(self.start <= value < self.stop)


def forall(domain: Any, holds: Callable[[Any], object]) -> bool:
    x = bound_name()
    inside = f"(and (<= {term(domain.start)} {x}) (< {x} {term(domain.stop)}))"
    return decide(f"(forall (({x} Int)) (=> {inside} {formula(lambda: holds(Int(x)))}))")


def exists(domain: Any, holds: Callable[[Any], object]) -> bool:
    return not forall(domain, lambda x: not holds(x))


class Sum:
    """For each key, the total of `summand(key, member)` over the members below a bound."""

    def __init__(self, summand: Callable[[Any, Any], object], stop: object) -> None:
        key, member = Int(f"{bound_name()}key"), Int(f"{bound_name()}member")
        text = explore(lambda: term(summand(key, member)), lambda _, t: t, _choice, {})
        if not set(re.findall(r"\?\w+", text)) <= {key.term, member.term}:
            raise UnmodelledError("a sum that depends on a quantified variable")
        text = text.replace(bound_name(), "?")
        self.name = "sum." + sha256(text.encode()).hexdigest()[:16]
        self.summand, self.stop, SUMMANDS[self.name] = summand, stop, text

    def below(self, stop: object, key: object) -> Any:
        return Int(function(self.name, 2)(term(key), term(stop)))

    def __getitem__(self, key: object) -> Any:
        return self.below(self.stop, key)


_choice = "(ite {} {} {})".format


def tally(domain: Any, key: Callable[[Any], Any], weight: Callable[[Any], Any]) -> Sum:
    if term(domain.start) != "0":
        raise UnmodelledError("a sum that does not start at 0")
    return Sum(lambda wanted, member: weight(member) if key(member) == wanted else 0, domain.stop)


@contextmanager
def as_logic(*namespaces: dict[str, Any]) -> Iterator[None]:
    """Meanwhile, code in these modules finds the words above under their usual names."""
    words = {"forall": forall, "exists": exists, "tally": tally, "range": Range}
    with ExitStack() as stack:
        for namespace in namespaces:
            stack.enter_context(patch.dict(namespace, words, len=lambda array: array.length))
        yield
