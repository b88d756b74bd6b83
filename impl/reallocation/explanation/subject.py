"""What is explained: the part of an instance that the kernel sees, with its names."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from reallocation_spec.network import Network, unit_network

from ..data.columns import free_space, pick
from ..data.loads import excesses, need_column
from ..data.phrases import Wording
from ..data.text.quoting import counted, printable
from ..errors import InputError
from ..instance import Instance, model_of
from ..planner.methods.linear.unit_case import places_for_equal_items
from ..planner.methods.reduction import moving_part
from .wording import series

MOST_ITEMS = 500
"""Every state of the run is kept and shown, which takes room quadratic in the items."""


@dataclass(frozen=True)
class Subject:
    """`network` has unit sizes and no loops. One of its places holds `size`, in words.

    `show` makes a name fit to show, and `quote` a sentence from elsewhere that may hold names.
    """

    instance: Instance
    network: Network
    warehouses: tuple[str, ...]
    items: tuple[str, ...]
    size: str
    show: Callable[[str], str] = printable
    quote: Callable[[str], str] = printable

    def warehouse(self, vertex: int) -> str:
        return self.show(self.warehouses[vertex])

    def item(self, edge: int) -> str:
        return self.show(self.items[edge])

    def home(self, edge: int) -> str:
        return self.warehouse(self.network.source[edge])

    def goal(self, edge: int) -> str:
        return self.warehouse(self.network.target[edge])

    def ending_in(self, vertex: int) -> int:
        return self.network.target.count(vertex)

    def is_overfull_target(self, vertex: int) -> bool:
        """Return whether the Vacancy Rule fails at this vertex."""
        return self.ending_in(vertex) > self.network.capacity[vertex]


def subject_of(instance: Instance, *, with_idle: bool = False) -> Subject:
    """`with_idle` keeps the warehouses that no item leaves or enters."""
    cluster = instance.cluster
    moving, edges = moving_part(cluster)
    if beyond := series(_not_covered(instance, edges)):
        raise InputError(
            "explain and lab show the paper's algorithm. It covers one resource, moving items "
            "of one size, a start that fits, and no apart groups. "
            f"This instance has {beyond}. `realloc plan` takes any sizes, and all of these"
        )
    if len(edges) > MOST_ITEMS:
        raise InputError(
            f"{len(edges):,} items move, and explain takes at most {MOST_ITEMS} as text, "
            "fewer as a page. Explain a part of the instance, or run `realloc plan --checked`"
        )
    sizes = need_column(cluster, 0)
    places = places_for_equal_items(moving) if edges else None
    places = places or free_space(cluster.capacity[0], cluster.source, sizes)  # if nothing moves
    used = cluster.vertices if with_idle else sorted({*moving.source, *moving.target})
    number = {vertex: index for index, vertex in enumerate(used)}
    ends = pick(number, moving.source), pick(number, moving.target)
    names = pick(instance.warehouse_ids, used), pick(instance.item_ids, edges)
    size = Wording(model_of(instance)).amount(0, sizes[edges[0]]) if edges else "1"
    return Subject(instance, unit_network(pick(places, used), *ends), *names, size)


def _not_covered(instance: Instance, moving: Sequence[int]) -> Iterator[str]:
    cluster = instance.cluster
    if len(instance.resources) > 1:
        yield "several resources"
    elif len(sizes := set(pick(need_column(cluster, 0), moving))) > 1:
        yield "moving items of different sizes"
    elif sizes == {0}:
        yield "moving items of size 0"
    if any(excesses(cluster, (), cluster.source)):
        yield "an overfull start"
    if instance.apart:
        yield "items kept apart"


def summary(subject: Subject) -> str:
    items, warehouses = counted(len(subject.items), "item"), len(subject.warehouses)
    return f"{items} to move among {counted(warehouses, 'warehouse')}"


def notes(subject: Subject) -> list[str]:
    """How what is shown differs from the instance."""
    instance, words, said = subject.instance, Wording(model_of(subject.instance)), []
    if staying := len(instance.item_ids) - len(subject.items):
        said.append(f"Not shown: {counted(staying, 'item')} staying put, which lowers capacity.")
    if idle := len(instance.warehouse_ids) - len(subject.warehouses):
        said.append(f"Not shown: {counted(idle, 'warehouse')} that no item leaves or enters.")
    if any(map(subject.is_overfull_target, subject.network.vertices)):
        said.append("The Vacancy Rule fails here, so a run may break the contract that needs it.")
    if subject.size != "1":
        said.append(f"Every moving item has size {subject.size}, so that much is one place.")
    if any(words.is_unlimited(0, vertex) for vertex in instance.cluster.vertices):
        said.append("An unlimited warehouse is shown with room for every item.")
    if instance.parallel is not None:
        said.append("The algorithm moves one item at a time. Rounds count only in the verdict.")
    if any(instance.cluster.via):
        said.append("The algorithm never parks an item. Parking (`via`) counts in the verdict.")
    return said
