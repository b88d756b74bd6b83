"""An instance: warehouses and items by id, held as columns."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Self

from reallocation_spec.network import ANYWHERE, Network

from .data.rows import Rows
from .data.validation import (
    ANY_WAREHOUSE,
    Columns,
    Where,
    by_index,
    checked_limit,
    plain_number,
    to_network,
    via_set,
)


@dataclass(frozen=True)
class Warehouse:
    id: str
    capacity: int


@dataclass(frozen=True)
class Item:
    """`source` and `target` are the files' `from` and `to`. In `via`, "*" is any warehouse."""

    id: str
    source: str
    target: str
    size: int = 1
    via: tuple[str, ...] = ()


@dataclass(frozen=True, init=False, repr=False)
class Instance:
    """A valid instance of Definition 3. Building an invalid one raises `InputError`.

    `network` is the same instance as the spec sees it: vertex v is `warehouse_ids[v]`, and edge e
    is `item_ids[e]`.
    """

    warehouse_ids: tuple[str, ...]
    item_ids: tuple[str, ...]
    network: Network

    def __init__(
        self, warehouses: Iterable[Warehouse], items: Iterable[Item], max_moves: int | None = None
    ) -> None:
        warehouses, items = list(warehouses), list(items)
        columns = Columns(
            [warehouse.id for warehouse in warehouses],
            [plain_number(warehouse.capacity) for warehouse in warehouses],
            [item.id for item in items],
            [item.source for item in items],
            [item.target for item in items],
            [plain_number(item.size) for item in items],
            [item.via for item in items],
            plain_number(max_moves),
        )
        self._fill(columns.warehouse_ids, columns.item_ids, to_network(columns, by_index))

    @classmethod
    def _from_columns(cls, columns: Columns, where: Where = by_index) -> Self:
        return cls._of(columns.warehouse_ids, columns.item_ids, to_network(columns, where))

    @classmethod
    def _of(cls, warehouse_ids: Sequence[str], item_ids: Sequence[str], network: Network) -> Self:
        instance = cls.__new__(cls)
        instance._fill(warehouse_ids, item_ids, network)
        return instance

    def _fill(self, warehouses: Sequence[str], items: Sequence[str], network: Network) -> None:
        vars(self).update(warehouse_ids=tuple(warehouses), item_ids=tuple(items), network=network)

    @property
    def warehouses(self) -> Sequence[Warehouse]:
        ids, capacity = self.warehouse_ids, self.network.capacity
        return Rows(len(ids), lambda v: Warehouse(ids[v], capacity[v]))

    @property
    def items(self) -> Sequence[Item]:
        return Rows(len(self.item_ids), self._item)

    @property
    def max_moves(self) -> int | None:
        return self.network.max_moves

    def with_max_moves(self, max_moves: int | None) -> Self:
        network = replace(self.network, max_moves=checked_limit(plain_number(max_moves)))
        return self._of(self.warehouse_ids, self.item_ids, network)

    def with_via(self, *warehouses: str) -> Self:
        """Add these warehouses, or "*" for all, to every item's `via` set."""
        added = via_set(self.warehouse_ids, warehouses)
        widened = {via: via | added for via in set(self.network.via)}
        network = replace(self.network, via=tuple(map(widened.__getitem__, self.network.via)))
        return self._of(self.warehouse_ids, self.item_ids, network)

    def _item(self, edge: int) -> Item:
        network, ids = self.network, self.warehouse_ids
        via = tuple(ANY_WAREHOUSE if v == ANYWHERE else ids[v] for v in sorted(network.via[edge]))
        source, target = ids[network.source[edge]], ids[network.target[edge]]
        return Item(self.item_ids[edge], source, target, network.size[edge], via)

    def __repr__(self) -> str:
        return f"Instance({self.warehouses}, {self.items}, max_moves={self.max_moves})"
