"""Make a failing instance small: try simpler ones, and keep each that still fails.

Dropping an item from a cycle usually cures the failure, so edits also shorten cycles, and
capacities follow the loads. Every edit makes something smaller, so the search ends.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice, product

from ..instance import Instance, Item, Warehouse
from .generate import moving_count, renamed

_Edits = Callable[[Instance], Iterator[Instance]]


def shrink(
    instance: Instance, still_fails: Callable[[Instance], bool], may_go_on: Callable[[], bool]
) -> bool:
    """The last instance that `still_fails` accepted is the result. False if it was cut short."""
    tried = {instance}
    before = None
    while instance is not before:
        before = instance
        for edits in _passes(instance):
            position, candidates = 0, edits(instance)
            while (candidate := next(candidates, None)) is not None:
                if not may_go_on():
                    return False
                if candidate not in tried and still_fails(candidate):
                    instance = candidate
                    # The edits before this one have just failed; the next round retries them.
                    candidates = islice(edits(instance), position, None)
                else:
                    position += 1
                tried.add(candidate)
    return True


def _passes(instance: Instance) -> Iterator[_Edits]:
    """Every kind of large edit comes before any small one: small ones are many, and gain little."""
    yield _without_limit
    for width in _halving(max(len(instance.items), len(instance.warehouses))):
        for edits in (_without_items, _contracted, _without_warehouses):
            yield partial(edits, width)
    yield from (_tidy, _merged, _spliced, _simpler_items, _lower_capacities)


def _halving(number: int) -> Iterator[int]:
    return (2**power for power in reversed(range(number.bit_length())))


def _without_limit(instance: Instance) -> Iterator[Instance]:
    if instance.max_moves is not None:
        yield instance.with_max_moves(None)


def _without_items(width: int, instance: Instance) -> Iterator[Instance]:
    for _, rest in _stretches(width, instance):
        yield _refitted(instance, rest)
        if width == 1:
            yield _rebuilt(instance, instance.warehouses, rest)


def _contracted(width: int, instance: Instance) -> Iterator[Instance]:
    """A stretch of items goes and its warehouses become one, so a cycle through it stays whole."""
    for stretch, rest in _stretches(width, instance):
        ends = {name for item in stretch for name in (item.source, item.target)}
        if len(ends) > 1:
            yield _joined(instance, rest, ends)


def _stretches(width: int, instance: Instance) -> Iterator[tuple[list[Item], list[Item]]]:
    """Each run of `width` items that follow one another, and the other items in their order."""
    items = list(instance.items)
    walked = _along_walks(items)
    for start in range(0, len(items) if width <= len(items) else 0, width):
        stretch = walked[start : start + width]
        gone = {item.id for item in stretch}
        yield stretch, [item for item in items if item.id not in gone]


def _along_walks(items: Sequence[Item]) -> list[Item]:
    """Where it can, each item leaves the warehouse that the one before it enters."""
    leaving = defaultdict[str, list[Item]](list)
    for item in reversed(items):
        leaving[item.source].append(item)
    walked: list[Item] = []
    for item in items:
        stops = [item.source]
        while stops:
            if leaving[stops[-1]]:
                walked.append(leaving[stops[-1]].pop())
                stops.append(walked[-1].target)
            else:
                stops.pop()
    return walked


def _without_warehouses(width: int, instance: Instance) -> Iterator[Instance]:
    """Unused ones come first in the order of removal, so that they go together."""
    items = list(instance.items)
    used = {name for item in items for name in (item.source, item.target)}
    names = sorted(instance.warehouse_ids, key=used.__contains__)
    for start in range(0, len(names) if width < len(names) else 0, width):
        gone = set(names[start : start + width])
        rest = [item for item in items if item.source not in gone and item.target not in gone]
        yield _refitted(instance, rest, gone)


def _merged(instance: Instance) -> Iterator[Instance]:
    """Two warehouses become one: the ends of an item or, while that is cheap to try, any two."""
    items, names = list(instance.items), instance.warehouse_ids
    ends = dict.fromkeys((item.source, item.target) for item in items)
    for gone, kept in product(names, names) if len(names) <= 6 else ends:
        if gone != kept:
            yield _refitted(instance, _redirected(items, {gone}, kept), {gone})


def _joined(instance: Instance, items: Sequence[Item], names: set[str]) -> Instance:
    """These warehouses become the one of them that has the most room to spare."""
    start, end = _loads(instance.items)
    joined = [w for w in instance.warehouses if w.id in names]
    kept = max(joined, key=lambda w: w.capacity - max(start[w.id], end[w.id])).id
    return _refitted(instance, _redirected(items, names, kept), names - {kept})


def _redirected(items: Iterable[Item], names: set[str], kept: str) -> list[Item]:
    def new(name: str) -> str:
        return kept if name in names else name

    return [replace(item, source=new(item.source), target=new(item.target)) for item in items]


def _spliced(instance: Instance) -> Iterator[Instance]:
    """A to B and B to C become A to C."""
    moving = [item for item in instance.items if item.source != item.target]
    for first in moving:
        onward = {item.target: item for item in moving if item.source == first.target}
        for second in islice(onward.values(), 3):
            joined = replace(first, target=second.target)
            rest = [joined if item == first else item for item in instance.items if item != second]
            yield _refitted(instance, rest)


def _simpler_items(instance: Instance) -> Iterator[Instance]:
    items = list(instance.items)
    for row, item in enumerate(items):
        simpler = [replace(item, size=item.size - less) for less in _halving(item.size - 1)]
        simpler += [replace(item, via=tuple(v for v in item.via if v != x)) for x in item.via]
        for changed in simpler:
            rest = [*items[:row], changed, *items[row + 1 :]]
            yield _rebuilt(instance, instance.warehouses, rest)
            yield _refitted(instance, rest)


def _lower_capacities(instance: Instance) -> Iterator[Instance]:
    warehouses, load = list(instance.warehouses), _loads(instance.items)[0]
    for row, warehouse in enumerate(warehouses):
        for less in _halving(warehouse.capacity - load[warehouse.id]):
            lower = replace(warehouse, capacity=warehouse.capacity - less)
            rows = [*warehouses[:row], lower, *warehouses[row + 1 :]]
            yield Instance(rows, instance.items, instance.max_moves)


def _tidy(instance: Instance) -> Iterator[Instance]:
    warehouse_ids = [f"W{v}" for v in range(1, len(instance.warehouses) + 1)]
    item_ids = [f"i{e}" for e in range(1, len(instance.items) + 1)]
    yield renamed(instance, warehouse_ids, item_ids)


def _refitted(old: Instance, items: Sequence[Item], gone: Iterable[str] = ()) -> Instance:
    """Each warehouse keeps the room it had to spare, or lacked, beyond its start and its end."""
    old_start, old_end = _loads(old.items)
    start, end = _loads(items)
    needed, needs, dropped = old_start | old_end, start | end, set(gone)
    warehouses = [
        Warehouse(w.id, max(start[w.id], needs[w.id] + w.capacity - needed[w.id]))
        for w in old.warehouses
        if w.id not in dropped
    ]
    kept = [
        replace(item, via=tuple(v for v in item.via if v not in dropped)) if item.via else item
        for item in items
    ]
    return _rebuilt(old, warehouses, kept)


def _rebuilt(old: Instance, warehouses: Iterable[Warehouse], items: Iterable[Item]) -> Instance:
    """The limit keeps its distance from the number of items that move."""
    new = Instance(warehouses, items)
    if old.max_moves is None:
        return new
    return new.with_max_moves(max(0, old.max_moves - moving_count(old) + moving_count(new)))


def _loads(items: Iterable[Item]) -> tuple[Counter[str], Counter[str]]:
    start, end = Counter[str](), Counter[str]()
    for item in items:
        start[item.source] += item.size
        end[item.target] += item.size
    return start, end
