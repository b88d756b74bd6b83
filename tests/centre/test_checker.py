"""What the proof leaves out: the way into the checker, its table, and the naming of faults."""

from dataclasses import replace

import pytest

from reallocation_core.checker.api import Fault, check_certificate, check_plan
from reallocation_core.checker.table import Table
from reallocation_spec.certificates import (
    Deadlock,
    OverfullTarget,
    Parkings,
    Placement,
    Search,
    TooFewMoves,
)
from reallocation_spec.clusters import Cluster, Parallel, as_cluster
from reallocation_spec.network import ANYWHERE, unit_network

CHAIN = as_cluster(unit_network([1, 1, 1], [0, 1], [1, 2]))
SWAP = as_cluster(unit_network([1, 1, 1], [0, 1], [1, 0]))
NOWHERE = frozenset()


def test_an_arrival_cannot_count_on_a_departure_of_its_own_round():
    assert check_plan(CHAIN, [1, 0], [2, 1], rounds=[1, 2]) is None
    assert check_plan(CHAIN, [1, 0], [2, 1], rounds=[1, 1]) == Fault("overflow", 2, 0, 1, 0, 2)


@pytest.mark.parametrize(
    ("limit", "fault"),
    [
        ("total", Fault("round_too_large", 2, amount=2)),
        ("per_warehouse", Fault("crowded", 2, 1, vertex=0, amount=2)),
        ("per_source", Fault("crowded", 2, 1, vertex=0, amount=2)),
        ("per_target", Fault("crowded", 3, 2, vertex=2, amount=2)),
        ("per_group", Fault("crowded", 3, 2, resource=1, amount=2)),
    ],
)
def test_a_counter_past_its_limit_is_named(limit, fault):
    needs = [((1, 1),), (), ((1, 1),)]
    cluster = Cluster(4, [0, 0, 3], [1, 2, 2], [[0] * 4], needs, [NOWHERE] * 3)

    def check(most, rounds):
        limited = replace(cluster, parallel=Parallel(**{limit: most}))
        return check_plan(limited, [0, 1, 2], [1, 2, 2], rounds)

    assert check(1, [5, 5, 5]) == fault._replace(limit=limit)
    assert check(1, [5, 6, 7]) is check(3, [5, 5, 5]) is check(2**64, [5, 5, 5]) is None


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
    for kind, items, at in [
        ("no_such_edge", (number,), ()),
        ("no_such_edge", (0,), ((number, 0),)),
        ("no_such_vertex", (0,), ((0, number),)),
    ]:
        assert check_certificate(CHAIN, Search("", items, (Placement(at, number),))).kind == kind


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


def test_a_false_list_is_told_what_it_lacks():
    def check(*placements):
        return check_certificate(roaming, Search("", (0, 1), placements))

    roaming = replace(SWAP, via=[NOWHERE, frozenset([ANYWHERE])])
    start, parked = Placement(), Placement(((1, 2),), parked=1)
    assert check_certificate(SWAP, Search("no evidence")) == Fault("empty")
    assert check(parked) == Fault("no_start")
    assert check(start, Placement(((0, 1), (1, 0)))) == Fault("has_goal", placement=1)
    assert check(start) == Fault("not_closed", edge=1, vertex=2, amount=1, placement=0)
    assert check(start, parked) == Fault("not_closed", edge=0, vertex=1, amount=1, placement=1)


def test_the_parkings_of_disjoint_groups_add_up():
    def check(*searches):
        listed = tuple(Parkings(count, items, (Placement(),)) for count, items in searches)
        return check_certificate(swaps, TooFewMoves(4 + sum(s[0] for s in searches), (), listed))

    swaps = as_cluster(unit_network([1] * 5, [0, 1, 2, 3], [1, 0, 3, 2]))
    swaps = replace(swaps, via=[frozenset([4])] * 4, max_moves=5)
    assert check((1, (0, 1)), (1, (2, 3))) is None
    assert check((1, (0, 1))) == Fault("within_limit", amount=5)
    assert check((1, (0, 1)), (1, (1, 0))) == Fault("repeated", edge=1)
    too_many = Fault("not_closed", edge=2, vertex=4, amount=1, search=1, placement=0)
    assert check((1, (0, 1)), (2, (2, 3))) == too_many


def test_placements_that_differ_only_past_64_bits_are_told_apart():
    count = 128  # a power of 2, so in 64 bits the late items would have no weight
    ring = as_cluster(unit_network([1] * count, range(count - 1), [*range(1, count - 1), 0]))
    search = Search("", tuple(ring.edges), (Placement(),))
    assert check_certificate(ring, search) is None
    last_parks = replace(ring, via=[*ring.via[:-1], frozenset([count - 1])])
    assert check_certificate(last_parks, search).kind == "not_closed"


class Counted(list):
    reads = 0

    def __getitem__(self, index):
        self.reads += 1
        return super().__getitem__(index)


ROAMING_RINGS = {  # for host and item k of 500: the capacities, and the needs
    "one size": lambda k: ([1], [(0, 1)]),
    "falling sizes": lambda k: ([1000 - k], [(0, 1000 - k)]),
    "the second resource is full": lambda k: ([999, 9], [(0, 1 + k % 7), (1, 5 + k % 5)]),
    "hosts lack one or the other": lambda k: ([9 + k % 2 * 90, 99 - k % 2 * 90], [(0, 5), (1, 5)]),
    "one apart group": lambda k: ([99], [(0, 9 - k % 9), (1, 1)]),
    "many apart groups": lambda k: ([99, 9], [(0, 1), (1, 9 - k % 5), (2 + k // 2, 1)]),
}


@pytest.mark.parametrize("shape", ROAMING_RINGS.values(), ids=ROAMING_RINGS)
def test_a_deadlock_that_may_park_anywhere_reads_each_capacity_a_few_times(shape):
    count = 500
    rooms, needs = zip(*map(shape, range(count)), strict=True)
    capacity = [Counted(column) for column in zip(*rooms, strict=True)]
    ring, anywhere = [*range(1, count), 0], [frozenset([ANYWHERE])] * count
    cluster = Cluster(count, range(count), ring, capacity, list(map(tuple, needs)), anywhere)
    assert check_certificate(cluster, Deadlock(tuple(range(count)))) is None
    assert count <= capacity[0].reads <= 5 * count


def test_an_item_that_needs_more_than_another_may_fit_in_that_ones_home():
    anywhere = [frozenset([ANYWHERE])] * 2
    cluster = Cluster(3, [0, 1], [1, 2], [[3, 2, 0]], [((0, 1),), ((0, 2),)], anywhere)
    fault = check_certificate(cluster, Deadlock((0, 1)))
    assert (fault.kind, fault.edge, fault.vertex) == ("can_move", 1, 0)


@pytest.mark.parametrize(
    ("capacity", "needs"),
    [
        pytest.param([[1, 2, 9], [5, 1, 1]], [((0, 1), (1, 5)), ((0, 2), (1, 1))], id="less"),
        pytest.param([[1, 0, 0], [0, 1, 1]], [((0, 1),), ((1, 1),)], id="another resource"),
    ],
)
def test_an_item_with_other_needs_is_tried_where_the_one_before_did_not_fit(capacity, needs):
    cluster = Cluster(3, [0, 1], [1, 0], capacity, needs, [frozenset([ANYWHERE])] * 2)
    fault = check_certificate(cluster, Deadlock((0, 1)))
    assert (fault.kind, fault.edge, fault.vertex) == ("can_move", 1, 2)


def test_the_table_is_an_array_of_zeros():
    table = Table(2)
    for index in (0, 1, 2, 10**30):
        assert table[index] == 0
        table[index] += index + 1
    assert [table[index] for index in (0, 1, 2, 3, 10**30)] == [1, 2, 3, 0, 10**30 + 1]
