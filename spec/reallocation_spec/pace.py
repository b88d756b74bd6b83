"""Carrying out a plan: when each of its moves may start. This is ours.

Rounds wait for their slowest move. Starting whatever fits is faster, and can deadlock. The rule
`may_start` does neither. A step is the number of a move in the plan, from 0.
"""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from .clusters import Cluster, Round, is_safe, within_parallel
from .network import move

Plan = Sequence[tuple[int, int]]
"""All the moves in order, each an edge and the vertex it goes to."""

Stage = Literal["waiting", "in flight", "finished"]
"""A move that has failed is waiting again."""


class State(NamedTuple):
    """An item in flight keeps its old `place` until its move has finished."""

    place: tuple[int, ...]
    stages: tuple[Stage, ...]


def in_flight(plan: Plan, now: State) -> Round:
    return [each for each, stage in zip(plan, now.stages, strict=True) if stage == "in flight"]


def item_is_ready(plan: Plan, now: State, step: int) -> bool:
    """1. The item's earlier moves have finished."""
    return all(now.stages[s] == "finished" for s in range(step) if plan[s][0] == plan[step][0])


def is_next_in_line(plan: Plan, now: State, step: int) -> bool:
    """2. Every earlier move into the same warehouse is in flight or has finished."""
    return all(now.stages[s] != "waiting" for s in range(step) if plan[s][1] == plan[step][1])


def fits_in(cluster: Cluster, plan: Plan, now: State, step: int) -> bool:
    """3. It and the moves in flight are a safe round, within the limits."""
    moves = [plan[step], *in_flight(plan, now)]
    return is_safe(cluster, now.place, moves) and within_parallel(cluster, now.place, moves)


def may_start(cluster: Cluster, plan: Plan, now: State, step: int) -> bool:
    """The rule, for a move that is waiting."""
    return (
        item_is_ready(plan, now, step)
        and is_next_in_line(plan, now, step)
        and fits_in(cluster, plan, now, step)
    )


def at_first(cluster: Cluster, plan: Plan) -> State:
    return State(tuple(cluster.source), tuple("waiting" for _ in plan))


def with_stage(plan: Plan, now: State, step: int, new: Stage) -> State:
    """The state after a move starts ("in flight"), finishes ("finished") or fails ("waiting")."""
    place = list(now.place)
    if new == "finished":
        move(place, *plan[step])
    return State(tuple(place), (*now.stages[:step], new, *now.stages[step + 1 :]))
