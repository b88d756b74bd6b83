"""A wrong planner gets no wrong answer past the checker, and cannot change the user's instance."""

from contextlib import suppress
from dataclasses import replace

import pytest

from reallocation import ContractError, Instance, Item, check, dumps, plan
from reallocation.planner.methods import solution
from reallocation.planner.methods.decision import decide
from reallocation.planner.methods.outcome import Outcome, Steps


def miscounts_its_parkings(problem, job):
    return replace(decide(problem, job), parkings=0)


def writes_into_its_problem(problem, job):
    """Take `source` for scratch space, and then find that nothing has to move."""
    with suppress(TypeError):  # it may be handed something that cannot be written to
        for edge in problem.edges:
            problem.source[edge] = problem.target[edge]
    return Outcome(Steps.of([]), "a mock")


@pytest.mark.parametrize("planner", [miscounts_its_parkings, writes_into_its_problem])
def test_the_answer_is_right_or_the_fault_is_raised(planner, monkeypatch):
    items = [Item("x", "A", "B", via=("C",)), Item("y", "B", "A")]
    instance, untouched = (Instance(dict.fromkeys("ABC", 1), items) for _ in range(2))
    calls = []
    monkeypatch.setattr(solution, "decide", lambda *given: calls.append(1) or planner(*given))
    with suppress(ContractError):
        answer = plan(instance)
        assert answer.feasible and check(untouched, answer)
    assert calls and dumps(instance) == dumps(untouched)
