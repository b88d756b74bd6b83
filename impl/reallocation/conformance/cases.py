"""What a run tries: the fixed vectors, then instances that a seed generates."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import cycle
from random import Random
from typing import NamedTuple

from ..instance import Instance, Item, Warehouse
from . import generate
from .generate import Pick, Shape
from .vectors import load_vectors

# Each is a different id, though some programs take it for another, a number or a built-in name.
_UNTIDY = (
    *("1", "01", "1.0", "a", "A", "a b", "a,b", "a|b", 'a"b', "a\\b", "null", "倉庫", "📦"),
    *("é", "__proto__", "constructor"),
)


class Case(NamedTuple):
    group: str
    name: str
    instance: Instance
    catches: str | None = None


@dataclass(frozen=True)
class Scope:
    """Unit sizes and direct moves are always tried. `sizes` and `evacuation` add to them."""

    seed: int = 0
    count: int = 150
    max_items: int = 400
    sizes: bool = False
    evacuation: bool = False


def vector_cases(scope: Scope) -> Iterator[Case]:
    covered = {"sizes": scope.sizes, "evacuation": scope.evacuation}
    for vector in load_vectors():
        if all(covered[feature] for feature in vector.needs):
            yield Case("vectors", vector.name, vector.instance, vector.catches)


def generated_cases(scope: Scope) -> Iterator[Case]:
    """Small ones first, since they are quick to run and to shrink. The last tenth is large."""
    random = Random(str(scope.seed))  # as a number, -1 would be the seed 1

    def pick(low: int, high: int) -> int:
        # Only `random()` is promised to be the same in every version of Python.
        return low + int(random.random() * (high - low + 1))

    large_count = scope.count // 10
    small, large = cycle(_small_families(scope)), cycle(_large_families(scope.max_items))
    for number in range(1, scope.count + 1):
        name, build, shape = next(small if number <= scope.count - large_count else large)
        yield Case("generated", f"{number} ({name})", build(pick, shape))


_Family = tuple[str, Callable[[Pick, Shape], Instance], Shape]


def _small_families(scope: Scope) -> Iterator[_Family]:
    unit = Shape(7, min(14, scope.max_items), min_items=min(3, scope.max_items))
    yield "tight", generate.tight, replace(unit, staying=False)
    yield "tight, some stay put", generate.tight, unit
    yield "built around a plan", generate.feasible, unit
    yield "arbitrary", generate.arbitrary, unit
    yield "limit near the need", _limited, unit
    yield "many components", _components, replace(unit, max_items=min(30, scope.max_items))
    yield "untidy ids", _untidy, unit
    # These stay within reach of an exhaustive search, since unequal sizes are NP-complete.
    wide = replace(unit, max_warehouses=5, max_items=min(7, scope.max_items))
    shapes = {"sizes": replace(wide, max_size=5)} if scope.sizes else {}
    if scope.evacuation:
        shapes["evacuation"] = replace(wide, evacuation=True)
        yield "evacuation, full rings", _parking_rings, wide
    if scope.sizes and scope.evacuation:
        shapes["sizes and evacuation"] = replace(wide, max_size=3, evacuation=True)
    for name, shape in shapes.items():
        yield f"{name}, tight", generate.tight, shape
        yield f"{name}, built around a plan", generate.feasible, shape
        yield f"{name}, limit near the need", _limited, shape


def _large_families(most: int) -> Iterator[_Family]:
    large = Shape(max(2, most // 6), most, min_warehouses=max(2, most // 20), min_items=most // 2)
    yield "large, built around a plan", generate.feasible, replace(large, min_items=most)
    yield "large, many components", _components, large
    yield "large, tight", generate.tight, large
    yield "large, one ring", _long_ring, large
    yield "large, limit near the need", _limited, large


def _limited(pick: Pick, shape: Shape) -> Instance:
    instance = generate.feasible(pick, shape)
    parking = sum(bool(item.via) for item in instance.items)
    return instance.with_max_moves(max(0, generate.moving_count(instance) + pick(-1, parking)))


def _components(pick: Pick, shape: Shape) -> Instance:
    """All are feasible but perhaps one, which a test of the whole network would overlook."""
    part = Shape(4, min(6, shape.max_items), min_items=min(2, shape.max_items))
    others = (generate.feasible(pick, part) for _ in range(shape.max_items // 6 - 1))
    return generate.side_by_side(pick, [generate.tight(pick, part), *others])


def _untidy(pick: Pick, shape: Shape) -> Instance:
    instance = generate.tight(pick, shape)
    warehouse_ids = generate.shuffled(pick, _UNTIDY)[: len(instance.warehouses)]
    item_ids = generate.shuffled(pick, _UNTIDY)[: len(instance.items)]
    return generate.renamed(instance, warehouse_ids, item_ids)


def _ring(length: int, spare: int = 0) -> Instance:
    warehouses = [Warehouse(f"W{v}", 1 + spare * (v == 0)) for v in range(length)]
    items = [Item(f"i{v}", f"W{v}", f"W{(v + 1) % length}") for v in range(length)]
    return Instance(warehouses, items)


def _long_ring(pick: Pick, shape: Shape) -> Instance:
    """As deep as a search can go."""
    return generate.side_by_side(pick, [_ring(shape.max_items, spare=min(1, pick(0, 3)))])


def _parking_rings(pick: Pick, shape: Shape) -> Instance:
    """Full rings and one free place. An item may have to park in another ring, once that turns."""
    rings = [_ring(2) for _ in range(pick(1, max(1, shape.max_items // 2)))]
    whole = generate.side_by_side(pick, [*rings, Instance([Warehouse("spare", 1)], [])])
    places = whole.warehouse_ids
    items = [
        replace(item, via=tuple(generate.shuffled(pick, places)[: pick(0, 2)]))
        for item in whole.items
    ]
    limit = len(items) + len(rings) - pick(0, 1) if pick(0, 1) else None
    return Instance(whole.warehouses, items, limit)
