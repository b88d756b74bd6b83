"""`next` alone drives simulated clusters. NEXT_SEEDS sets how many the long test tries."""

import os
from collections import Counter

import pytest

from systems.simulation import Kafka, OpenSearch, Proxmox, RVTools

KINDS = [OpenSearch, Kafka, Proxmox, RVTools]


def drive(operator, cluster):
    """Ask and obey until the end, which must be true. Give each status on the way."""
    statuses = []
    for _ in range(300):
        arguments = ["--max-parallel", cluster.limit] if cluster.limit else []
        for name, content in cluster.files().items():
            path = operator.write(name.strip("-"), content)
            arguments += [name, path] if name.startswith("--") else [path]
        said = operator.asks(type(cluster).__name__, *arguments)
        statuses.append(status := said.get("status"))
        assert said["code"] == (1 if status == "infeasible" else 0), said
        assert (said["script"] is not None) == (status == "start")
        if status == "start":
            before = len(cluster.flights)
            cluster.obey(said["script"])
            assert len(cluster.flights) - before == len(said["moves"])
        elif status == "wait":
            assert cluster.flights
        else:
            assert not cluster.flights and cluster.is_done() == (status == "done")
            if status == "infeasible":
                assert "start" not in statuses or cluster.has_strangers, "led into a dead end"
                assert not any(map(cluster.has_an_order, cluster.pairings()))
            return statuses
        cluster.go_on()
    pytest.fail("the run does not end")


@pytest.mark.parametrize("kind", KINDS)
def test_a_run_ends_in_done(operator, kind):
    assert drive(operator, kind(3))[-1] == "done"


@pytest.mark.long
@pytest.mark.parametrize("kind", KINDS)
def test_no_run_overflows_and_each_ends_in_done_or_a_true_no(operator, kind):
    seeds = range(int(os.environ.get("NEXT_SEEDS", 20)))
    seen = Counter(status for seed in seeds for status in drive(operator, kind(seed)))
    print(dict(seen))
    assert seen["done"] and seen["infeasible"] and (seen["wait"] or kind is RVTools)
