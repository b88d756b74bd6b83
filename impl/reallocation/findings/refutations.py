"""Why no plan exists, for people."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from reallocation_spec.certificates import Deadlock, OverfullTarget, Search, TooFewMoves

from ..data.certificates import CertificateOf
from ..data.loads import excesses
from ..data.model import Model
from ..data.phrases import Wording
from ..data.text.quoting import counted, listing

_MOST_LISTED = 20


class Finding(NamedTuple):
    """Why there is no plan: a paragraph of `lines`, with the first of `total` things `listed`."""

    lines: Sequence[str]
    listed: Sequence[str] = ()
    total: int = 0


def described(certificate: CertificateOf[str], model: Model | None = None) -> Finding:
    """Describe a certificate. With the instance of which it holds, there is more to say."""
    if isinstance(certificate, OverfullTarget):
        plain = [f"what must end up in {certificate.warehouse} does not fit there."]
        return Finding(list(_overfull(model, certificate.warehouse)) if model else plain)
    if isinstance(certificate, Deadlock):
        return _of_items(_deadlock(len(certificate.items)), certificate.items, model)
    if isinstance(certificate, TooFewMoves):
        return _too_few_moves(certificate, model.cluster.max_moves if model else None)
    return _of_items(_search(certificate), certificate.items or (), model)


def _overfull(model: Model, warehouse: str) -> Iterator[str]:
    cluster, words, vertex = model.cluster, Wording(model), model.warehouse_ids.index(warehouse)
    edges = [edge for edge in cluster.edges if cluster.target[edge] == vertex]
    wanted = {r for e in edges if cluster.source[e] != vertex for r, _ in cluster.needs[e]}
    found = excesses(cluster, model.groups, cluster.target)
    resource, _, load, meeting = next(
        e for e in found if e.vertex == vertex and e.resource in wanted
    )
    if words.is_group(resource):
        names = listing(model.item_ids[edge] for edge in meeting)
        yield f"{warehouse} would end with {names}, which must be kept apart."
    else:
        total = f"{words.of(resource, 'load')} {words.amount(resource, load)}"
        capacity = words.capacity(resource, vertex)
        yield f"{warehouse} would end with {total}, and its capacity is {capacity}."
    yield f"Whatever the order, it must hold {listing(model.item_ids[edge] for edge in edges)}."


def _deadlock(count: int) -> list[str]:
    last = "even after every other moving item has left."
    if count == 1:
        return ["a deadlock. This item fits nowhere that it may go,", last]
    first = f"a deadlock. None of these {count:,} items can move first:"
    return [first, "while they wait, none fits anywhere that it may go,", last]


def _search(search: Search[str]) -> list[str]:
    first = f"a complete search by {search.solver} found no plan."
    if search.items is None or search.placements is None:
        return [first, "There is nothing short to check: the verdict rests on that search."]
    items, reach = counted(len(search.items), "item"), counted(len(search.placements), "placement")
    return [
        first,
        f"The trouble is {items}. Even with every other moving item gone,",
        f"they can reach only {reach}, and none has them all at their targets:",
    ]


def _of_items(lines: list[str], items: Sequence[str], model: Model | None) -> Finding:
    shown = items[:_MOST_LISTED]
    if model:
        edges = (edge for edge, name in enumerate(model.item_ids) if name in shown)
        shown = [_journey(Wording(model), edge) for edge in edges]
    return Finding(lines, shown, len(items))


def _journey(words: Wording, edge: int) -> str:
    """Say where an item must go and what it needs: `x: A -> B (size 2; apart from y)`."""
    cluster, needs = words.cluster, words.needs(edge)
    groups = [r for r, _ in cluster.needs[edge] if words.is_group(r)]
    others = dict.fromkeys(e for group in groups for e in words.members(group) if e != edge)
    apart = f"apart from {listing((words.item_ids[e] for e in others), most=3)}" if others else ""
    about = "; ".join(filter(None, [needs if needs != "size 1" else "", apart]))
    here, there = (words.warehouse_ids[end[edge]] for end in (cluster.source, cluster.target))
    return f"{words.item_ids[edge]}: {here} -> {there}" + (f" ({about})" if about else "")


def _too_few_moves(certificate: TooFewMoves[str], limit: int | None) -> Finding:
    needed, deadlocks, searches = certificate.needed, certificate.deadlocks, certificate.searches
    beyond = "which is more than the limit" if limit is None else f"and the limit is {limit:,}"
    parkings = len(deadlocks) + sum(each.parkings for each in searches)
    moving = f"{counted(needed - parkings, 'item')} must move"
    if searches:
        moving += ", and in each of these groups some must park on their way:"
    else:
        moving += ", and in each of these deadlocks one must move twice:" if deadlocks else "."
    groups = list(map(listing, deadlocks[:_MOST_LISTED]))
    groups += [
        f"{listing(s.items)} ({counted(s.parkings, 'parking')})" for s in searches[:_MOST_LISTED]
    ]
    lines = [f"it takes at least {counted(needed, 'move')}, {beyond}.", moving]
    return Finding(lines, groups[:_MOST_LISTED], len(deadlocks) + len(searches))
