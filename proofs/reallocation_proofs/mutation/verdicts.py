"""Does a mutant of the checker change a verdict? It is run beside the checker on random answers."""

from collections.abc import Callable, Iterator
from functools import cache, partial
from random import Random
from types import ModuleType
from unittest.mock import Mock, patch

from reallocation import checker

from ..tested.answers import random_certificates, random_cluster, random_plan
from ..tested.checker import columns

CLUSTERS = 5000

Question = Callable[[], object]


def _questions() -> Iterator[Question]:
    random = Random(0)
    for _ in range(CLUSTERS):
        cluster = random_cluster(random)
        yield partial(checker.check_plan, cluster, *columns(random_plan(random, cluster)))
        for certificate in random_certificates(random, cluster):
            yield partial(checker.check_certificate, cluster, certificate)


@cache
def _right_verdicts() -> list[tuple[Question, bool]]:
    return [(ask, ask() is None) for ask in _questions()]


def changes_a_verdict(text: str) -> bool:
    """A crash counts as a change. Which fault is named, and how, does not."""
    right = _right_verdicts()
    mutant = ModuleType("proved")
    mutant.__package__ = checker.__name__
    no_wording = Mock(of_plan=_some_fault, of_certificate=_some_fault)
    try:
        exec(text, vars(mutant))
        with patch.multiple(checker, Checker=mutant.Checker, OK=mutant.OK, faults=no_wording):
            return any((ask() is None) != accepted for ask, accepted in right)
    except Exception:
        return True


def _some_fault(*_: object) -> str:
    return "a fault"
