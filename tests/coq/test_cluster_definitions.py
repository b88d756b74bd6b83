"""The definitions of ClusterStatements.v against the Python spec, and against what is read."""

from dataclasses import replace
from pathlib import Path
from random import Random

import pytest
from hypothesis import HealthCheck, given, settings

from reallocation import load
from reallocation.testing import instances
from reallocation_proofs.mutation.terms import of_certificate, of_cluster, of_plan, resources
from reallocation_proofs.tested.answers import certificates_near, plans_near, random_cluster
from reallocation_spec.cluster_certificates import is_certificate
from reallocation_spec.clusters import Cluster, Parallel, is_plan

pytestmark = pytest.mark.long  # each needs all the proofs of the checker compiled

HEADER = """
From Coq Require Import ZArith List.
From Reallocation Require Import ClusterStatements ClusterTwins.
Import ListNotations.
Open Scope Z_scope.
"""

CASES = Path(__file__).parents[1] / "cases"


def gallina(cluster):
    return f"{of_cluster(cluster)} {resources(cluster)}"


def test_plans_and_certificates_are_those_of_the_python_spec(in_coq):
    random, terms, expected, seen = Random(0), [], [], set()
    for _ in range(100):
        cluster = random_cluster(random)
        terms.append(f"well_formedb {gallina(cluster)}")
        expected.append(True)
        for each, rounds in plans_near(random, cluster):
            terms.append(f"is_planb {gallina(each)} {of_plan(rounds)}")
            expected.append(is_plan(each, rounds))
            seen.add(("plan", expected[-1]))
        for each, certificate in certificates_near(random, cluster):
            terms.append(f"is_certificateb {gallina(each)} {of_certificate(certificate)}")
            expected.append(is_certificate(each, certificate))
            seen.add((type(certificate), expected[-1]))
    assert in_coq(HEADER, terms) == expected
    assert len(seen) == 10, "each of the five kinds of answer came up both right and wrong"


def test_an_instance_meets_the_hypotheses_of_the_checkers_theorems(in_coq):
    files = [file for file in CASES.rglob("*.json") if file.name != "expected.json"]
    clusters = [load(file).cluster for file in sorted(files)]
    kinds = dict.fromkeys(["resources", "amounts", "apart", "overfull", "parallel"], True)

    @settings(derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
    @given(instances(max_size=3, evacuation=True, **kinds))
    def collect(instance):
        clusters.append(instance.cluster)

    collect()
    assert len(clusters) > len(files) > 0
    found = in_coq(HEADER, [f"well_formedb {gallina(cluster)}" for cluster in clusters])
    assert found == [True] * len(clusters)


def test_a_malformed_cluster_does_not(in_coq):
    right = Cluster(2, [0], [1], [[1, 1]], [((0, 1),)], [frozenset()])
    faults = [
        {"source": [2]},
        {"target": [-1]},
        {"target": [1, 1]},
        {"capacity": [[1]]},
        {"needs": [((0, 0),)]},
        {"needs": [((0, 1), (0, 1))]},
        {"via": []},
        {"max_moves": -1},
        {"parallel": Parallel(per_warehouse=-1)},
    ]
    clusters = [right, *(replace(right, **fault) for fault in faults)]
    found = in_coq(HEADER, [f"well_formedb {gallina(cluster)}" for cluster in clusters])
    assert found == [True] + [False] * len(faults)
