"""Numbers become ids, and what the planner did becomes sentences."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from reallocation_spec.certificates import Deadlock, OverfullTarget, Search, TooFewMoves

from ..answer import Answer, Certificate, Moves
from ..data.columns import pick
from ..data.names import listing
from ..instance import Instance
from .job import Job
from .outcome import Outcome, Refutation, Steps, Undecided
from .remedies import Remedy

MOST_GROUPS = 4


def named(instance: Instance, outcome: Outcome, job: Job) -> Answer:
    result = outcome.result
    if isinstance(result, Steps):
        answer = Answer("feasible", _moves(instance, result, parks=outcome.parkings > 0))
    elif isinstance(result, Undecided):
        answer = Answer("unknown", reason=result.reason)
    else:
        answer = Answer("infeasible", certificate=_certificate(instance, result))
    guarantee = _guarantee(outcome, job) + (f"; {_contracts(job)}" if job.checked else "")
    return replace(answer, method=outcome.method, guarantee=guarantee)


def suggestion(instance: Instance, remedy: Remedy) -> str:
    items, warehouses = instance.item_ids, instance.warehouse_ids
    changes = []
    if remedy.capacity:
        raised = (f"{warehouses[v]} to {amount}" for v, amount in remedy.capacity.items())
        changes.append(f"raise the capacity of {listing(raised)}")
    if remedy.groups:
        changes.append(_places(warehouses, remedy))
    if remedy.parking:
        parked = (f"{items[edge]} park in {warehouses[v]}" for edge, v in remedy.parking)
        changes.append(f"let {listing(parked)}")
    if remedy.max_moves is not None:
        changes.append(f"raise max_moves to {remedy.max_moves}")
    return ", and ".join(changes)


def _places(warehouses: Sequence[str], remedy: Remedy) -> str:
    size, groups = remedy.place_size, remedy.groups
    place = "one more place" if size == 1 else f"one more place ({size} more capacity)"
    shown = [f"any of {listing(pick(warehouses, group))}" for group in groups[:MOST_GROUPS]]
    if len(groups) == 1:
        return f"{place} in {shown[0]}"
    more = [f"and {len(groups) - len(shown):,} more"] if len(groups) > len(shown) else []
    return f"{place} in each of {len(groups):,} full groups ({'; '.join(shown + more)})"


def _moves(instance: Instance, steps: Steps, *, parks: bool) -> Moves:
    source, names = instance.network.source, instance.warehouse_ids
    origins = pick(names, _origins(source, steps) if parks else pick(source, steps.edges))
    return Moves(pick(instance.item_ids, steps.edges), origins, pick(names, steps.places))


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


def _guarantee(outcome: Outcome, job: Job) -> str:
    result = outcome.result
    if isinstance(result, Undecided):
        return "none: a plan may or may not exist"
    if isinstance(result, Search):
        return "a complete search found no plan; there is no short certificate to check"
    if not isinstance(result, Steps):
        return "no plan exists, and the certificate passed the checker"
    if outcome.fewest >= outcome.parkings:
        return "the plan passed the checker, and no plan is shorter"
    least = len(result) - outcome.parkings + outcome.fewest
    return (
        f"the plan passed the checker, but it may not be the shortest: any plan has at least "
        f"{least:,} moves, and {job.why_unfinished()}"
    )


def _contracts(job: Job) -> str:
    if not job.checked_runs:
        return "the kernel did not run, so none of its contracts was evaluated"
    if all(job.checked_runs):
        return "the kernel's contracts and its whole invariant held at every step"
    return (
        "the kernel's contracts held at every step, and the linear-time clauses of its invariant "
        "at intervals"
    )
