"""Numbers become ids."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from reallocation_spec.certificates import Deadlock, OverfullTarget, TooFewMoves

from ..answer import Answer, Certificate, Moves, Planned
from ..data.columns import Picked, pick, pick_numbers
from ..instance import Instance
from .guarantee import guarantee
from .job import Job
from .outcome import Outcome, Refutation, Steps, Undecided


def named(instance: Instance, outcome: Outcome, job: Job) -> Planned:
    result = outcome.result
    answer: Planned
    if isinstance(result, Steps):
        answer = Answer("feasible", _moves(instance, result, parks=outcome.parkings > 0))
    elif isinstance(result, Undecided):
        answer = Answer("unknown", reason=result.reason)
    else:
        answer = Answer("infeasible", certificate=_certificate(instance, result))
    promise = guarantee(outcome, job)
    return replace(
        answer, method=outcome.method, guarantee=promise, fewest_rounds=outcome.fewest_rounds
    )


def _moves(instance: Instance, steps: Steps, *, parks: bool) -> Moves:
    source, names = instance.cluster.source, instance.warehouse_ids
    origins = tuple(_origins(source, steps)) if parks else pick_numbers(source, steps.edges)
    items = Picked(instance.item_ids, steps.edges)
    return Moves(items, Picked(names, origins), Picked(names, steps.places), steps.rounds)


def _origins(source: Iterable[int], steps: Steps) -> Iterator[int]:
    place = list(source)
    for edge, there in steps:
        yield place[edge]
        place[edge] = there


def _certificate(instance: Instance, refutation: Refutation) -> Certificate:
    items = instance.item_ids
    if isinstance(refutation, OverfullTarget):
        return OverfullTarget(instance.warehouse_ids[refutation.warehouse])
    if isinstance(refutation, Deadlock):
        return Deadlock(pick(items, refutation.items))
    if isinstance(refutation, TooFewMoves):
        return TooFewMoves(refutation.needed, tuple(pick(items, g) for g in refutation.deadlocks))
    return refutation
