"""Does a mutant of the checker change a verdict? It is run beside the checker on random answers."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache, partial
from itertools import chain
from random import Random
from types import ModuleType, SimpleNamespace
from unittest.mock import patch
from warnings import catch_warnings

from reallocation import checker
from reallocation_spec.cluster_certificates import moving_edges
from reallocation_spec.clusters import Cluster, Round

from ..tested.answers import random_certificates, random_cluster, random_plan
from ..tested.checker import columns

PLANS = "checker_accepts_exactly_the_plans"
CERTIFICATES = "checker_accepts_only_true_certificates"

CLUSTERS = 10_000

_MOST = 99
"""Larger amounts are left out: a mutant that takes one as an exponent would never end."""

Question = Callable[[], object]


def _questions() -> Iterator[tuple[str, Question]]:
    """Calls of the checker, each with the claim that speaks of it."""
    random = Random(0)
    for _ in range(CLUSTERS):
        cluster = random_cluster(random)
        amounts = (amount for needs in cluster.needs for _, amount in needs)
        if max(chain(amounts, *cluster.capacity)) > _MOST:
            continue
        for certificate in random_certificates(random, cluster):
            yield CERTIFICATES, partial(checker.check_certificate, cluster, certificate)
        for each in (cluster, _roomy(cluster)):
            for rounds in (random_plan(random, each), _with_detour(random, each)):
                yield PLANS, partial(checker.check_plan, each, *columns(rounds))


def _roomy(cluster: Cluster) -> Cluster:
    """Where all fits, the rarer faults are not hidden behind an overflow."""
    measured = len(cluster.capacity)
    needs = [tuple(need for need in each if need[0] < measured) for each in cluster.needs]
    capacity = [[_MOST] * cluster.vertex_count] * measured
    return replace(cluster, capacity=capacity, needs=needs, max_moves=None)


def _with_detour(random: Random, cluster: Cluster) -> list[Round]:
    """Some items go anywhere, one at a time. Then each goes to its target, in rounds."""
    moving = moving_edges(cluster)
    detours = random.choices(moving, k=random.randint(1, 2)) if moving else []
    rounds: list[Round] = [((edge, random.choice(cluster.vertices)),) for edge in detours]
    moves = [(edge, cluster.target[edge]) for edge in random.sample(moving, len(moving))]
    size = random.randint(1, 3)
    return rounds + [tuple(moves[start : start + size]) for start in range(0, len(moves), size)]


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
        with catch_warnings(action="ignore", category=SyntaxWarning):  # such as `is 0`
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
