"""Make a failing instance small: try simpler ones, and keep each that still fails.

Dropping an item from a cycle usually cures the failure, so edits also shorten cycles, and
capacities follow the loads. Every edit makes something smaller, so the search ends.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import fields, replace
from functools import partial
from itertools import islice, product

from ..errors import InputError
from ..instance import Instance
from .sketch import Piece, Sketch, loads, redirected, sketch_of

_Edits = Callable[[Sketch], Iterator[Sketch]]

_LEAST_SIZE = 6
AROUND_16_BITS = tuple(2**bits + off for bits in (15, 16) for off in (-1, 0, 1, 2))
"""The sizes at which an index of 16 bits, signed or not, begins to fail."""


def shrink_size(items: int, fails_at: Callable[[int], bool], may_go_on: Callable[[], bool]) -> bool:
    """Bisect for the least size that fails, trying likely limits first. False if cut short."""
    passing, failing = _LEAST_SIZE - 1, items
    while failing - passing > 1:
        if not may_go_on():
            return False
        likely = (size for size in AROUND_16_BITS if passing < size < failing)
        size = next(likely, (passing + failing) // 2)
        passing, failing = (passing, size) if fails_at(size) else (size, failing)
    return True


def shrink(
    instance: Instance, still_fails: Callable[[Instance], bool], may_go_on: Callable[[], bool]
) -> bool:
    """The last instance that `still_fails` accepted is the result. False if it was cut short."""
    tried = {instance}

    def is_progress(candidate: Sketch) -> bool:
        try:
            simpler = candidate.instance()
        except InputError:  # such as two items of a group that now start together
            return False
        is_new = simpler not in tried
        tried.add(simpler)
        return is_new and still_fails(simpler)

    best, before = sketch_of(instance), None
    while best is not before:
        before = best
        for edits in _passes(best):
            position, candidates = 0, edits(best)
            while (candidate := next(candidates, None)) is not None:
                if not may_go_on():
                    return False
                if is_progress(candidate):
                    best = candidate
                    # The edits before this one have just failed; the next round retries them.
                    candidates = islice(edits(best), position, None)
                else:
                    position += 1
    return True


def _passes(sketch: Sketch) -> Iterator[_Edits]:
    """Every kind of large edit comes before any small one: small ones are many, and gain little."""
    yield from (_tidy, _fewer_rules, _fewer_resources)
    for width in _halving(max(len(sketch.items), len(sketch.warehouses))):
        for edits in (_without_items, _contracted, _without_warehouses):
            yield partial(edits, width)
    yield from (_merged, _spliced, _simpler_items, _lower_capacities)


def _halving(number: int) -> Iterator[int]:
    return (2**power for power in reversed(range(max(0, number).bit_length())))


def _fewer_rules(sketch: Sketch) -> Iterator[Sketch]:
    """Where there is no such rule, the instance is the same, and is not tried again."""
    yield replace(sketch, max_moves=None)
    yield replace(sketch, allow_overfull=False)
    yield replace(sketch, resources=dict.fromkeys(sketch.resources, int))
    if sketch.parallel is not None:
        yield replace(sketch, parallel=None)
        for limit in fields(sketch.parallel):
            yield replace(sketch, parallel=replace(sketch.parallel, **{limit.name: None}))


def _fewer_resources(sketch: Sketch) -> Iterator[Sketch]:
    for gone in sketch.resources if len(sketch.resources) > 1 else ():
        yield replace(
            sketch,
            resources={name: write for name, write in sketch.resources.items() if name != gone},
            capacity={place: room for place, room in sketch.capacity.items() if place[1] != gone},
            items=[_needing(item, gone, 0) for item in sketch.items],
        )


def _without_items(width: int, sketch: Sketch) -> Iterator[Sketch]:
    for _, rest in _stretches(width, sketch.items):
        yield _refitted(sketch, rest)
        if width == 1:
            yield _with_items(sketch, rest)


def _contracted(width: int, sketch: Sketch) -> Iterator[Sketch]:
    """A stretch of items goes and its warehouses become one, so a cycle through it stays whole."""
    spare = defaultdict[str, int](int)
    for (name, _), room in _spare_room(sketch).items():
        spare[name] += room
    for stretch, rest in _stretches(width, sketch.items):
        ends = dict.fromkeys(name for item in stretch for name in (item.source, item.target))
        if len(ends) > 1:
            yield _joined(sketch, rest, ends, max(ends, key=spare.__getitem__))


def _stretches(width: int, items: Sequence[Piece]) -> Iterator[tuple[list[Piece], list[Piece]]]:
    """Each run of `width` items that follow one another, and the other items in their order."""
    walked = _along_walks(items)
    for start in range(0, len(items) if width <= len(items) else 0, width):
        stretch = walked[start : start + width]
        gone = {item.id for item in stretch}
        yield stretch, [item for item in items if item.id not in gone]


def _along_walks(items: Sequence[Piece]) -> list[Piece]:
    """Where it can, each item leaves the warehouse that the one before it enters."""
    leaving = defaultdict[str, list[Piece]](list)
    for item in reversed(items):
        leaving[item.source].append(item)
    walked: list[Piece] = []
    for item in items:
        stops = [item.source]
        while stops:
            if leaving[stops[-1]]:
                walked.append(leaving[stops[-1]].pop())
                stops.append(walked[-1].target)
            else:
                stops.pop()
    return walked


def _without_warehouses(width: int, sketch: Sketch) -> Iterator[Sketch]:
    """Unused ones come first in the order of removal, so that they go together."""
    used = {name for item in sketch.items for name in (item.source, item.target)}
    names = sorted(sketch.warehouses, key=used.__contains__)
    for start in range(0, len(names) if width < len(names) else 0, width):
        gone = set(names[start : start + width])
        rest = [i for i in sketch.items if i.source not in gone and i.target not in gone]
        yield _refitted(sketch, rest, gone)


def _merged(sketch: Sketch) -> Iterator[Sketch]:
    """Two warehouses become one: the ends of an item or, while that is cheap to try, any two."""
    names = sketch.warehouses
    ends = dict.fromkeys((item.source, item.target) for item in sketch.items)
    for gone, kept in product(names, names) if len(names) <= 6 else ends:
        if gone != kept:
            yield _joined(sketch, sketch.items, {gone}, kept)


def _spliced(sketch: Sketch) -> Iterator[Sketch]:
    """A to B and B to C become A to C."""
    moving = [item for item in sketch.items if item.source != item.target]
    for first in moving:
        onward = {item.target: item for item in moving if item.source == first.target}
        for second in islice(onward.values(), 3):
            joined = first._replace(target=second.target)
            rest = [joined if item == first else item for item in sketch.items if item != second]
            yield _refitted(sketch, rest)


def _simpler_items(sketch: Sketch) -> Iterator[Sketch]:
    for row, item in enumerate(sketch.items):
        for changed in _simpler(item):
            rest = [*sketch.items[:row], changed, *sketch.items[row + 1 :]]
            yield _with_items(sketch, rest)
            yield _refitted(sketch, rest)


def _simpler(item: Piece) -> Iterator[Piece]:
    # Its last need stays: a size of 0 would take version 2, which the command may not read.
    least = 1 if len(item.needs) == 1 else 0
    for resource, amount in item.needs.items():
        yield from (_needing(item, resource, amount - less) for less in _halving(amount - least))
    for gone in item.via:
        yield item._replace(via=tuple(name for name in item.via if name != gone))
    for left in item.groups:
        yield item._replace(groups=tuple(group for group in item.groups if group != left))


def _lower_capacities(sketch: Sketch) -> Iterator[Sketch]:
    start = loads([] if sketch.allow_overfull else sketch.items)[0]
    for place, room in sketch.capacity.items():
        for less in _halving(room - start[place]):
            yield replace(sketch, capacity={**sketch.capacity, place: room - less})


def _tidy(sketch: Sketch) -> Iterator[Sketch]:
    warehouse_ids = [f"W{v}" for v in range(1, len(sketch.warehouses) + 1)]
    yield sketch.renamed(warehouse_ids, [f"i{e}" for e in range(1, len(sketch.items) + 1)])


def _needing(item: Piece, resource: str, amount: int) -> Piece:
    needs = {**item.needs, resource: amount}
    return item._replace(needs={name: need for name, need in needs.items() if need})


def _joined(old: Sketch, items: Sequence[Piece], names: Collection[str], kept: str) -> Sketch:
    new = dict.fromkeys(names, kept)
    return _refitted(old, [redirected(item, new) for item in items], new.keys() - {kept})


def _spare_room(sketch: Sketch) -> dict[tuple[str, str], int]:
    """Beyond the start and the end. It is negative where one of them does not fit."""
    start, end = loads(sketch.items)
    return {place: room - max(start[place], end[place]) for place, room in sketch.capacity.items()}


def _refitted(old: Sketch, items: Sequence[Piece], gone: Collection[str] = ()) -> Sketch:
    """Each warehouse keeps the room that it had to spare, or lacked."""
    start, end = loads(items)
    capacity = {
        place: max(0 if old.allow_overfull else start[place], max(start[place], end[place]) + spare)
        for place, spare in _spare_room(old).items()
        if place[0] not in gone
    }
    warehouses = [name for name in old.warehouses if name not in gone]
    kept = [item._replace(via=tuple(v for v in item.via if v not in gone)) for item in items]
    return replace(_with_items(old, kept), warehouses=warehouses, capacity=capacity)


def _with_items(old: Sketch, items: Sequence[Piece]) -> Sketch:
    """The limit keeps its distance from the number of items that move."""
    new = replace(old, items=items)
    if old.max_moves is None:
        return new
    return replace(new, max_moves=max(0, old.max_moves - old.moving_count() + new.moving_count()))
