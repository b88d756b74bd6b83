"""An instance: warehouses and items by id, held as columns."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Protocol, Self, TypeAlias

from reallocation_spec.clusters import Cluster, Needs, Parallel, as_cluster
from reallocation_spec.network import ANYWHERE, Network

from .data.amounts import UNLIMITED, plain_number
from .data.columns import pick
from .data.entities import Item, Warehouse
from .data.model import ANY_WAREHOUSE, Model
from .data.phrases import Wording
from .data.read_only import read_only
from .data.resources import SOLE, Resource
from .data.rows import Rows
from .data.text.notes import noting
from .data.text.problems import refuse
from .data.text.quoting import listing, quoted
from .data.validation.instance_document import KEYS_OF_VERSION_2, instance_draft
from .data.validation.instance_validator import bad_settings, validated, via_set
from .data.validation.objects import instance_document
from .findings.understanding import ReadAs

__all__ = ["Instance", "Item", "Parallel", "Warehouse", "as_instance"]


class _Frame(Protocol):
    @property
    def columns(self) -> object: ...


Record: TypeAlias = Mapping[str, object]


@dataclass(frozen=True, init=False, repr=False)
class Instance:
    """Warehouses, and items that must move between them. An invalid one raises `InputError`.

    `notes` are what a reader assumed or left out, and `read_as` is what it understood of tables.
    """

    _model: Model
    notes: tuple[str, ...] = field(default=(), compare=False)
    read_as: ReadAs | None = field(default=None, compare=False)

    def __init__(
        self,
        warehouses: Iterable[Warehouse | Record] | Record | _Frame,
        items: Iterable[Item | Record] | _Frame,
        max_moves: int | None = None,
        *,
        apart: Iterable[Iterable[str]] = (),
        allow_overfull: bool = False,
        parallel: Parallel | Mapping[str, int | None] | None = None,
    ) -> None:
        """Validate rows: `Warehouse` and `Item` objects, dicts with the keys of JSON, or frames."""
        given: dict[str, object] = {"warehouses": warehouses, "items": items, "apart": apart}
        given |= {"max_moves": max_moves, "allow_overfull": allow_overfull, "parallel": parallel}
        vars(self).update(vars(_of_document(instance_document(given, only_our_keys=True))))

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Open a pickle. An older one holds the parts of its model, or only its network."""
        if "_model" not in state:
            parts = {key.lstrip("_"): value for key, value in state.items()}
            parts["cluster"] = parts.get("cluster") or as_cluster(parts["network"])
            model = Model(**{key: parts[key] for key in parts.keys() & Model.__dataclass_fields__})
            state = {"_model": model, "notes": parts.get("notes", ())}
        vars(self).update(read_only(state))

    @property
    def warehouse_ids(self) -> tuple[str, ...]:
        return self._model.warehouse_ids

    @property
    def item_ids(self) -> tuple[str, ...]:
        return self._model.item_ids

    @cached_property
    def cluster(self) -> Cluster:
        """The instance in numbers: vertex v is `warehouse_ids[v]`, and edge e `item_ids[e]`."""
        cluster = self._model.cluster  # whose ends are arrays, for speed, and could be changed
        return replace(cluster, source=tuple(cluster.source), target=tuple(cluster.target))

    @property
    def allow_overfull(self) -> bool:
        return self._model.allow_overfull

    @property
    def warehouses(self) -> Sequence[Warehouse]:
        return Rows(len(self.warehouse_ids), self._warehouse)

    @property
    def items(self) -> Sequence[Item]:
        return Rows(len(self.item_ids), self._item)

    @property
    def resources(self) -> tuple[str, ...]:
        """The keys of `Item.needs` and `Warehouse.capacities`."""
        return tuple(resource.name for resource in self._model.resources)

    @property
    def apart(self) -> tuple[tuple[str, ...], ...]:
        return tuple(pick(self.item_ids, group) for group in self._model.groups)

    @property
    def max_moves(self) -> int | None:
        return self._model.cluster.max_moves

    @property
    def parallel(self) -> Parallel | None:
        return self._model.cluster.parallel

    @cached_property
    def network(self) -> Network:
        """The instance as the paper states it. Raises `ValueError` if the paper cannot."""
        if beyond := Wording(self._model).beyond_the_paper():
            raise ValueError(f"this instance has {beyond}, so it has no `network`: read `cluster`")
        c = self.cluster
        size = pick({needs: needs[0][1] for needs in set(c.needs)}, c.needs)
        graph = c.vertex_count, c.source, c.target
        return Network(*graph, c.capacity[0], size, c.via, c.max_moves)

    def with_max_moves(self, max_moves: int | None) -> Self:
        refuse(bad_settings(plain_number(max_moves), None))
        return self._with(cluster=replace(self._model.cluster, max_moves=plain_number(max_moves)))

    def with_parallel(
        self,
        total: int | None = None,
        per_warehouse: int | None = None,
        *,
        per_source: int | None = None,
        per_target: int | None = None,
        per_group: int | None = None,
    ) -> Self:
        """Plan in rounds, with the limits of `Parallel`."""
        limits = total, per_warehouse, per_source, per_target, per_group
        parallel = Parallel(*map(plain_number, limits))
        refuse(bad_settings(None, parallel))
        return self._with(cluster=replace(self._model.cluster, parallel=parallel))

    def with_via(self, *warehouses: str) -> Self:
        """Add these warehouses, or "*" for all, to every item's `via` set."""
        added = via_set(self.warehouse_ids, warehouses)
        widened = {via: via | added for via in set(self._model.cluster.via)}
        cluster = replace(self._model.cluster, via=pick(widened, self._model.cluster.via))
        return self._with(cluster=cluster, via_for_all=self._model.via_for_all | added)

    def with_notes(self, *notes: str) -> Self:
        """Add remarks that `plan` and `check` will carry into their results."""
        return self._with(*notes)

    def _with(self, *notes: str, **changes: Any) -> Self:
        variant = object.__new__(type(self))
        notes = tuple(dict.fromkeys((*self.notes, *notes)))
        vars(variant).update(
            _model=replace(self._model, **changes), notes=notes, read_as=self.read_as
        )
        return variant

    @cached_property
    def _is_plain(self) -> bool:
        """Whether each amount is the cluster's own number, so that a row needs no mapping."""
        resources = self._model.resources
        return resources == (Resource(),) and not resources[0].units and not self._model.groups

    def _warehouse(self, vertex: int) -> Warehouse:
        columns = self._model.cluster.capacity
        if self._is_plain:
            return Warehouse(self.warehouse_ids[vertex], columns[0][vertex])
        capacities: dict[str, Any] = {
            each.name: UNLIMITED if vertex in each.unlimited else each.amount(capacity[vertex])
            for each, capacity in zip(self._model.resources, columns, strict=True)
        }
        return Warehouse(self.warehouse_ids[vertex], capacities)

    def _item(self, edge: int) -> Item:
        cluster, ids = self._model.cluster, self.warehouse_ids
        via = tuple(ANY_WAREHOUSE if v == ANYWHERE else ids[v] for v in sorted(cluster.via[edge]))
        source, target = ids[cluster.source[edge]], ids[cluster.target[edge]]
        return Item(self.item_ids[edge], source, target, self._size(cluster.needs[edge]), via)

    def _size(self, needs: Needs) -> int | dict[str, Any]:
        if self._is_plain:
            return needs[0][1] if needs else 0
        resources = self._model.resources
        none = {SOLE: 0} if len(resources) == 1 and resources[0].name == SOLE else {}
        return none | {
            resources[r].name: resources[r].amount(n) for r, n in needs if r < len(resources)
        }

    def __repr__(self) -> str:
        groups = self._model.groups
        apart = Rows(len(groups), lambda group: pick(self.item_ids, groups[group]))
        others = {"apart": apart, "allow_overfull": self.allow_overfull, "parallel": self.parallel}
        more = "".join(f", {key}={value}" for key, value in others.items() if value)
        return f"Instance({self.warehouses}, {self.items}, max_moves={self.max_moves}{more})"


def model_of(instance: Instance) -> Model:
    return instance._model


def instance_of(model: Model, notes: Sequence[str] = (), read_as: ReadAs | None = None) -> Instance:
    instance = object.__new__(Instance)
    vars(instance).update(_model=model, notes=tuple(notes), read_as=read_as)
    return instance


def as_instance(value: Instance | Record) -> Instance:
    """Take what `plan` and `check` take: an instance, or a dict that is laid out as its JSON is."""
    if isinstance(value, Instance):
        return value
    if not isinstance(value, Mapping):
        raise TypeError(
            f"expected an Instance, not {type(value).__name__}. Call reallocation.load(path) for "
            "a file, loads(text) for its text, from_networkx(graph) for a graph, or "
            "Instance(warehouses, items) for lists and data frames"
        )
    if absent := [f"no {quoted(key)}" for key in ("warehouses", "items") if key not in value]:
        raise TypeError(
            f"this dict is not plainly an instance: it has {listing(absent)}. Call "
            "Instance(warehouses, items), or reallocation.load(path) for a file"
        )
    document = instance_document(value, only_our_keys=False)
    if document.get("version") == 1 and not document.keys() & KEYS_OF_VERSION_2:
        del document["version"]  # which in a dict has never limited the amounts
    return _of_document(document)


def _of_document(document: Record) -> Instance:
    with noting() as notes:
        model = validated(instance_draft(document, "", notes), notes)
    return instance_of(model, notes.texts())
