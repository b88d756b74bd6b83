"""Random instances. Every choice goes through one `Pick`, so a seed or hypothesis can make it.

Items are laid along walks, most of them closed, because independent random items seldom form the
full cycles that make ordering hard. The lowest pick is the simplest: hypothesis shrinks that way.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeVar

from ..data.validation import ANY_WAREHOUSE
from ..errors import InputError
from ..instance import Instance, Item, Warehouse

Pick = Callable[[int, int], int]
"""A whole number between two bounds, both included."""

Row = TypeVar("Row")


@dataclass(frozen=True)
class Shape:
    max_warehouses: int
    max_items: int
    max_size: int = 1
    evacuation: bool = False
    staying: bool = True
    min_warehouses: int = 2
    min_items: int = 0

    def __post_init__(self) -> None:
        for name, least in (("max_warehouses", 2), ("max_items", 1), ("max_size", 1)):
            if getattr(self, name) < least:
                raise InputError(f"{name} must be at least {least}")


class _Draft(NamedTuple):
    """An instance without capacities, and one order of moves, each an item and where it goes."""

    warehouses: list[str]
    items: list[Item]
    moves: list[tuple[Item, str]]


def tight(pick: Pick, shape: Shape) -> Instance:
    """Just room for the start and for the end, and at most one spare place in all."""
    draft = _draft(pick, shape)
    capacity = _load(draft, "source") | _load(draft, "target")
    if pick(0, 1):
        capacity[_one_of(pick, draft.warehouses)] += pick(1, shape.max_size)
    return _instance(pick, draft, capacity)


def feasible(pick: Pick, shape: Shape) -> Instance:
    """Just room for the draft's own order, so a plan exists without our planner saying so."""
    draft = _draft(pick, shape)
    load = _load(draft, "source")
    capacity = load.copy()
    place = {item.id: item.source for item in draft.items}
    for item, there in draft.moves:
        load[place[item.id]] -= item.size
        load[there] += item.size
        place[item.id] = there
        capacity[there] = max(capacity[there], load[there])
    limit = len(draft.moves) if pick(0, 2) == 2 else None
    return _instance(pick, draft, capacity).with_max_moves(limit)


def arbitrary(pick: Pick, shape: Shape) -> Instance:
    """Room for the start, but perhaps not for the end; perhaps a limit near the need."""
    draft = _draft(pick, shape)
    capacity = _load(draft, "source")
    for warehouse in draft.warehouses:
        capacity[warehouse] += max(0, pick(-1, 2 * shape.max_size))
    instance = _instance(pick, draft, capacity)
    if pick(0, 2) < 2:
        return instance
    return instance.with_max_moves(max(0, moving_count(instance) + pick(-1, 1)))


def moving_count(instance: Instance) -> int:
    return sum(item.source != item.target for item in instance.items)


def side_by_side(pick: Pick, parts: Iterable[Instance]) -> Instance:
    """One instance made of unconnected parts, with their rows mixed and their limits dropped."""
    warehouses: list[Warehouse] = []
    items: list[Item] = []
    for number, part in enumerate(parts):
        copy = renamed(
            part,
            [f"{name}.{number}" for name in part.warehouse_ids],
            [f"{name}.{number}" for name in part.item_ids],
        )
        warehouses += copy.warehouses
        items += copy.items
    return Instance(shuffled(pick, warehouses), shuffled(pick, items))


def renamed(instance: Instance, warehouse_ids: Sequence[str], item_ids: Sequence[str]) -> Instance:
    return Instance._of(warehouse_ids, item_ids, instance.network)


def shuffled(pick: Pick, rows: Iterable[Row]) -> list[Row]:
    rest = list(rows)
    return [rest.pop(pick(0, len(rest) - 1)) for _ in range(len(rest))]


def _draft(pick: Pick, shape: Shape) -> _Draft:
    names = [f"W{v}" for v in range(pick(shape.min_warehouses, shape.max_warehouses))]
    draft = _Draft(names, [], [])
    count = pick(shape.min_items, shape.max_items)
    while (left := count - len(draft.items)) > 0:
        if shape.staying and pick(0, 4) == 4:
            home = _one_of(pick, names)
            draft.items.append(Item(f"i{len(draft.items)}", home, home, pick(1, shape.max_size)))
        else:
            _add_walk(pick, shape, draft, _walk(pick, names, left))
    return draft


def _walk(pick: Pick, warehouses: Sequence[str], most_steps: int) -> list[str]:
    """It takes from 1 to `most_steps` steps, and none stays where it is."""
    count = len(warehouses)
    closed = most_steps > 1 and pick(0, 3) < 3
    stops = [pick(0, count - 1)]
    for _ in range(pick(1, min(count, most_steps - closed))):
        stops.append((stops[-1] + pick(1, count - 1)) % count)
    if closed and stops[-1] != stops[0]:
        stops.append(stops[0])
    return [warehouses[stop] for stop in stops]


def _add_walk(pick: Pick, shape: Shape, draft: _Draft, stops: Sequence[str]) -> None:
    """Each item moves into the place that the one before it left. The first may park meanwhile."""
    first, *others = (
        Item(f"i{len(draft.items) + step}", stops[step + 1], stops[step], pick(1, shape.max_size))
        for step in range(len(stops) - 1)
    )
    moves = [(item, item.target) for item in others]
    aside = [name for name in draft.warehouses if name not in (first.source, first.target)]
    if shape.evacuation and aside and pick(0, 2):
        parking = _one_of(pick, aside)
        first = replace(first, via=(ANY_WAREHOUSE if pick(0, 3) == 3 else parking,))
        moves = [(first, parking), *moves, (first, first.target)]
    else:
        moves = [(first, first.target), *moves]
    draft.items.extend([first, *others])
    draft.moves.extend(moves)


def _load(draft: _Draft, end: str) -> Counter[str]:
    load: Counter[str] = Counter()
    for item in draft.items:
        load[getattr(item, end)] += item.size
    return load


def _instance(pick: Pick, draft: _Draft, capacity: Counter[str]) -> Instance:
    warehouses = [Warehouse(name, capacity[name]) for name in draft.warehouses]
    # Numbered afresh, or sorting by id would give the draft's order away.
    items = [replace(item, id=f"i{e}") for e, item in enumerate(shuffled(pick, draft.items))]
    return Instance(warehouses, items)


def _one_of(pick: Pick, names: Sequence[str]) -> str:
    return names[pick(0, len(names) - 1)]
