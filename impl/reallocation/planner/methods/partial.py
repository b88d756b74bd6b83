"""Where there is no whole plan: one that delivers many items, while the others stay put."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from random import Random

from reallocation_spec.network import Plan

from ...data.columns import pick
from .decision import decide
from .job import Job, OutOfTimeError
from .outcome import Steps
from .problem import Problem, Slot, fits, give, room_left, take
from .reduction import overfull_targets
from .search import greedy
from .search.efforts import BRIEF, guesses
from .search.peeling import greatest
from .search.pieces import connected, cut
from .search.places import Sizes
from .search.waiting import WaitingList

DOING = "looking for the items that can be delivered"

MOST_TRIES = 8
"""Of seeds, and for each seed, of leaving more items out."""


def most_delivered(problem: Problem, job: Job) -> Plan:
    """Find a plan that delivers many items, within `max_moves`."""
    weight = list(map(Sizes(problem).weight, problem.needs))
    best = _topped_up(problem, (), weight, job)
    with suppress(OutOfTimeError):
        for plan in _candidates(problem, weight, job):
            best = max(best, _topped_up(problem, plan, weight, job), key=_worth)
    return best


def only(problem: Problem, edges: Sequence[int]) -> Problem:
    """Make the problem of these edges, with no limit on moves, while all others stay put."""
    others = sorted(set(problem.edges).difference(edges))
    capacity = room_left(
        problem.capacity, pick(problem.source, others), pick(problem.needs, others)
    )
    source, target = pick(problem.source, edges), pick(problem.target, edges)
    needs, via = pick(problem.needs, edges), pick(problem.via, edges)
    return Problem(problem.vertex_count, source, target, capacity, needs, via, problem.legal_start)


def _worth(plan: Plan) -> tuple[int, int]:
    return len({edge for edge, _ in plan}), -len(plan)


def _candidates(problem: Problem, weight: Sequence[float], job: Job) -> Iterator[Plan]:
    """Give plans, also of direct moves only: parking may use up `max_moves`, or clog the way."""
    variants = [problem, problem.without_via()] if any(problem.via) else [problem]
    for seed in range(min(MOST_TRIES, guesses(problem, 1))):
        for variant in variants:
            job.tick(DOING, grace=seed == 0)
            yield _for_the_rest(variant, weight, seed, job)


def _for_the_rest(problem: Problem, weight: Sequence[float], seed: int, job: Job) -> Plan:
    """Leave out the items that are stuck, and those that this shuts out, until a plan is found."""
    random, edges = Random(seed).random, list(problem.edges)
    rank = [each * (1 + seed * random()) for each in weight]
    for _ in range(MOST_TRIES):
        job.tick(DOING, grace=True)
        edges = _fitting_at_the_end(problem, edges, rank, job)
        rest = only(problem, edges)
        result = decide(rest, job, BRIEF).result
        if isinstance(result, Steps):
            return [(edges[edge], there) for edge, there in result]
        stuck = set(greatest(rest, job)) or _missed(rest, seed, job)
        edges = [edge for index, edge in enumerate(edges) if index not in stuck]
    return ()


def _missed(problem: Problem, seed: int, job: Job) -> set[int]:
    """Find the edges that a sweep leaves, less the components that a search can plan alone."""
    missed, planned = greedy.undelivered(problem, seed, job), set[int]()
    for edges in connected(problem, problem.edges):
        is_worth_asking = len(edges) < len(problem.source) and not missed.isdisjoint(edges)
        if is_worth_asking and job.has_time(DOING):
            result = decide(cut(problem, edges).problem, job, BRIEF).result
            planned.update(edges if isinstance(result, Steps) else ())
    return missed - planned or missed


def _fitting_at_the_end(
    problem: Problem, edges: Sequence[int], rank: Sequence[float], job: Job
) -> list[int]:
    """Keep arrivals out of each overfull target: first those that fit at home, and large ones."""
    rest, kept = only(problem, edges), set(edges)
    final, overfull = rest.room_with(rest.target), list(overfull_targets(rest))
    arriving: defaultdict[Slot, list[int]] = defaultdict(list)
    for edge in sorted(edges, key=rank.__getitem__) if overfull else ():
        for resource, _ in problem.needs[edge]:
            arriving[resource, problem.target[edge]].append(edge)
    while overfull:
        job.step(DOING)
        resource, vertex = slot = overfull[-1]
        if final[resource][vertex] >= 0 or not (arrivals := arriving[slot]):
            overfull.pop()
            continue
        at_home = (
            e for e in arrivals[:-MOST_TRIES:-1] if fits(final, problem.needs[e], problem.source[e])
        )
        edge = next(at_home, arrivals[-1])
        del arrivals[arrivals.index(edge, -MOST_TRIES)]
        if edge in kept:
            kept.remove(edge)
            give(final, needs := problem.needs[edge], vertex)
            take(final, needs, home := problem.source[edge])
            overfull += [(resource, home) for resource, _ in needs]
    return sorted(kept)


def _topped_up(problem: Problem, plan: Plan, weight: Sequence[float], job: Job) -> Plan:
    """Keep as much of the plan as `max_moves` allows, and add whatever fits, smallest first."""
    most = len(plan) + len(problem.source) if problem.max_moves is None else problem.max_moves
    moves = list(_none_parked(problem, plan[:most]))
    place = list(problem.source)
    for edge, there in moves:
        place[edge] = there
    free = problem.room_with(place)
    blocked = WaitingList(free)
    untried = [edge for edge in problem.edges if place[edge] == problem.source[edge]]
    untried.sort(key=weight.__getitem__, reverse=True)
    while untried and len(moves) < most:
        edge = untried.pop()
        if not blocked.must_wait(edge, needs := problem.needs[edge], there := problem.target[edge]):
            moves.append((edge, there))
            take(free, needs, there)
            give(free, needs, place[edge])
        if job.has_time(DOING, grace=True):  # one at a time, since the first may take all the room
            untried += blocked.woken(needs, there, 1) + blocked.woken(needs, place[edge], 1)
    return moves


def _none_parked(problem: Problem, plan: Plan) -> Plan:
    """Give the longest beginning of the plan that delivers every item that it moves."""
    parked, length = set[int](), 0
    for done, (edge, there) in enumerate(plan, 1):
        parked.add(edge)
        if there == problem.target[edge]:
            parked.remove(edge)
        if not parked:
            length = done
    return plan[:length]
