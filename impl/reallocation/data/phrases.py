"""The numbers of a cluster in the user's names and units."""

from collections.abc import Iterable, Sequence

from .amounts import digits, product
from .loads import Excess, excesses
from .model import Model
from .resources import SOLE
from .text.quoting import listing, printable, quoted


class Wording:
    """Puts resources, groups, items and amounts of one instance into words."""

    def __init__(self, model: Model) -> None:
        self.model, self.cluster, self.fill = model, model.cluster, model.fill
        self.warehouse_ids, self.item_ids = model.warehouse_ids, model.item_ids
        self.resources, self.groups = model.resources, model.groups
        self.is_sole = [each.name for each in model.resources[:2]] == [SOLE]

    def is_group(self, resource: int) -> bool:
        return resource >= len(self.resources)

    def is_unlimited(self, resource: int, vertex: int) -> bool:
        return not self.is_group(resource) and vertex in self.resources[resource].unlimited

    def members(self, resource: int) -> Sequence[int]:
        return self.groups[resource - len(self.resources)]

    def name(self, resource: int) -> str | None:
        """Give a resource's name, unless it is a group or the instance names none."""
        return None if self.is_group(resource) or self.is_sole else self.resources[resource].name

    def suffix(self, resource: int) -> str:
        """Give the end of a resource's path, as in `capacity.cpu`, or nothing if it has no name."""
        return f".{printable(name)}" if (name := self.name(resource)) else ""

    def of(self, resource: int, noun: str) -> str:
        """Put a resource's name, if it has one, before a noun: `memory capacity`."""
        return f"{printable(name)} {noun}" if (name := self.name(resource)) else noun

    def group(self, resource: int) -> str:
        """Name a group: `the apart group 'db'`, or `the apart group of 'db1', 'db2'`."""
        if names := self.model.group_names:
            return f"the apart group {quoted(names[resource - len(self.resources)])}"
        return f"the apart group of {self.items(self.members(resource))}"

    def items(self, edges: Iterable[int]) -> str:
        return listing((quoted(self.item_ids[edge]) for edge in edges), most=4)

    def amount(self, resource: int, whole: int) -> str:
        """Give a whole number of the cluster in its unit: `1.5 GiB`."""
        return self.resources[resource].words(whole)

    def capacity(self, resource: int, vertex: int) -> str:
        if self.is_unlimited(resource, vertex):
            return "unlimited"
        words = self.amount(resource, self.cluster.capacity[resource][vertex])
        return words if self.fill == 1 else f"{words} at {digits(product(self.fill, 100))}% fill"

    def needs(self, edge: int) -> str:
        """Say what an item needs: `size 3`, or `cpu 2, memory 512 MiB`."""
        pairs = (pair for pair in self.cluster.needs[edge] if not self.is_group(pair[0]))
        return ", ".join(
            f"{printable(self.resources[r].name)} {self.amount(r, n)}" for r, n in pairs
        )

    def excess(self, excess: Excess, when: str) -> str:
        """Say what a warehouse holds too much of: `'p' is overfull at the start: ...`"""
        resource, vertex, load, edges = excess
        warehouse = quoted(self.warehouse_ids[vertex])
        if self.is_group(resource):
            return f"{warehouse} holds {self.items(edges)} {when}, which must be kept apart"
        return (
            f"{warehouse} is overfull {when}: its {self.of(resource, 'load')} is "
            f"{self.amount(resource, load)} and its capacity is {self.capacity(resource, vertex)}"
        )

    def no_plan(self) -> str:
        """Say that no plan exists, although `check` may accept the list that gave the targets."""
        caveat = " without moving an item that is at its target" if self.model.detour else ""
        return f"no plan exists{caveat}"

    def beyond_the_paper(self) -> str:
        """List what the instance has that format version 1 and the paper's networks lack."""
        cluster, first = self.cluster, self.resources[0]
        overfull = excesses(cluster, self.groups, cluster.source)
        features = {
            "named resources": not self.is_sole,
            "amounts that are not whole": first.decimals,
            "an unlimited capacity": first.unlimited,
            "an item that needs no room": () in cluster.needs,
            "items kept apart": self.groups,
            "an overfull start": self.model.allow_overfull and any(overfull),
            "moves in parallel": cluster.parallel,
        }
        return listing(words for words, present in features.items() if present)
