"""A serial plan may park every item in one place, in turn. In rounds, more places are quicker."""

from collections import Counter, deque
from collections.abc import Iterator

from reallocation_spec.network import ANYWHERE, Plan

from ..problem import Problem, Room, fits, give, take

MOST_TRIES = 16


def spread(problem: Problem, plan: Plan) -> Plan:
    """Move each parking of the plan to a place that has been used less, if there is one.

    It uses only room that is spare even if nothing ever leaves, so the plan stays legal.
    """
    spare, moves = problem.room_with(problem.source), Counter(edge for edge, _ in plan)
    for edge, there in plan:
        take(spare, problem.needs[edge], there)
    everywhere = frozenset(problem.vertices)
    places: dict[frozenset[int], deque[int]] = {}
    uses, borrowed, result = Counter[int](), dict[int, int](), []
    for edge, there in plan:
        needs, via = problem.needs[edge], problem.via[edge]
        via = everywhere if ANYWHERE in via else via
        if edge in borrowed:
            give(spare, needs, borrowed.pop(edge))
        elif moves[edge] == 2 and there != problem.target[edge]:
            if via not in places:
                some = needs[:MOST_TRIES]  # all of them might cost resources times warehouses
                places[via] = deque(v for v in sorted(via) if fits(spare, some, v))
            others = _in_turn(problem, edge, places[via], spare)
            if (other := next((v for v in others if uses[v] < uses[there]), None)) is not None:
                borrowed[edge] = there = other
                take(spare, needs, there)
            uses[there] += 1
        result.append((edge, there))
    return result


def _in_turn(problem: Problem, edge: int, places: deque[int], spare: Room) -> Iterator[int]:
    """Give those of the next few places in which the edge may park."""
    for _ in range(min(len(places), MOST_TRIES)):
        places.rotate(-1)
        is_end = places[-1] in (problem.source[edge], problem.target[edge])
        if not is_end and fits(spare, problem.needs[edge], places[-1]):
            yield places[-1]
