"""Find rows of warehouses that may be totals or comments, and so no place to park."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate, chain
from typing import Any

from ...data.amounts import UNLIMITED, Quantity, in_base_unit
from ...data.ids import all_normal, are_ids
from ...data.text.problems import Remark, refuse
from ...data.text.quoting import quoted
from ...data.validation.drafts import Formatted, InstanceDraft
from .frame import Table
from .grid import Typed
from .ids import is_marked, is_placeholder
from .totals import is_total, speaks_of_a_total

_ROUNDING = 1000  # a figure that was rounded is taken to be right to one part in this many
_IF_TOTAL = "If it is a row of totals, delete it"


def doubtful_spares(draft: InstanceDraft, table: Table, via: Iterable[str]) -> dict[int, str]:
    """Refuse what plainly is a total, and give a note for each row that is in doubt.

    A warehouse is in no doubt if an item names it, or the `via` for all of them.
    """
    spares = _unnamed(draft, via) if are_ids(draft.warehouse_ids) else {}
    if not spares:
        return {}
    resources = list(_resources(draft))
    sums = set.intersection(*(_sums(rooms, spares) for rooms, _ in resources))
    balances = set.intersection(*(_balances(rooms, used, spares) for rooms, used in resources))
    totals = {row for row, name in spares.items() if is_total(name, is_sum=row in sums)}
    for cells in map(table.cells, table.fields[1:]):
        totals |= {row for row in spares if isinstance(cell := cells[row], Typed) and cell.is_sum}
    cause = "looks like a row of totals. Delete it or, if it is a warehouse, name it with --via"
    refuse(Remark(table.place(r, "id"), f"{quoted(spares[r])} {cause}") for r in sorted(totals))
    doubts = {}
    for row, name in spares.items():
        if row in sums:
            doubts[row] = f"capacity is the sum of the rest. {_IF_TOTAL}"
        elif row in balances:
            figure = "a mean, a subtotal, or just what is used or free"
            doubts[row] = f"capacity is {figure}. {_IF_TOTAL}"
        elif speaks_of_a_total(name):
            doubts[row] = f"name speaks of a total. {_IF_TOTAL}"
        elif is_placeholder(name):
            doubts[row] = "name may stand for nothing. If so, delete it"
        elif is_marked(name):
            doubts[row] = "name begins with a mark. If it is a comment, delete it"
    return {
        row: f"{table.place(row, 'id')}: the plan parks in {quoted(spares[row])}, which no item "
        f"names and whose {doubt}"
        for row, doubt in doubts.items()
    }


def _unnamed(draft: InstanceDraft, via: Iterable[str]) -> dict[int, str]:
    lists = (names for names in set(draft.via or ()) if isinstance(names, tuple))
    stops = (stop for _, stop in draft.detour)
    named = set(chain(draft.sources, draft.targets or (), via, stops, *lists))
    normals = set(all_normal([name for name in named if isinstance(name, str)]))
    ids = draft.warehouse_ids
    return {row: ids[row] for row, name in enumerate(all_normal(ids)) if name not in normals}


def _sums(rooms: Sequence[Any], spares: Collection[int]) -> set[int]:
    """Find the spares whose capacity is that of all the rest, of which there are two or more."""
    whole = sum(rooms)
    return {row for row in spares if len(rooms) > 2 and 2 * rooms[row] == whole}


def _balances(rooms: Sequence[Any], used: Any, spares: Collection[int]) -> set[int]:
    """Find the spares whose capacity may be worked out from the other rows, and perhaps rounded."""
    upto, times = list(accumulate(rooms, initial=0)), Counter(rooms)
    free = upto[-1] - used - sum(rooms[row] for row in spares)
    # A subtotal reaches to an end of the table, or to another spare, which may be the next one.
    bounds = {0, len(rooms), *spares, *(row + 1 for row in spares)}
    ends = {upto[row]: row for row in sorted(bounds)}

    def is_balance(row: int, room: Any) -> bool:
        above = row - ends.get(upto[row] - room, row)
        below = ends.get(upto[row + 1] + room, row) - (row + 1)
        rest = upto[-1] - room
        # With nothing `free` elsewhere, each of two equal spares would be the balance of the other.
        figures = [used, free, rest - used if free else 0]
        if len(rooms) > 2:
            figures += [rest] if times[room] > 1 else [rest, Fraction(rest, len(rooms) - 1)]
        return max(above, below) > 1 or any(abs(room - f) * _ROUNDING <= room for f in figures)

    return {row for row in spares if rooms[row] and is_balance(row, rooms[row])}


def _resources(draft: InstanceDraft) -> Iterator[tuple[Sequence[Any], Any]]:
    """Give each resource's capacities, and what all items need of it."""
    if isinstance(draft.capacities, Mapping) and isinstance(draft.sizes, Mapping):
        for name, capacities in draft.capacities.items():
            yield _numbers(capacities), sum(_numbers(draft.sizes[name]))
    else:
        yield _numbers(draft.capacities), len(draft.item_ids)


def _numbers(column: Any) -> Sequence[int | Fraction]:
    return column if set(map(type, column)) == {int} else list(map(_number, column))


def _number(cell: object) -> Fraction:
    amount = cell.number if isinstance(cell, Formatted) else cell
    if isinstance(amount, int | Decimal | Quantity) and amount is not UNLIMITED:
        return Fraction(in_base_unit(amount))
    return Fraction(0)
