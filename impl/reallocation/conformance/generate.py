"""Random instances. Every choice goes through one `Pick`, so a seed or hypothesis can make it.

Items are laid along walks, most of them closed, because independent random items seldom form the
full cycles that make ordering hard. The lowest pick is the simplest: hypothesis shrinks that way.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, product
from typing import NamedTuple, TypeVar

from reallocation_spec.clusters import Parallel

from ..data.model import ANY_WAREHOUSE
from ..data.resources import SOLE, Resource
from ..errors import InputError
from .sketch import Loads, Piece, Sketch, Writer, loads, writer

Pick = Callable[[int, int], int]
"""A whole number between two bounds, both included."""

Row = TypeVar("Row")

_Stages = Sequence[Sequence[tuple[Piece, str]]]
"""Lists of moves, each an item and where it goes. Only the loads after a whole list count."""

_RESOURCES = ("cpu", "memory", "disk")
_TENTHS = writer(Resource(decimals=1))  # which binary fractions cannot add up exactly
_HALF_GIBIBYTES = writer(Resource(units=("MiB", "GiB")), 2**29)


@dataclass(frozen=True)
class Shape:
    max_warehouses: int
    max_items: int
    max_size: int = 1
    evacuation: bool = False
    staying: bool = True
    min_warehouses: int = 2
    min_items: int = 0
    resources: bool = False
    amounts: bool = False
    apart: bool = False
    overfull: bool = False
    parallel: bool = False

    def __post_init__(self) -> None:
        for name, least in (("max_warehouses", 2), ("max_items", 1), ("max_size", 1)):
            if getattr(self, name) < least:
                raise InputError(f"{name} must be at least {least}")


class _Draft(NamedTuple):
    """An instance without capacities, and one order of moves, each an item and where it goes."""

    resources: Sequence[str]
    warehouses: list[str]
    items: list[Piece]
    moves: list[tuple[Piece, str]]


def tight(pick: Pick, shape: Shape) -> Sketch:
    """Just room for the start and for the end, and at most one spare place in all."""
    draft = _draft(pick, shape)
    spare = Loads()
    if pick(0, 1):
        warehouse = _one_of(pick, draft.warehouses)
        spare.update({(warehouse, name): pick(1, shape.max_size) for name in draft.resources})
    at_once = [(item, there) for item, there in draft.moves if there == item.target]
    return _fitted(pick, shape, draft, [at_once], spare)


def feasible(pick: Pick, shape: Shape) -> Sketch:
    """Just room for the draft's own order, so a plan exists without our planner saying so."""
    return _around(pick, shape, _draft(pick, shape))


def separate(pick: Pick, shape: Shape) -> Sketch:
    """Like `feasible`, but with one walk in each of several groups of warehouses.

    A program then makes several searches, and what one of them leaves behind can spoil the next.
    """
    draft = _empty_draft(pick, replace(shape, min_warehouses=shape.max_warehouses))
    listed = draft.warehouses[:: -1 if pick(0, 1) else 1]
    rest = shuffled(pick, listed)
    while len(rest) > 1 and (left := shape.max_items - len(draft.items)) > 0:
        count = pick(2, 3)
        (root, spare, *others), rest = sorted(rest[:count], key=listed.index), rest[count:]
        # With the free place just after its root, a search has to rotate all but one of the edges.
        ring = [spare, root, *others, spare]
        stops = ring if pick(0, 3) < 3 else shuffled(pick, ring[1:])
        _add_walk(pick, shape, draft, stops[: left + 1])
    return _around(pick, shape, draft)


def busy(pick: Pick, shape: Shape) -> Sketch:
    """Like `feasible`, but one long walk comes to a few warehouses again and again.

    If there are enough of them, it begins at one that nothing enters, which a search may overlook.
    """
    few = replace(shape, max_warehouses=min(5, shape.max_warehouses))
    draft = _empty_draft(pick, replace(few, min_warehouses=min(4, few.max_warehouses)))
    names = shuffled(pick, draft.warehouses)
    inner = names[1:-1] if len(names) > 3 else names
    stops = names[:1]
    for _ in range(shape.max_items - 1 - pick(0, shape.max_items // 2)):
        stops.append(_one_of(pick, [name for name in inner if name != stops[-1]]))
    _add_walk(pick, shape, draft, [*stops, names[-1] if stops[-1] != names[-1] else names[0]])
    return _around(pick, shape, draft)


def _around(pick: Pick, shape: Shape, draft: _Draft) -> Sketch:
    limit = len(draft.moves) if pick(0, 2) == 2 else None
    sketch = _fitted(pick, shape, draft, [[move] for move in draft.moves], Loads())
    return replace(sketch, max_moves=limit)


def arbitrary(pick: Pick, shape: Shape) -> Sketch:
    """Room for the start, but perhaps not for the end; perhaps a limit near the need."""
    draft = _draft(pick, shape)
    places = product(draft.warehouses, draft.resources)
    spare = Loads({place: max(0, pick(-1, 2 * shape.max_size)) for place in places})
    sketch = _fitted(pick, shape, draft, [], spare)
    if pick(0, 2) < 2:
        return sketch
    return replace(sketch, max_moves=max(0, sketch.moving_count() + pick(-1, 1)))


def shuffled(pick: Pick, rows: Iterable[Row]) -> list[Row]:
    rest = list(rows)
    return [rest.pop(pick(0, len(rest) - 1)) for _ in range(len(rest))]


def _empty_draft(pick: Pick, shape: Shape) -> _Draft:
    resources = _RESOURCES[: pick(2, 3)] if shape.resources else [SOLE]
    names = [f"W{v}" for v in range(pick(shape.min_warehouses, shape.max_warehouses))]
    return _Draft(resources, names, [], [])


def _draft(pick: Pick, shape: Shape) -> _Draft:
    draft = _empty_draft(pick, shape)
    names, count = draft.warehouses, pick(shape.min_items, shape.max_items)
    while (left := count - len(draft.items)) > 0:
        if shape.staying and pick(0, 4) >= (3 if shape.apart else 4):
            home = _one_of(pick, names)
            _add_item(pick, shape, draft, home, home)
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
    row = len(draft.items)
    first, *others = (_add_item(pick, shape, draft, b, a) for a, b in pairwise(stops))
    moves = [(item, item.target) for item in others]
    aside = [name for name in draft.warehouses if name not in (first.source, first.target)]
    if shape.evacuation and aside and pick(0, 2):
        parking = _one_of(pick, aside)
        draft.items[row] = first._replace(via=(ANY_WAREHOUSE if pick(0, 3) == 3 else parking,))
        draft.moves.extend([(first, parking), *moves, (first, first.target)])
    else:
        draft.moves.extend([(first, first.target), *moves])


def _add_item(pick: Pick, shape: Shape, draft: _Draft, source: str, target: str) -> Piece:
    """Of several resources, it may do without all but one."""
    surely = _one_of(pick, draft.resources) if shape.resources else SOLE
    amounts = {name: pick(int(name == surely), shape.max_size) for name in draft.resources}
    needs = {name: amount for name, amount in amounts.items() if amount}
    draft.items.append(Piece(f"i{len(draft.items)}", source, target, needs))
    return draft.items[-1]


def _fitted(pick: Pick, shape: Shape, draft: _Draft, stages: _Stages, spare: Loads) -> Sketch:
    """Give the draft capacities and groups that allow these stages, and then the spare room."""
    start, needed = loads(draft.items)[0], _after_arrivals(draft.items, stages)
    capacity = {}
    for place in product(draft.warehouses, draft.resources):
        may_start_overfull = shape.overfull and pick(0, 1)
        capacity[place] = max(needed[place], 0 if may_start_overfull else start[place])
        capacity[place] += spare[place]
    if shape.amounts and pick(0, 2) == 2:
        del capacity[_one_of(pick, list(capacity))]
    items = _grouped(pick, shape, draft.items, stages) if shape.apart else draft.items
    # Numbered afresh, or sorting by id would give the draft's order away.
    items = [item._replace(id=f"i{e}") for e, item in enumerate(shuffled(pick, items))]
    parallel = Parallel(pick(0, 3) or None, pick(0, 2) or None) if shape.parallel else None
    writers = _writers(pick, shape, draft.resources)
    return Sketch(writers, draft.warehouses, capacity, items, None, shape.overfull, parallel)


def _after_arrivals(items: Sequence[Piece], stages: _Stages) -> Loads:
    """The highest load that each warehouse has when an item that needs that resource has come."""
    load, highest = loads(items)[0], Loads()
    place = {item.id: item.source for item in items}
    for moves in stages:
        for item, there in moves:
            for resource, amount in item.needs.items():
                load[place[item.id], resource] -= amount
                load[there, resource] += amount
            place[item.id] = there
        for key in ((there, resource) for item, there in moves for resource in item.needs):
            highest[key] = max(highest[key], load[key])
    return highest


def _grouped(pick: Pick, shape: Shape, items: Sequence[Piece], stages: _Stages) -> list[Piece]:
    """Half of the groups are of neighbours on a walk, since those get in each other's way."""
    grouped = list(items)
    for group in range(pick(1, 3) if items else 0):
        first, members = pick(0, len(items) - 1), list[Piece]()
        rows = [*range(first, len(items)), *range(first)]
        for row in (shuffled(pick, rows) if pick(0, 1) else rows)[: pick(2, 4)]:
            if _stay_apart([*members, items[row]], stages, from_start=not shape.overfull):
                members.append(items[row])
                grouped[row] = grouped[row]._replace(groups=(*grouped[row].groups, group))
    return grouped


def _stay_apart(members: Sequence[Piece], stages: _Stages, *, from_start: bool) -> bool:
    """A group is a resource of which each member needs 1, and every warehouse has 1."""
    tokens = {item.id: item._replace(needs={"group": 1}) for item in members}
    theirs = [[(tokens[i.id], there) for i, there in moves if i.id in tokens] for moves in stages]
    highest = _after_arrivals(list(tokens.values()), theirs)
    if from_start:
        highest |= loads(tokens.values())[0]
    return max(highest.values(), default=0) <= 1


def _writers(pick: Pick, shape: Shape, resources: Sequence[str]) -> Mapping[str, Writer]:
    if not shape.amounts:
        return dict.fromkeys(resources, int)
    return {
        name: _HALF_GIBIBYTES if name != "cpu" and pick(0, 1) else _TENTHS for name in resources
    }


def _one_of(pick: Pick, rows: Sequence[Row]) -> Row:
    return rows[pick(0, len(rows) - 1)]
