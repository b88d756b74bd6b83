"""An instance as plain whole numbers, which the generator builds and the shrinker edits.

An `Instance` is validated whenever it is made, and its amounts may have units. Edits pass through
invalid states, and on 400 items an edit through an `Instance` takes over four times as long.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from math import gcd
from typing import NamedTuple

from reallocation_spec.clusters import Needs, Parallel

from ..data.entities import Given
from ..data.resources import Resource
from ..instance import Instance, Item, Warehouse, model_of

Loads = Counter[tuple[str, str]]
"""An amount for each pair of a warehouse and a resource."""

Writer = Callable[[int], Given]
"""From a whole number to the amount that it stands for, such as 3 to 0.3 or to "1.5 GiB"."""


class Piece(NamedTuple):
    """An item. `needs` has no amount of 0, and `groups` numbers its `apart` groups."""

    id: str
    source: str
    target: str
    needs: Mapping[str, int]
    via: tuple[str, ...] = ()
    groups: tuple[int, ...] = ()


@dataclass(frozen=True)
class Sketch:
    """Where `capacity` has no entry, there is no limit. It need not be a valid instance."""

    resources: Mapping[str, Writer]
    warehouses: Sequence[str]
    capacity: Mapping[tuple[str, str], int]
    items: Sequence[Piece]
    max_moves: int | None = None
    allow_overfull: bool = False
    parallel: Parallel | None = None

    def instance(self) -> Instance:
        return Instance(
            [Warehouse(name, self.room_of(name)) for name in self.warehouses],
            [Item(i.id, i.source, i.target, self.needs_of(i), i.via) for i in self.items],
            self.max_moves,
            apart=self.groups(),
            allow_overfull=self.allow_overfull,
            parallel=self.parallel,
        )

    def room_of(self, warehouse: str) -> dict[str, Given]:
        return {
            resource: write(self.capacity[warehouse, resource])
            if (warehouse, resource) in self.capacity
            else "unlimited"
            for resource, write in self.resources.items()
        }

    def needs_of(self, item: Piece) -> dict[str, Given]:
        return {name: self.resources[name](amount) for name, amount in item.needs.items()}

    def groups(self) -> list[list[str]]:
        members: dict[int, list[str]] = {}
        for item in self.items:
            for group in item.groups:
                members.setdefault(group, []).append(item.id)
        return [ids for _, ids in sorted(members.items()) if len(ids) > 1]

    def moving_count(self) -> int:
        return sum(item.source != item.target for item in self.items)

    def renamed(self, warehouse_ids: Sequence[str], item_ids: Sequence[str]) -> "Sketch":
        new = dict(zip(self.warehouses, warehouse_ids, strict=True))
        capacity = {(new[name], resource): n for (name, resource), n in self.capacity.items()}
        items = [
            redirected(item, new)._replace(id=name)
            for item, name in zip(self.items, item_ids, strict=True)
        ]
        return replace(self, warehouses=warehouse_ids, capacity=capacity, items=items)


def sketch_of(instance: Instance) -> Sketch:
    cluster, names = instance.cluster, instance.warehouse_ids
    writers: dict[str, Writer] = {}
    capacity: dict[tuple[str, str], int] = {}
    needs: list[dict[str, int]] = [{} for _ in cluster.edges]
    for r, resource in enumerate(model_of(instance).resources):
        limited = (v for v in cluster.vertices if v not in resource.unlimited)
        rooms = {names[v]: cluster.capacity[r][v] for v in limited}
        sizes = [dict(pairs).get(r, 0) for pairs in cluster.needs]
        # Counted in single bytes, an amount would shrink slowly and to no round figure.
        step = max(1, gcd(*rooms.values(), *sizes)) if resource.units else 1
        writers[resource.name] = writer(resource, step)
        capacity |= {(name, resource.name): n // step for name, n in rooms.items()}
        for need, size in zip(needs, sizes, strict=True):
            need |= {resource.name: size // step} if size else {}
    items = [
        Piece(item.id, item.source, item.target, need, item.via, _groups(pairs, len(writers)))
        for item, need, pairs in zip(instance.items, needs, cluster.needs, strict=True)
    ]
    limits = instance.max_moves, instance.allow_overfull, cluster.parallel
    return Sketch(writers, names, capacity, items, *limits)


def writer(resource: Resource, step: int = 1) -> Writer:
    write = resource.words if resource.units else resource.number
    return lambda whole: write(whole * step)


def _groups(needs: Needs, resource_count: int) -> tuple[int, ...]:
    return tuple(resource for resource, _ in needs if resource >= resource_count)


def redirected(item: Piece, new: Mapping[str, str]) -> Piece:
    """The item, once these warehouses have these names."""
    source, target, *via = (new.get(name, name) for name in (item.source, item.target, *item.via))
    return item._replace(source=source, target=target, via=tuple(dict.fromkeys(via)))


def loads(items: Iterable[Piece]) -> tuple[Loads, Loads]:
    """At the start, and at the end."""
    start, end = Loads(), Loads()
    for item in items:
        for resource, amount in item.needs.items():
            start[item.source, resource] += amount
            end[item.target, resource] += amount
    return start, end
