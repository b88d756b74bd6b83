"""What the planner works on: the items that move, and the room that the others leave them."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

from reallocation_spec.clusters import Needs
from reallocation_spec.graph import Graph


class Group(dict[int, int]):
    """The room for an apart group, by warehouse. It is 1 wherever nothing else is written."""

    def __missing__(self, vertex: int) -> int:
        return 1

    def copy(self) -> "Group":
        return Group(self)


class Overlay(Sequence[int]):
    """The room in a resource that few items need: what has changed, over a column that does not.

    A list for each such resource would take resources times warehouses.
    """

    def __init__(self, base: Sequence[int], rows: Sequence[int] | None = None) -> None:
        self._base, self._rows = base, range(len(base)) if rows is None else rows
        self._length = len(self._rows)
        self._written: dict[int, int] = {}

    def __len__(self) -> int:
        return self._length

    def __getitem__(self, vertex: Any) -> Any:
        return self._written[vertex] if vertex in self._written else self._base[self._rows[vertex]]

    def __setitem__(self, vertex: int, amount: int) -> None:
        self._written[vertex] = amount

    def append(self, amount: int) -> None:
        self._written[self._length] = amount
        self._length += 1

    def copy(self) -> "Overlay":
        twin = Overlay(self._base, self._rows)
        twin._length, twin._written = self._length, self._written.copy()
        return twin


Column: TypeAlias = list[int] | Overlay

LISTED_CELLS = 100_000
CELLS_PER_NEED = 16
"""Resources are lists if all of them make few cells, and else those that many items need."""

Room: TypeAlias = dict[int, Column | Group]
"""`room[resource][vertex]`. It is below 0 where a warehouse is overfull."""

Slot: TypeAlias = tuple[int, int]
"""One resource in one warehouse: the resource, then the vertex."""


@dataclass(frozen=True)
class Problem(Graph):
    """A cluster without loops. Items that stay put have been taken off its capacities.

    Resources keep the cluster's numbers. With `legal_start`, no warehouse starts overfull; without
    it, one may.
    """

    capacity: Room
    needs: Sequence[Needs]
    via: Sequence[frozenset[int]]
    legal_start: bool = False
    max_moves: int | None = None

    def room_with(self, place: Sequence[int]) -> Room:
        """Give the free space when each edge is in its `place`."""
        return room_left(self.capacity, place, self.needs)

    def without_via(self) -> "Problem":
        return replace(self, via=(frozenset[int](),) * len(self.via))

    def backwards(self) -> "Problem":
        """Swap the ends. From a legal start, that reverses each direct plan, also in rounds."""
        return replace(self.without_via(), source=self.target, target=self.source)


def shared_needs(needs: Sequence[Needs]) -> Needs | None:
    """Give what every item needs, if all need the same."""
    first = needs[0] if needs else ()
    return first if needs.count(first) == len(needs) else None


def resources_in(needs: Sequence[Needs]) -> list[int]:
    kinds = set(needs) if shared_needs(needs) is None else needs[:1]
    return sorted({resource for kind in kinds for resource, _ in kind})


def columns_for(
    needs: Sequence[Needs], vertex_count: int
) -> dict[int, Callable[[Sequence[int]], Column]]:
    """Choose the kind of column for each resource that is needed."""
    resources = resources_in(needs)
    if len(resources) <= CELLS_PER_NEED or len(resources) * vertex_count <= LISTED_CELLS:
        return dict.fromkeys(resources, list)
    users = Counter(resource for own in needs for resource, _ in own)
    listed = {resource for resource, _ in users.most_common(CELLS_PER_NEED)}
    listed.update(r for r in resources if users[r] * CELLS_PER_NEED >= vertex_count)
    return {resource: list if resource in listed else Overlay for resource in resources}


def changeable(column: Sequence[int]) -> Column:
    """Copy a column, into no more memory than it takes."""
    if isinstance(column, list | tuple):
        return list(column)
    return column.copy() if isinstance(column, Overlay) else Overlay(column)


def extended(column: Sequence[int], amount: int) -> Column:
    """Copy the column with one more warehouse, which has so much."""
    longer = changeable(column)
    longer.append(amount)
    return longer


def room_left(room: Room, place: Sequence[int], needs: Sequence[Needs]) -> Room:
    """Copy the room, less these needs in these places."""
    left = {resource: column.copy() for resource, column in room.items()}
    if (shared := shared_needs(needs)) is None:
        for vertex, own in zip(place, needs, strict=True):
            for resource, amount in own:
                left[resource][vertex] -= amount
    else:
        for resource, amount in shared:
            column = left[resource]
            for vertex in place:
                column[vertex] -= amount
    return left


def lacking(room: Room, needs: Needs, vertex: int) -> tuple[int, int] | None:
    """Find the first of these needs for which there is no room."""
    for need in needs:
        if room[need[0]][vertex] < need[1]:
            return need
    return None


def fits(room: Room, needs: Needs, vertex: int) -> bool:
    return lacking(room, needs, vertex) is None


def take(room: Room, needs: Needs, vertex: int) -> None:
    for resource, amount in needs:
        room[resource][vertex] -= amount


def give(room: Room, needs: Needs, vertex: int) -> None:
    for resource, amount in needs:
        room[resource][vertex] += amount


def times_over(room: Room, needs: Needs, vertex: int) -> float:
    """Return how many such items fit. Groups are left out: they would make all places equal."""
    shares = (room[r][vertex] / amount for r, amount in needs if isinstance(room[r], list))
    return min(shares, default=1)


def totals(needs: Iterable[Needs]) -> dict[int, int]:
    """Sum what these items need, by resource."""
    total: dict[int, int] = {}
    for own in needs:
        for resource, amount in own:
            total[resource] = total.get(resource, 0) + amount
    return total
