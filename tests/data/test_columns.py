"""Each shortcut through `passes` gives what the plain form gives, compiled or not."""

import pickle

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from reallocation.data import columns, passes
from reallocation.data.columns import Numbers, Picked

names = st.lists(st.text("abé", max_size=2), max_size=12)
rows = st.lists(st.integers(0, 4), max_size=12)


@pytest.fixture(autouse=True, scope="module", params=[False, True], ids=["plain", "shortcut"])
def either_form(request):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(columns, "COMPILED", request.param)
        yield


class Colliding(str):
    def __hash__(self):
        return 7


@given(names)
@example([Colliding("a"), Colliding("b")])
def test_distinct(column):
    assert columns.are_distinct(column) == (len(set(column)) == len(column))


@given(names, names.map(set).map(sorted))
@example([Colliding("b")], [Colliding("a")])
@example([Colliding("b")], [Colliding("a"), Colliding("b")])
def test_rows_of(column, known):
    if set(column) <= set(known):
        assert columns.rows_of(column, known) == [known.index(name) for name in column]
    else:
        with pytest.raises(KeyError):
            columns.rows_of(column, known)


def test_the_shortcut_is_taken_on_ordinary_names():
    known = [f"host{n}" for n in range(5000)]
    assert passes.surely_distinct(known)
    assert list(passes.rows_of(known[::-1], known)) == list(range(5000))[::-1]


@pytest.mark.parametrize("odd", ["", "four", "é", 7, None])
def test_plain_ids(odd):
    assert passes.are_plain_ids(["abc"], 3) and not passes.are_plain_ids(["abc", odd], 3)


@given(rows, rows, st.integers(0, 10**30))
def test_passes_over_numbers(left, right, size):
    assert columns.free_space([9] * 5, left, size) == [9 - size * left.count(v) for v in range(5)]
    assert columns.pick_numbers([4, 3, 2, 1, 0], left) == [4 - row for row in left]
    left, right = left[: len(right)], right[: len(left)]
    assert columns.any_equal(left, right) == any(a == b for a, b in zip(left, right, strict=True))


def test_picked():
    picked = Picked(("a", "b", "c"), Numbers.of([2, 0, 1] * 1500))
    assert list(picked) == ["c", "a", "b"] * 1500
    assert (picked[-1], list(picked[1:3]), len(picked)) == ("b", ["a", "b"], 4500)


def test_numbers_stand_in_for_a_tuple():
    numbers = Numbers.of([1, 2])
    assert {numbers, (1, 2), pickle.loads(pickle.dumps(numbers))} == {(1, 2)} and numbers != (2, 1)
