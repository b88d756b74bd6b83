"""Does a mutant of the checker change a verdict? It is run beside the checker on random answers."""

from collections.abc import Callable, Iterator
from functools import cache, partial
from random import Random
from types import ModuleType, SimpleNamespace
from unittest.mock import patch

from reallocation import checker

from ..tested.answers import random_certificates, random_cluster, random_plan
from ..tested.checker import columns

PLANS = "checker_accepts_exactly_the_plans"
CERTIFICATES = "checker_accepts_only_true_certificates"

CLUSTERS = 5000

Question = Callable[[], object]


def _questions() -> Iterator[tuple[str, Question]]:
    """Calls of the checker, each with the claim that speaks of it."""
    random = Random(0)
    for _ in range(CLUSTERS):
        cluster = random_cluster(random)
        for certificate in random_certificates(random, cluster):
            yield CERTIFICATES, partial(checker.check_certificate, cluster, certificate)
        yield PLANS, partial(checker.check_plan, cluster, *columns(random_plan(random, cluster)))


@cache
def _right_verdicts() -> list[tuple[str, Question, bool]]:
    return [(claim, ask, ask() is None) for claim, ask in _questions()]


def broken_claim(text: str) -> str | None:
    """The claim that a changed verdict, or a crash, makes false. All faults count alike."""
    right = _right_verdicts()
    mutant = ModuleType("proved")
    mutant.__package__ = checker.__name__
    no_wording = SimpleNamespace(of_plan=_some_fault, of_certificate=_some_fault)
    claim = PLANS
    try:
        exec(text, vars(mutant))
        with patch.multiple(checker, Checker=mutant.Checker, OK=mutant.OK, faults=no_wording):
            for claim, ask, accepted in right:
                if (ask() is None) != accepted:
                    return claim
    except Exception:
        return claim
    return None


def _some_fault(*_: object) -> str:
    return "a fault"
