"""The rule of PaceStatements.v against that of the Python spec, clause by clause."""

from random import Random

import pytest

from progress.runs import numbered, planned_instance
from reallocation_proofs.mutation.terms import listed, of_cluster
from reallocation_spec import pace

HEADER = """
From Coq Require Import ZArith List.
From Reallocation Require Import ClusterStatements ClusterTwins PaceStatements PaceTwins.
Import ListNotations.
Open Scope Z_scope.
Definition verdicts C plan (events : list (Z * stage)) :=
  let now := fold_left (fun now '(step, new) => with_stage plan now (Z.to_nat step) new)
               events (at_first C) in
  (map (place now) (edges C),
   map (fun s => [item_is_readyb plan now s; is_next_in_lineb plan now s; fits_inb C plan now s;
                  may_startb C plan now s]) (steps plan)).
"""

STAGES = {"waiting": "Waiting", "in flight": "InFlight", "finished": "Finished"}


def verdicts(cluster, plan, now):
    clauses = [
        [
            pace.item_is_ready(plan, now, step),
            pace.is_next_in_line(plan, now, step),
            pace.fits_in(cluster, plan, now, step),
            pace.may_start(cluster, plan, now, step),
        ]
        for step in range(len(plan))
    ]
    return [list(now.place), clauses]


@pytest.mark.long
def test_each_clause_is_that_of_the_python_spec(in_coq):
    random, terms, expected = Random(0), [], []
    while len(terms) < 150:
        instance, moves = planned_instance(random, most_moves=8)
        cluster, plan = instance.cluster, numbered(instance, moves)
        now, events = pace.at_first(cluster, plan), []
        for step in random.choices(range(len(plan)), k=random.randint(0, len(plan))):
            new = random.choice(list(STAGES))
            now = pace.with_stage(plan, now, step, new)
            events.append(f"({step}, {STAGES[new]})")
        terms.append(f"verdicts {of_cluster(cluster)} {listed(plan)} {listed(events)}")
        expected.append(verdicts(cluster, plan, now))
    assert in_coq(HEADER, terms) == expected
    seen = {tuple(each) for _, clauses in expected for each in clauses}
    assert len(seen) == 8, "the three clauses came up true and false in every combination"
