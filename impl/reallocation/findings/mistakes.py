"""A fault that the checker found, in the user's names and units."""

from collections.abc import Sequence
from dataclasses import replace

from reallocation_core.checker.api import Fault

from ..data.amounts import Number
from ..data.ids import all_normal
from ..data.model import Model
from ..data.moves import Moves
from ..data.phrases import Wording
from ..data.text.quoting import near_match, quoted
from .report import Audit

UNKNOWN = -1
"""The number of a name that the instance lacks. The checker refuses it in its turn."""

_FAULTS = {
    "not_allowed": "{item} may not go to {warehouse}: an item goes to its target, to a warehouse "
    "in its `via` or back to its start, and at its target it stays",
    "delivered": "{item} is already at its target, {warehouse}",
    "crowded": "moving {item} makes {amount} moves of one round that {do}, and the limit for "
    "one {kind} is {most}",
    "round_too_large": "the round has more than the {most} moves that may run together",
    "too_long": "the plan has more than the {limit} moves that max_moves allows",
    "undelivered": "the plan ends with {item} in {warehouse}, which is not its target",
    "fits": "no item bound for {warehouse} needs anything of which it would end with too much",
    "empty": "a {group} must list at least one item",
    "stays_put": "{item} stays put, so it is in no {group}",
    "repeated": "{item} is listed twice",
    "can_move": "this is no deadlock: {item} fits in {warehouse} once the unlisted items have gone",
    "miscounted": "`needed` must be {amount}: one for each moving item and each listed {counted}",
    "within_limit": "the certificate shows a need for {amount} moves, and max_moves is {limit}",
    "no_start": "the placements lack the start, with `parked` 0",
    "has_goal": "placement {placement} has every listed item at its target",
    "not_closed": "in placement {placement}, {item} can go to {warehouse}, and the result is not "
    "listed with `parked` at most {amount}",
}
_COUNTED_MOVES = {
    "per_warehouse": "enter or leave {}",
    "per_source": "leave {}",
    "per_target": "enter {}",
    "per_group": "are of {}",
}
_IN_FLIGHT = ". Until a round ends, what leaves in it still takes room"


def unknown(noun: str, name: str, ids: Sequence[str]) -> Audit:
    hint = near_match(name, all_normal(ids))
    return Audit("wrong", f"the instance has no {noun} {quoted(name)}{hint}")


def of_plan(model: Model, fault: Fault, moves: Moves, numbers: Sequence[Sequence[int]]) -> Audit:
    """Word a plan's fault. `numbers` are the items, sources and targets of its moves."""
    if fault.step is None:
        return in_words(model, fault)
    at, (edges, sources, places) = fault.step - 1, numbers
    move = moves[at]
    if edges[at] == UNKNOWN:
        audit = unknown("item", move.item, model.item_ids)
    elif UNKNOWN in (sources[at], places[at]):
        name = move.source if sources[at] == UNKNOWN else move.target
        audit = unknown("warehouse", name, model.warehouse_ids)
    else:
        audit = _of_move(model, fault, moves, edges, places)
    when = f"step {fault.step}" if move.round is None else f"round {move.round}, step {fault.step}"
    return replace(audit, message=f"{when}: {audit.message}", step=fault.step, round=move.round)


def _of_move(
    model: Model, fault: Fault, moves: Moves, edges: Sequence[int], places: Sequence[int]
) -> Audit:
    at, words = (fault.step or 0) - 1, Wording(model)
    begin = moves.rounds.index(moves.rounds[at]) if moves.rounds else at
    edge, vertex, item = edges[at], fault.vertex or 0, quoted(model.item_ids[edges[at]])
    if edge in edges[begin:at]:
        return Audit("wrong", f"{item} moves twice in one round")
    if fault.kind == "misplaced":
        actual, stated = quoted(model.warehouse_ids[vertex]), quoted(moves[at].source)
        return Audit("wrong", f"{item} is in {actual}, not in {stated}")
    if fault.kind != "overflow" or fault.resource is None:
        return in_words(model, fault)
    place = dict(enumerate(model.cluster.source)) | dict(zip(edges[:begin], places, strict=False))
    end = begin + moves.rounds.count(moves.rounds[at]) if moves.rounds else at + 1
    leaving = {e for e in edges[begin:end] if e != edge and place.get(e) == vertex}
    warehouse = model.warehouse_ids[vertex]
    if not words.is_group(fault.resource):
        audit = _of_load(words, f"moving {item} overflows {quoted(warehouse)}", fault)
        return replace(audit, message=audit.message + _IN_FLIGHT) if leaving else audit
    arrived = {edges[move] for move in range(begin, at) if places[move] == vertex}
    other = next(e for e in words.members(fault.resource) if e in arrived or place[e] == vertex)
    message = (
        f"moving {item} to {quoted(warehouse)} puts it with {quoted(model.item_ids[other])}, "
        f"and the two must be kept apart{_IN_FLIGHT if other in leaving else ''}"
    )
    pair = model.item_ids[edge], model.item_ids[other]
    return Audit("wrong", message, warehouse=warehouse, items=pair)


def _of_load(words: Wording, opening: str, fault: Fault) -> Audit:
    resource, vertex = fault.resource or 0, fault.vertex or 0
    load, capacity = fault.amount or 0, words.cluster.capacity[resource][vertex]
    message = (
        f"{opening}: {words.of(resource, 'load')} {words.amount(resource, load)}, "
        f"capacity {words.capacity(resource, vertex)}"
    )
    number = words.resources[resource].number
    return Audit(
        "wrong",
        message,
        warehouse=words.warehouse_ids[vertex],
        load=_if_whole(number(load)),
        capacity=None if words.is_unlimited(resource, vertex) else _if_whole(number(capacity)),
        resource=words.name(resource),
    )


def _if_whole(number: Number) -> int | None:
    return number if isinstance(number, int) else None


def in_words(model: Model, fault: Fault, *, has_searches: bool = False) -> Audit:
    """Word a fault that needs no look at the moves, such as that of a certificate."""
    cluster, words = model.cluster, Wording(model)
    warehouse = None if fault.vertex is None else model.warehouse_ids[fault.vertex]
    place = quoted(warehouse or "")
    is_simple = len(cluster.capacity) == 1 and not (model.groups or model.allow_overfull)
    if fault.kind == "fits" and is_simple:
        return _of_load(words, f"{place} does not end up overfull", fault)
    is_home = fault.edge is not None and fault.vertex == cluster.target[fault.edge]
    kind = "delivered" if is_home and fault.kind == "not_allowed" else fault.kind
    counter = words.group(fault.resource or 0) if fault.limit == "per_group" else place
    message = _FAULTS[kind].format(
        item=None if fault.edge is None else quoted(model.item_ids[fault.edge]),
        warehouse=place,
        amount=fault.amount,
        limit="not set" if cluster.max_moves is None else cluster.max_moves,
        most=fault.limit and getattr(cluster.parallel, fault.limit),
        do=_COUNTED_MOVES.get(fault.limit or "", "").format(counter),
        kind="group" if fault.limit == "per_group" else "warehouse",
        group="search" if has_searches else "deadlock",
        counted="deadlock and parking" if has_searches else "deadlock",
        placement=(fault.placement or 0) + 1,
    )
    where = "" if fault.search is None else f"search {fault.search + 1}: "
    return Audit("wrong", where + message, warehouse=warehouse if kind == "crowded" else None)
