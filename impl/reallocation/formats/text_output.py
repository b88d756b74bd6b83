"""An answer in words, for people."""

from collections.abc import Iterator

from reallocation_spec.certificates import Deadlock, OverfullTarget, TooFewMoves

from ..answer import Answer, Certificate, Moves
from ..data.names import counted, listing, printable
from ..instance import Instance

_MOST_LISTED = 20


def answer_text(instance: Instance, answer: Answer) -> Iterator[str]:
    """`answer` must be one that holds for `instance`."""
    return (printable(line) + "\n" for line in _lines(instance, answer))


def _lines(instance: Instance, answer: Answer) -> Iterator[str]:
    if answer.verdict == "feasible":
        yield from _plan(instance, Moves.of(answer.moves))
    elif answer.certificate is None:
        yield f"{answer.verdict.capitalize()}: {answer.reason or 'no reason was given'}"
    else:
        yield from _why_not(instance, answer.certificate)
    if answer.suggestions:
        yield from ("", "What would help:", *(f"  - {hint}" for hint in answer.suggestions))
    about = {"Method": answer.method, "Guarantee": answer.guarantee}
    if any(about.values()):
        yield from ("", *(f"{label}: {words}" for label, words in about.items() if words))


def _plan(instance: Instance, moves: Moves) -> Iterator[str]:
    if not moves:
        yield "Feasible: nothing needs to move."
        return
    yield f"Feasible: {counted(len(moves), 'move')}, one at a time, in this order."
    items, width = moves.columns[0], len(str(len(moves)))
    may_park = any(instance.network.via)
    last_step = {item: step for step, item in enumerate(items, start=1)} if may_park else {}
    for step, (item, here, there) in enumerate(zip(*moves.columns, strict=True), start=1):
        parked = " (for now)" if last_step.get(item, step) != step else ""
        yield f"  {step:>{width}}. {item}: {here} -> {there}{parked}"


def _why_not(instance: Instance, certificate: Certificate) -> Iterator[str]:
    if isinstance(certificate, OverfullTarget):
        yield from _overfull(instance, certificate.warehouse)
    elif isinstance(certificate, Deadlock):
        yield from _deadlock(instance, certificate.items)
    elif isinstance(certificate, TooFewMoves):
        yield from _too_few_moves(instance, certificate)
    else:
        yield f"Infeasible: a complete search by {certificate.solver} found no plan."
        yield "There is nothing short to check: the verdict rests on that search."


def _overfull(instance: Instance, warehouse: str) -> Iterator[str]:
    network, vertex = instance.network, instance.warehouse_ids.index(warehouse)
    edges = [edge for edge in network.edges if network.target[edge] == vertex]
    load, capacity = sum(network.size[edge] for edge in edges), network.capacity[vertex]
    yield f"Infeasible: {warehouse} would end with load {load}, and its capacity is {capacity}."
    yield f"Whatever the order, it must hold {listing(instance.item_ids[e] for e in edges)}."


def _deadlock(instance: Instance, items: tuple[str, ...]) -> Iterator[str]:
    if len(items) == 1:
        yield "Infeasible: a deadlock. This item fits nowhere that it may go,"
    else:
        yield f"Infeasible: a deadlock. None of these {len(items):,} items can move first:"
        yield "while they wait, none fits anywhere that it may go,"
    yield "even after every other moving item has left."
    listed = set(items[:_MOST_LISTED])
    for item in (instance.items[e] for e, name in enumerate(instance.item_ids) if name in listed):
        size = f" (size {item.size})" if item.size != 1 else ""
        yield f"  {item.id}: {item.source} -> {item.target}{size}"
    yield from _more(len(items))


def _too_few_moves(instance: Instance, certificate: TooFewMoves[str]) -> Iterator[str]:
    needed, groups = certificate.needed, certificate.deadlocks
    limit = f"the limit is {instance.max_moves:,}"
    yield f"Infeasible: it takes at least {counted(needed, 'move')}, and {limit}."
    moving = f"{counted(needed - len(groups), 'item')} must move"
    yield (
        f"{moving}, and in each of these deadlocks one must move twice:" if groups else f"{moving}."
    )
    yield from (f"  {listing(group)}" for group in groups[:_MOST_LISTED])
    yield from _more(len(groups))


def _more(count: int) -> Iterator[str]:
    if count > _MOST_LISTED:
        yield f"  ... and {count - _MOST_LISTED:,} more; --format json lists them all"
