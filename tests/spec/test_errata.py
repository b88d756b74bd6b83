"""Each place where the paper cannot be taken literally, shown on its smallest case."""

from dataclasses import replace

from reallocation_core.checked import checked_steps, new_run
from reallocation_core.kernel import NEXT_SEARCH, ROTATE
from reallocation_spec import theorems
from reallocation_spec.brute_force import shortest_plan
from reallocation_spec.graph import Graph, arcs, is_above, minimal_components
from reallocation_spec.network import can_move, free_space, move, unit_network, within_capacity

A, B, C, D = range(4)


def test_1_a_move_needs_at_least_its_size():
    full, roomy = (unit_network([1, room], [A], [B]) for room in (0, 2))
    assert free_space(full, full.source, B) <= 1  # "at most d" allows this Move,
    assert not within_capacity(full, full.target)  # which overflows,
    assert not can_move(full, full.source, 0, B)
    assert free_space(roomy, roomy.source, B) > 1  # and forbids this one
    assert can_move(roomy, roomy.source, 0, B)


def test_2_the_order_is_the_transitive_closure():
    chain = Graph(3, [A, B], [B, C])
    assert (A, C) not in arcs(chain)
    assert is_above(chain, frozenset({A}), frozenset({C}))


def free_minimal_components(network):
    return [theorems.has_free_space(network, c) for c in minimal_components(network)]


def test_3_some_minimal_component_is_too_weak():
    network = unit_network([1, 1, 1, 1], [A, B, C], [B, A, D])
    assert any(free_minimal_components(network))
    assert shortest_plan(network) is None
    assert not theorems.condition_b_prime(network)


def test_3_every_minimal_component_is_too_strong():
    network = unit_network([1, 1, 0], [A], [B])
    assert not all(free_minimal_components(network))
    assert shortest_plan(network) is not None
    assert theorems.condition_b_prime(network)


def test_4_theorem_1_needs_enough_moves():
    network = replace(unit_network([2, 2], [A, A], [B, B]), max_moves=1)
    assert theorems.condition_a(network) and theorems.condition_b(network)
    assert shortest_plan(network) is None
    assert not theorems.theorem_1(network)


def test_5_the_quadratic_method_must_stay_inside_the_component():
    network = unit_network([2, 1, 1], [A, B, C], [B, A, A])
    assert minimal_components(network) == {frozenset({A, B})}
    assert can_move(network, network.source, 2, A)
    assert shortest_plan(network) is not None
    assert shortest_plan(replace(network, source=[A, B, A])) is None


def test_6_a_moved_item_still_takes_space():
    network = unit_network([2, 1], [A, A], [B, B])
    move(place := list(network.source), 0, B)
    assert not can_move(network, place, 1, B)
    removed = unit_network([2, 1], [A], [B])
    assert can_move(removed, removed.source, 0, B)


def test_7_case_three_is_long_but_rotates_each_edge_once():
    ring = unit_network([1, 2, 1, 1, 1, 1], [0, 1, 2, 3, 4, 5], [1, 2, 3, 4, 5, 0])
    rotated = [step.edge for step in checked_steps(new_run(ring)) if step.case == ROTATE]
    assert rotated == [5, 4, 3, 2, 1]


def test_7_vertices_cost_time_too():
    steps = checked_steps(new_run(unit_network([0] * 9, [], [])))
    assert sum(step.case == NEXT_SEARCH for step in steps) == 9
