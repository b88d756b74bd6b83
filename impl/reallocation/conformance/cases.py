"""What a run tries: the fixed vectors, instances that a seed generates, and deep traps."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, cycle, islice, pairwise, product
from random import Random
from typing import NamedTuple

from ..data.resources import SOLE
from ..files import api
from ..instance import Instance
from . import generate
from .generate import Pick, Shape
from .sketch import Piece, Sketch, loads
from .vectors import vectors_json

# Each is a different id, though some programs take it for another, a number or a built-in name.
_UNTIDY = (
    *("1", "01", "1.0", "a", "A", "a b", "a,b", "a|b", 'a"b', "a\\b", "null", "倉庫", "📦"),
    *("é", "__proto__", "constructor"),
)

_TRAPPED = "Looking only so far ahead to see whether a move takes the place that a cycle needs."
SIZE_LIMITS = "Limits that only size shows, such as deep recursion, a narrow index or slow code."

COUNT = 150
"""How many instances of each kind are generated, unless a count is given."""

KINDS: Mapping[str, str] = {
    "sizes": "items of unequal sizes",
    "evacuation": "items that may park on the way (via)",
    "resources": "several resources, such as CPU and memory",
    "amounts": "amounts such as 0.5, 2 GiB and unlimited",
    "apart": "items that must never share a warehouse",
    "overfull": "warehouses that start over their capacity",
    "parallel": "plans in rounds of moves that run together",
}
"""What a run may add to items of size 1 that move straight to their targets, one at a time."""


class Case(NamedTuple):
    """`resized(items)` makes an instance of the same shape with about so many items."""

    group: str
    name: str
    instance: Instance
    catches: str | None = None
    needs: tuple[str, ...] = ()
    resized: Callable[[int], Instance] | None = None


@dataclass(frozen=True)
class Scope:
    seed: int = 0
    count: int | None = None
    max_items: int = 400
    kinds: frozenset[str] = frozenset()


def vector_cases(scope: Scope) -> Iterator[Case]:
    document = json.loads(vectors_json())
    for row in (*document["vectors"], *document["cluster_vectors"]):
        if scope.kinds.issuperset(row["needs"]):
            instance = api.loads(json.dumps(row["instance"]))
            yield Case("vectors", row["name"], instance, row["catches"], tuple(row["needs"]))


def generated_cases(scope: Scope) -> Iterator[Case]:
    """Small ones first, since they are quick to run and to shrink.

    The count is shared equally by plain instances, each chosen kind, and all those kinds together.
    A tenth of the plain ones are large.
    """
    pick = _seeded(scope.seed)
    chosen = [kind for kind in KINDS if kind in scope.kinds]
    mixes = [[kind] for kind in chosen] + ([chosen] if len(chosen) > 1 else [])
    count = COUNT * (1 + len(mixes)) if scope.count is None else scope.count
    share = count // (1 + len(mixes))
    plain = count - share * len(mixes)
    families = chain(
        islice(cycle(_small_families(scope.max_items)), plain - plain // 10),
        *(islice(cycle(_families_with(kinds, scope.max_items)), share) for kinds in mixes),
        islice(cycle(_large_families(scope.max_items)), plain // 10),
    )
    for number, (name, build, shape) in enumerate(families, start=1):
        resized = partial(_resized, name, scope.seed) if name.startswith("large") else None
        instance = build(pick, shape).instance()
        yield Case("generated", f"{number} ({name})", instance, resized=resized)


def _seeded(seed: int) -> Pick:
    random = Random(str(seed))  # as a number, -1 would be the seed 1
    # Only `random()` is promised to be the same in every version of Python.
    return lambda low, high: low + int(random.random() * (high - low + 1))


def _resized(family: str, seed: int, items: int) -> Instance:
    _, build, shape = next(each for each in _large_families(items) if each[0] == family)
    return build(_seeded(seed), replace(shape, min_items=items)).instance()


def trap_cases(scope: Scope) -> list[Case]:
    """Traps for a look-ahead: the deepest that `max_items` allows, half that, and so on.

    A trap catches every look-ahead that is shorter than it, and shrinking finds the least depth.
    A small count leaves out the shallow ones.
    """
    cases, items = [], scope.max_items
    while items >= 5:
        for fed, backwards in product((False, True), repeat=2):
            ring = items // 2 if fed else items - 1
            name = f"ring of {ring}" + " fed by a ring" * fed + ", backwards" * backwards
            trap = partial(_trap, fed, backwards)
            cases.append(Case("traps", name, trap(items), _TRAPPED, resized=trap))
        items //= 2
    return cases[: None if scope.count is None else scope.count // 5][::-1]


_Family = tuple[str, Callable[[Pick, Shape], Sketch], Shape]


def _small_families(most: int) -> Iterator[_Family]:
    unit = Shape(7, min(14, most), min_items=min(3, most))
    crowded = replace(unit, max_warehouses=4, min_items=unit.max_items, staying=False)
    yield "tight", generate.tight, replace(unit, staying=False)
    yield "tight, some stay put", generate.tight, unit
    yield "tight, few warehouses", generate.tight, crowded
    yield "built around a plan", generate.feasible, unit
    yield "arbitrary", generate.arbitrary, unit
    yield "limit near the need", _limited, unit
    yield "many components", _components, replace(unit, max_items=min(30, most))
    yield "untidy ids", _untidy, unit


def _families_with(kinds: Sequence[str], most: int) -> Iterator[_Family]:
    """These stay within reach of an exhaustive search, since the problem is then NP-complete."""
    unequal = not {"sizes", "resources", "amounts"}.isdisjoint(kinds)
    max_size = 5 if kinds == ["sizes"] else 3 if unequal else 1
    flags = {kind: True for kind in kinds if kind != "sizes"}
    shape = Shape(5, min(7, most), max_size, min_items=min(3, most), **flags)
    name = " and ".join(kinds)
    yield f"{name}, tight", generate.tight, shape
    yield f"{name}, built around a plan", generate.feasible, shape
    yield f"{name}, limit near the need", _limited, shape
    yield f"{name}, arbitrary", generate.arbitrary, shape
    if shape.apart or shape.parallel:
        yield f"{name}, room to spare", _roomy, shape
    if kinds == ["evacuation"]:
        yield f"{name}, full rings", _parking_rings, shape


def _large_families(most: int) -> Iterator[_Family]:
    large = Shape(max(2, most // 6), most, min_warehouses=max(2, most // 20), min_items=most // 2)
    yield "large, built around a plan", generate.feasible, replace(large, min_items=most)
    yield "large, many components", _components, large
    yield "large, tight", generate.tight, large
    yield "large, one ring", _long_ring, large
    yield "large, limit near the need", _limited, large


def _limited(pick: Pick, shape: Shape) -> Sketch:
    sketch = generate.feasible(pick, shape)
    parking = sum(bool(item.via) for item in sketch.items)
    return replace(sketch, max_moves=max(0, sketch.moving_count() + pick(-1, parking)))


def _roomy(pick: Pick, shape: Shape) -> Sketch:
    """Capacities hardly bind, so it is the groups or the limits of a round that decide."""
    sketch = (generate.arbitrary if shape.apart else generate.tight)(pick, shape)
    more = {place: room + 2 * shape.max_size for place, room in sketch.capacity.items()}
    return replace(sketch, capacity=more)


def _components(pick: Pick, shape: Shape) -> Sketch:
    """All are feasible but perhaps one, which a test of the whole network would overlook."""
    part = Shape(4, min(6, shape.max_items), min_items=min(2, shape.max_items))
    others = (generate.feasible(pick, part) for _ in range(shape.max_items // 6 - 1))
    return _side_by_side(pick, [generate.tight(pick, part), *others])


def _untidy(pick: Pick, shape: Shape) -> Sketch:
    sketch = generate.tight(pick, shape)
    warehouse_ids = generate.shuffled(pick, _UNTIDY)[: len(sketch.warehouses)]
    item_ids = generate.shuffled(pick, _UNTIDY)[: len(sketch.items)]
    return sketch.renamed(warehouse_ids, item_ids)


def _ring(length: int, spare: int = 0) -> Sketch:
    names = [f"W{v}" for v in range(length)]
    capacity = {(name, SOLE): 1 + spare * (name == names[0]) for name in names}
    items = [Piece(f"i{v}", names[v], names[(v + 1) % length], {SOLE: 1}) for v in range(length)]
    return Sketch({SOLE: int}, names, capacity, items)


def _long_ring(pick: Pick, shape: Shape) -> Sketch:
    """As deep as a search can go."""
    return _side_by_side(pick, [_ring(shape.max_items, spare=min(1, pick(0, 3)))])


def _trap(fed: bool, backwards: bool, size: int) -> Instance:
    """A ring with one free place, which an item from outside must not take until the ring turns.

    If that item leaves a full ring (`fed`), many moves still follow the wrong one.
    The wrong move is listed first and the right one last, or else the other way round.
    """
    feeder = (size - 1) // 2 if fed else 0
    ring = [f"R{v}" for v in range(size - feeder - 1)]
    outside = [f"F{v}" for v in range(max(1, feeder))]
    routes = [(outside[0], ring[0])]
    for stops in (outside[:feeder], ring):
        routes += pairwise(stops + stops[:1])
    order = -1 if backwards else 1
    items = [Piece(f"i{e}", *route, {SOLE: 1}) for e, route in enumerate(routes[::order])]
    capacity = loads(items)[0] | loads(items)[1]
    return Sketch({SOLE: int}, (ring + outside)[::order], capacity, items).instance()


def _parking_rings(pick: Pick, shape: Shape) -> Sketch:
    """Full rings and one free place. An item may have to park in another ring, once that turns."""
    rings = [_ring(2) for _ in range(pick(1, max(1, shape.max_items // 2)))]
    whole = _side_by_side(pick, [*rings, replace(_ring(1), items=[])])
    items = [
        item._replace(via=tuple(generate.shuffled(pick, whole.warehouses)[: pick(0, 2)]))
        for item in whole.items
    ]
    limit = len(items) + len(rings) - pick(0, 1) if pick(0, 1) else None
    return replace(whole, items=items, max_moves=limit)


def _side_by_side(pick: Pick, parts: Iterable[Sketch]) -> Sketch:
    """One instance made of unconnected parts, with their rows mixed and their limits dropped."""
    copies = [
        part.renamed([f"{w}.{n}" for w in part.warehouses], [f"{i.id}.{n}" for i in part.items])
        for n, part in enumerate(parts)
    ]
    warehouses = generate.shuffled(pick, (name for copy in copies for name in copy.warehouses))
    capacity = {place: room for copy in copies for place, room in copy.capacity.items()}
    items = generate.shuffled(pick, (item for copy in copies for item in copy.items))
    return Sketch({SOLE: int}, warehouses, capacity, items)
