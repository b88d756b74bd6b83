"""What the proof leaves out: the way into the checker, its table, and the naming of faults."""

from dataclasses import replace
from pathlib import Path

import pytest

from reallocation.checker import Fault, check_certificate, check_plan, proved
from reallocation.checker.table import Table, filled
from reallocation_spec.certificates import Deadlock, OverfullTarget, TooFewMoves
from reallocation_spec.clusters import Cluster, Parallel, as_cluster
from reallocation_spec.network import ANYWHERE, unit_network

CHAIN = as_cluster(unit_network([1, 1, 1], [0, 1], [1, 2]))
SWAP = as_cluster(unit_network([1, 1, 1], [0, 1], [1, 0]))
NOWHERE = frozenset()


def test_an_arrival_cannot_count_on_a_departure_of_its_own_round():
    assert check_plan(CHAIN, [1, 0], [2, 1], rounds=[1, 2]) is None
    assert check_plan(CHAIN, [1, 0], [2, 1], rounds=[1, 1]) == Fault("overflow", 2, 0, 1, 0, 2)


def test_a_crowded_warehouse_is_named():
    drain = as_cluster(unit_network([2, 1, 1], [0, 0], [1, 2]))
    cluster = replace(drain, parallel=Parallel(per_warehouse=1))
    assert check_plan(cluster, [0, 1], [1, 2], [5, 5]) == Fault("crowded", 2, 1, 0, amount=2)


@pytest.mark.parametrize("size", [2**62, 2**63, 2**64, 10**40])
def test_no_sum_wraps(size):
    def two_into(capacity):
        needs = [((0, size),)] * 2
        return Cluster(2, [0, 0], [1, 1], [[2 * size, capacity]], needs, [NOWHERE] * 2)

    assert check_plan(two_into(2 * size), [0, 1], [1, 1]) is None
    assert check_plan(two_into(2 * size - 1), [0, 1], [1, 1]).amount == 2 * size


@pytest.mark.parametrize("number", [-1, -2, 3, 2**64, -(2**64)])
def test_an_answer_may_hold_any_numbers(number):
    assert check_plan(CHAIN, [number], [1], [number], [number]).kind == "no_such_edge"
    assert check_plan(CHAIN, [0], [number]).kind == "not_allowed"
    assert check_certificate(CHAIN, OverfullTarget(number)).kind == "no_such_vertex"
    assert check_certificate(CHAIN, Deadlock((number,))).kind == "no_such_edge"
    assert check_certificate(CHAIN, TooFewMoves(number)) == Fault("miscounted", amount=2)
    short = replace(CHAIN, max_moves=1)
    assert check_certificate(short, TooFewMoves(3, ((number,),))).kind == "no_such_edge"


def test_a_wrong_source_is_a_fault_unless_another_comes_first():
    assert check_plan(CHAIN, [1, 0], [2, 1], sources=[1, None]) is None
    assert check_plan(CHAIN, [1, 0], [2, 1], sources=[1, 2]) == Fault("misplaced", 2, 0, 0)
    assert check_plan(CHAIN, [0, 1], [1, 2], sources=[0, 2]).kind == "overflow"
    assert check_plan(CHAIN, [0, 1], [1, 2], sources=[2, 1]).kind == "misplaced"


def test_columns_of_different_lengths_are_refused():
    with pytest.raises(ValueError, match="differ in length"):
        check_plan(CHAIN, [1, 0], [2])


def test_a_false_deadlock_is_told_the_way_out():
    assert check_certificate(SWAP, Deadlock((0, 1))) is None
    roaming = replace(SWAP, via=[NOWHERE, frozenset([ANYWHERE])])
    assert check_certificate(roaming, Deadlock((0, 1))) == Fault("can_move", edge=1, vertex=2)


def test_a_deadlock_that_may_park_anywhere_reads_each_capacity_a_few_times():
    class Counted(int):
        reads = 0

        def __sub__(self, other):
            Counted.reads += 1
            return int(self) - other

    # From its source, as compiled code would not call `__sub__`.
    namespace = {"__package__": "reallocation.checker"}
    exec(Path(proved.__file__).with_name("proved.py").read_text(), namespace)
    count = 200
    ring = [*range(1, count), 0]
    anywhere = [frozenset([ANYWHERE])] * count
    fields = count, list(range(count)), ring, [[Counted(1)] * count], [((0, 1),)] * count, anywhere
    assert namespace["Checker"](*fields, Table(count), filled).deadlock(range(count)) == proved.OK
    assert count <= Counted.reads <= 2 * count


def test_the_table_is_an_array_of_zeros():
    table = Table(2)
    for index in (0, 1, 2, 10**18):
        assert table[index] == 0
        table[index] += index + 1
    assert [table[index] for index in (0, 1, 2, 3, 10**18)] == [1, 2, 3, 0, 10**18 + 1]
