"""The words of statements, read as logic: `forall`, `exists`, `tally`, `range` and `len`.

In the spec these words loop over numbers. Here they build quantifiers and sums, so one Python
function serves both as a check that runs and as a statement for all sizes.
"""

import re
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from hashlib import sha256
from types import ModuleType
from typing import Any
from unittest.mock import patch

from .executor import Int, UnmodelledError, bound_name, decide, explore, function, length, term

SUMMANDS: dict[str, str] = {}
"""For each sum S, the term in ?key and ?member that S(key, k) adds up over the members below k."""

ORIGINS: dict[str, str] = {}
"""For each sum, the Python function that first made it. Only comments use this."""


def formula(statement: Callable[[], object]) -> str:
    """All paths through a statement, merged into one formula."""
    return explore(lambda: bool(statement()), lambda _, holds: str(holds).lower(), _either, {})


def _either(condition: str, if_true: str, if_false: str) -> str:
    # All three forms mean the same. Solvers do better with quantifiers outside an ite.
    if if_true == "true":
        return f"(or {condition} {if_false})"
    if if_false == "false":
        return f"(and {condition} {if_true})"
    return _choice(condition, if_true, if_false)


def _choice(condition: str, if_true: str, if_false: str) -> str:
    return f"(ite {condition} {if_true} {if_false})"


class Range:
    """`range(stop)` or `range(start, stop)`, where the ends may be unknown."""

    def __init__(self, *ends: Any) -> None:
        self.start, self.stop = ends if len(ends) == 2 else (0, *ends)

    def __contains__(self, value: Any) -> bool:
        return bool(self.start <= value < self.stop)


def forall(domain: Any, holds: Callable[[Any], object]) -> bool:
    x = bound_name()
    inside = f"(and (<= {term(domain.start)} {x}) (< {x} {term(domain.stop)}))"
    body = formula(lambda: holds(Int(x)))
    return decide(f"(forall (({x} Int)) (=> {inside} {body}))")


def exists(domain: Any, holds: Callable[[Any], object]) -> bool:
    return not forall(domain, lambda x: not holds(x))


class Sum:
    """For each key, the total of `summand(key, member)` over the members from 0 to below `stop`.

    To the solvers it is an unknown function, named after its summand so that equal sums are one.
    All they learn of it is its definition, which `inference` supplies.
    """

    def __init__(
        self, summand: Callable[[Any, Any], object], stop: object, origin: object = None
    ) -> None:
        text = _summand_term(summand)
        self.name = "sum." + sha256(text.encode()).hexdigest()[:16]
        self.summand = summand
        self.stop = stop
        if SUMMANDS.setdefault(self.name, text) != text:
            raise UnmodelledError("two different sums have one name")
        ORIGINS.setdefault(self.name, getattr(origin or summand, "__qualname__", ""))

    def below(self, stop: object, key: object) -> Any:
        """The part of the total that comes from the members below `stop`."""
        return Int(function(self.name, 2)(term(key), term(stop)))

    def __getitem__(self, key: object) -> Any:
        return self.below(self.stop, key)


def _summand_term(summand: Callable[[Any, Any], object]) -> str:
    """All paths through a summand, merged into one term in ?key and ?member."""
    prefix = bound_name()  # keeps them apart from the variables of an enclosing sum
    key = Int(f"{prefix}key")
    member = Int(f"{prefix}member")
    text = explore(lambda: term(summand(key, member)), lambda _, leaf: leaf, _choice, {})
    if not set(re.findall(r"\?\w+", text)) <= {key.term, member.term}:
        raise UnmodelledError("a sum that depends on a quantified variable")
    return text.replace(prefix, "?")


def tally(domain: Any, key: Callable[[Any], Any], weight: Callable[[Any], Any]) -> Sum:
    if term(domain.start) != "0":
        raise UnmodelledError("a sum that does not start at 0")

    def summand(wanted: Any, member: Any) -> object:
        return weight(member) if key(member) == wanted else 0

    return Sum(summand, domain.stop, origin=weight)


@contextmanager
def as_logic(*modules: ModuleType) -> Iterator[None]:
    """Meanwhile, code in these modules finds the words above under their usual names."""
    words = {"forall": forall, "exists": exists, "tally": tally, "range": Range, "len": length}
    with ExitStack() as stack:
        for module in modules:
            stack.enter_context(patch.dict(vars(module), words))
        yield
