"""The verdict on growth, from made-up timings, and the shapes that are timed."""

from itertools import chain, repeat

import pytest

from reallocation.conformance.growth import MOST_ITEMS, measure
from reallocation.conformance.large import SHAPES
from reallocation_core.precondition import precondition
from reallocation_spec.theorems import theorem_1


def program(start_up=0.03, each=4e-6, square=0.0, slowed=(), calls=None):
    """A program's timings. `slowed` are factors on its first runs of the largest size."""
    factors = chain(slowed, repeat(1))

    def run(items, enough):
        seconds = start_up + each * items + square * items**2
        seconds *= next(factors) if items == MOST_ITEMS else 1
        if calls is not None:
            calls.append(items)
        return seconds if enough is None else min(seconds, enough)

    return run


@pytest.mark.parametrize("start_up", [0.001, 0.05, 3])
@pytest.mark.parametrize("each", [1e-7, 4e-6, 1e-4])
def test_a_linear_program_is_linear_and_runs_the_largest_size_once(start_up, each):
    calls = []
    growth = measure(program(start_up, each, calls=calls))
    assert (growth.verdict, growth.items, calls.count(MOST_ITEMS)) == ("linear", MOST_ITEMS, 1)
    assert growth.seconds == pytest.approx(each * MOST_ITEMS, rel=0.001)


@pytest.mark.parametrize(("square", "items"), [(1e-6, 2_000), (1e-8, 20_000), (2e-10, 200_000)])
def test_a_quadratic_program_is_stopped_early_and_blamed_after_three_tries(square, items):
    calls = []
    growth = measure(program(square=square, calls=calls))
    assert (growth.verdict, growth.stopped) == ("more than linear", True)
    assert (growth.items, max(calls), calls.count(items)) == (items, items, 3)


def test_start_up_does_not_hide_a_square():
    assert measure(program(start_up=1, square=5e-10)).verdict == "more than linear"


def test_a_busy_moment_is_measured_again():
    assert measure(program(slowed=[9, 2.5])).verdict == "linear"


def test_a_doubt_is_settled_on_a_larger_size():
    growth = measure(program(square=4e-11))
    assert (growth.verdict, growth.items > MOST_ITEMS) == ("more than linear", True)
    assert measure(program(slowed=[2.5] * 3)).verdict == "linear"


def test_an_early_doubt_is_settled_before_a_size_that_would_take_long():
    growth = measure(program(square=1.5e-7))
    assert (growth.verdict, growth.items) == ("more than linear", 5_000)


def test_growth_between_the_limits_stays_in_doubt():
    assert measure(lambda items, _: 1e-7 * items**1.4).verdict == "in doubt"


@pytest.mark.parametrize("timed_up_to", [0, 100, 20_000])
def test_a_run_that_cannot_be_timed_is_in_doubt(timed_up_to):
    growth = measure(lambda items, _: 0.1 if items <= timed_up_to else None)
    assert (growth.verdict, growth.seconds) == ("in doubt", None)


@pytest.mark.parametrize("shape", SHAPES, ids=lambda shape: shape.name)
def test_a_shape_has_its_size_and_its_verdict(shape):
    for items in (6, 7, 8, 31, 100):
        network = shape.network(items)
        assert items - 2 <= len(network.source) <= items
        assert precondition(network)
        assert theorem_1(network) == (shape.name != "deadlock")
