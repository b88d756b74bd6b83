"""What is explained: the part of an instance that the kernel sees, with its names."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

from reallocation_spec.network import Network, unit_network

from ..data.columns import pick
from ..data.names import printable
from ..errors import InputError
from ..instance import Instance
from ..planner.reduction import unit_case
from .wording import count

MOST_ITEMS = 500
"""Every state of the run is kept and shown, which takes room quadratic in the items."""


@dataclass(frozen=True)
class Subject:
    """`network` has unit sizes, no loops and no idle vertex. One of its places holds `size`."""

    instance: Instance
    network: Network
    warehouses: tuple[str, ...]
    items: tuple[str, ...]
    size: int
    show: Callable[[str], str] = printable

    def warehouse(self, vertex: int) -> str:
        return self.show(self.warehouses[vertex])

    def item(self, edge: int) -> str:
        return self.show(self.items[edge])

    def home(self, edge: int) -> str:
        return self.warehouse(self.network.source[edge])

    def goal(self, edge: int) -> str:
        return self.warehouse(self.network.target[edge])

    def showing(self, show: Callable[[str], str]) -> Self:
        return replace(self, show=show)


def subject_of(instance: Instance) -> Subject:
    unit = unit_case(instance.network)
    if unit is None:
        raise InputError(
            "explain shows the paper's algorithm, which needs all moving items to have one size, "
            "and these differ. `realloc plan` takes any sizes"
        )
    if len(unit.edges) > MOST_ITEMS:
        raise InputError(
            f"{len(unit.edges):,} items move, and explain takes at most {MOST_ITEMS} as text, "
            "fewer as a page. Explain a part of the instance, or run `realloc plan --checked`"
        )
    used = sorted({*unit.source, *unit.target})
    number = {vertex: index for index, vertex in enumerate(used)}
    source, target = [number[v] for v in unit.source], [number[v] for v in unit.target]
    network = unit_network(pick(unit.places, used), source, target)
    names = pick(instance.warehouse_ids, used), pick(instance.item_ids, unit.edges)
    return Subject(instance, network, *names, unit.size)


def summary(subject: Subject) -> str:
    items, warehouses = count(len(subject.items), "item"), len(subject.warehouses)
    return f"{items} to move among {count(warehouses, 'warehouse')}"


def notes(subject: Subject) -> list[str]:
    """How what is shown differs from the instance."""
    instance, said = subject.instance, []
    if staying := len(instance.item_ids) - len(subject.items):
        said.append(f"Not shown: {count(staying, 'item')} staying put, which lowers capacity.")
    if idle := len(instance.warehouse_ids) - len(subject.warehouses):
        said.append(f"Not shown: {count(idle, 'warehouse')} that no item leaves or is bound for.")
    if subject.size != 1:
        said.append(f"Every moving item has size {subject.size:,}, so that much is one place.")
    if any(instance.network.via):
        said.append("The search makes direct moves only. Parking (`via`) counts in the verdict.")
    return said
