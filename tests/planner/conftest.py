import sys
from itertools import count

import pytest

from reallocation.planner.methods import job, solution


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
