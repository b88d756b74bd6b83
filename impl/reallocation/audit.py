"""`check`: hand an answer to the spec's checker, and put what it finds into words."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from reallocation_spec.certificates import Deadlock, OverfullTarget, Search, TooFewMoves
from reallocation_spec.checker import Fault, check_certificate, check_plan

from .answer import Answer, Moves
from .data.names import all_normal, counted, normal, printable, quoted
from .data.validation import near_match
from .instance import Instance


@dataclass(frozen=True)
class Audit:
    """A wrong plan has its first bad `step`, from 1; an overflow has the other three as well."""

    status: Literal["holds", "wrong", "unchecked"]
    message: str
    step: int | None = None
    warehouse: str | None = None
    load: int | None = None
    capacity: int | None = None

    def __bool__(self) -> bool:
        return self.status == "holds"


_FAULTS = {
    "not_allowed": "{item} may not go to {warehouse}: an item goes to its target, to a warehouse "
    "in its `via` or back to its start, and at its target it stays",
    "delivered": "{item} is already at its target, {warehouse}",
    "overflow": "moving {item} overflows {warehouse}: load {amount}, capacity {capacity}",
    "too_long": "the plan has more than the {limit} moves that max_moves allows",
    "undelivered": "the plan ends with {item} in {warehouse}, which is not its target",
    "fits": "{warehouse} does not end up overfull: load {amount}, capacity {capacity}",
    "empty": "a deadlock must list at least one item",
    "stays_put": "{item} stays put, so it is in no deadlock",
    "repeated": "{item} is listed twice",
    "can_move": "this is no deadlock: {item} fits in {warehouse} once the unlisted items have gone",
    "miscounted": "`needed` must be {amount}: one for each moving item and each listed deadlock",
    "within_limit": "the certificate shows a need for {amount} moves, and max_moves is {limit}",
}


class _MisnamedError(Exception):
    """The answer says something of an item or warehouse that the instance does not."""


class _Numbers(dict[str, int]):
    """The number of each id, in any normal form. Filled when first asked: many plans never do."""

    def __init__(self, noun: str, ids: Sequence[str]) -> None:
        self.noun, self.ids = noun, ids

    def __missing__(self, name: str) -> int:
        if not self:
            self.update(zip(all_normal(self.ids), range(len(self.ids)), strict=True))
        if normal(name) not in self:
            hint = near_match(name, self)
            raise _MisnamedError(f"the instance has no {self.noun} {quoted(name)}{hint}")
        return self[normal(name)]


def check(instance: Instance, answer: Answer) -> Audit:
    """Audit anyone's answer, in linear time."""
    certificate = answer.certificate
    try:
        if answer.verdict == "feasible":
            fault = check_plan(instance.network, _numbered_moves(instance, Moves.of(answer.moves)))
            holds = f"the plan holds: {counted(len(answer.moves), 'legal move')}, all delivered"
        elif certificate is None or isinstance(certificate, Search):
            return Audit("unchecked", f"nothing to check: {_why_unchecked(answer)}")
        else:
            fault = check_certificate(instance.network, _numbered(instance, certificate))
            holds = "the certificate holds: no plan exists"
    except _MisnamedError as error:
        return _wrong(*error.args)
    return Audit("holds", holds) if fault is None else _in_words(instance, fault)


def _numbered_moves(instance: Instance, moves: Moves) -> Iterator[tuple[int, int]]:
    """Lazily, so that a wrong name at a late step does not hide an overflow at an early one."""
    ids = instance.warehouse_ids
    edge_of, vertex_of = _Numbers("item", instance.item_ids), _Numbers("warehouse", ids)
    place, target = list(instance.network.source), instance.network.target
    for step, (item, here, there) in enumerate(zip(*moves.columns, strict=True), start=1):
        try:
            edge = edge_of[item]
            actual = ids[place[edge]]
            if here is not None and here != actual and vertex_of[here] != place[edge]:
                cause = f"{quoted(item)} is in {quoted(actual)}, not in {quoted(here)}"
                raise _MisnamedError(cause)
            if there is None or there == ids[target[edge]]:
                place[edge] = target[edge]
            else:
                place[edge] = vertex_of[there]
        except _MisnamedError as error:
            raise _MisnamedError(*error.args, step) from None
        yield edge, place[edge]


def _numbered(
    instance: Instance, certificate: OverfullTarget[str] | Deadlock[str] | TooFewMoves[str]
) -> OverfullTarget[int] | Deadlock[int] | TooFewMoves[int]:
    if isinstance(certificate, OverfullTarget):
        return OverfullTarget(_Numbers("warehouse", instance.warehouse_ids)[certificate.warehouse])
    edge_of = _Numbers("item", instance.item_ids).__getitem__
    if isinstance(certificate, Deadlock):
        return Deadlock(tuple(map(edge_of, certificate.items)))
    groups = tuple(tuple(map(edge_of, group)) for group in certificate.deadlocks)
    return TooFewMoves(certificate.needed, groups)


def _why_unchecked(answer: Answer) -> str:
    if isinstance(answer.certificate, Search):
        return f"the verdict rests on a search by {printable(answer.certificate.solver)}"
    if answer.verdict == "unknown":
        return "the answer is unknown"
    return "the answer is infeasible, with no certificate"


def _in_words(instance: Instance, fault: Fault) -> Audit:
    warehouse = None if fault.vertex is None else instance.warehouse_ids[fault.vertex]
    capacity = None if fault.vertex is None else instance.network.capacity[fault.vertex]
    is_home = fault.edge is not None and fault.vertex == instance.network.target[fault.edge]
    kind = "delivered" if is_home and fault.kind == "not_allowed" else fault.kind
    message = _FAULTS[kind].format(
        item=None if fault.edge is None else quoted(instance.item_ids[fault.edge]),
        warehouse=quoted(warehouse or ""),
        amount=fault.amount,
        capacity=capacity,
        limit="not set" if instance.max_moves is None else instance.max_moves,
    )
    if fault.kind in ("overflow", "fits"):
        return _wrong(message, fault.step, warehouse, fault.amount, capacity)
    return _wrong(message, fault.step)


def _wrong(
    message: str,
    step: int | None = None,
    warehouse: str | None = None,
    load: int | None = None,
    capacity: int | None = None,
) -> Audit:
    prefix = "" if step is None else f"step {step}: "
    return Audit("wrong", prefix + message, step, warehouse, load, capacity)
