import sys
from itertools import count

import pytest

from reallocation.planner.methods import job, solution


@pytest.fixture(scope="module", params=["first", pytest.param("rest", marks=pytest.mark.long)])
def some(request):
    """Run a test twice: on the first fifth of its seeds and, as a long test, on the rest."""

    def of(seeds):
        fifth = len(seeds) // 5
        return seeds[:fifth] if request.param == "first" else seeds[fifth:]

    return of


@pytest.fixture
def rare(request):
    """Give cases that the long run must reach, though the first fifth of its seeds may not."""
    return lambda *cases: cases if request.node.get_closest_marker("long") else ()


@pytest.fixture
def clock(monkeypatch):
    """Each look at the clock takes a millisecond, so that no test depends on the machine."""
    ticks = count()
    monkeypatch.setattr(job, "monotonic", lambda: next(ticks) / 1000)


@pytest.fixture
def no_suggestions(monkeypatch):
    """Looking for them takes most of the time on instances that have no plan."""
    monkeypatch.setattr(solution, "remedies", lambda *_, **__: ())


@pytest.fixture
def no_or_tools(monkeypatch):
    monkeypatch.delitem(sys.modules, "reallocation.planner.methods.search.cp_sat", raising=False)
    monkeypatch.setitem(sys.modules, "ortools.sat.python", None)
