"""Does a mutant of the checker change a verdict? It is run beside the checker on random answers."""

from collections import Counter
from collections.abc import Iterator
from functools import cache
from itertools import chain
from random import Random
from types import ModuleType, SimpleNamespace
from typing import NamedTuple
from unittest.mock import patch
from warnings import catch_warnings

from reallocation_core.checker import api as checker
from reallocation_spec.cluster_certificates import Certificate
from reallocation_spec.clusters import Cluster, Round

from ..tested.answers import certificates_near, plans_near, random_cluster
from ..tested.checker import columns

PLANS = "checker_accepts_exactly_the_plans"
CERTIFICATES = "checker_accepts_only_true_certificates"

CLUSTERS = 10_000

_ALIKE = 100
"""The most questions that are kept of one kind and outcome, and of about one length."""

_MOST = 99
"""Larger amounts are left out: a mutant that takes one as an exponent would never end."""


class Question(NamedTuple):
    """A cluster, and a plan or a certificate for it."""

    cluster: Cluster
    answer: list[Round] | Certificate

    @property
    def claim(self) -> str:
        return PLANS if isinstance(self.answer, list) else CERTIFICATES

    def ask(self) -> checker.Fault | None:
        if isinstance(self.answer, list):
            return checker.check_plan(self.cluster, *columns(self.answer))
        return checker.check_certificate(self.cluster, self.answer)


def _questions() -> Iterator[Question]:
    random = Random(0)
    for _ in range(CLUSTERS):
        cluster = random_cluster(random)
        amounts = (amount for needs in cluster.needs for _, amount in needs)
        if max(chain(amounts, *cluster.capacity)) <= _MOST:
            yield from map(Question._make, certificates_near(random, cluster))
            yield from map(Question._make, plans_near(random, cluster))


@cache
def _right_verdicts() -> list[tuple[Question, bool]]:
    """Questions, and whether the checker accepts. Common faults do not crowd out the rare ones."""
    seen, kept = Counter[object](), []
    for question in _questions():
        fault = question.ask()
        outcome = fault and (fault.kind, fault.limit)
        sort = type(question.answer), len(str(question.answer)) // 40, outcome
        seen[sort] += 1
        if seen[sort] <= _ALIKE:
            kept.append((question, fault is None))
    return kept


def wrong_on(text: str) -> Question | None:
    """A question on which this text crashes, or changes the verdict. All faults count alike."""
    right = _right_verdicts()
    mutant = ModuleType("proved")
    mutant.__package__ = checker.__package__
    no_wording = SimpleNamespace(of_plan=_some_fault, of_certificate=_some_fault)
    question = right[0][0]
    try:
        with catch_warnings(action="ignore", category=SyntaxWarning):  # such as `is 0`
            exec(text, vars(mutant))
        with patch.multiple(checker, Checker=mutant.Checker, OK=mutant.OK, faults=no_wording):
            for question, accepted in right:
                if (question.ask() is None) != accepted:
                    return question
    except Exception:
        return question
    return None


def _some_fault(*_: object) -> str:
    return "a fault"
