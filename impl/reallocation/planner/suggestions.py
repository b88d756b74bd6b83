"""A remedy as a sentence, in the user's names and units."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from decimal import ROUND_CEILING, Context
from fractions import Fraction
from functools import partial
from itertools import islice
from math import ceil
from typing import TypeVar

from ..data.amounts import LARGEST_NUMBER, Quantity
from ..data.columns import pick
from ..data.phrases import Wording
from ..data.text.quoting import counted, listing
from .methods.remedies import Remedy

MOST_SHOWN = 4
MOST_LISTED = 8

Thing = TypeVar("Thing")


def suggestion(words: Wording, remedy: Remedy) -> str | None:
    """Word a remedy, or give None if it would take a capacity that no instance may have."""
    items, warehouses = words.item_ids, words.warehouse_ids
    if _too_large(words, remedy):
        return None
    changes = list(_capacities(words, remedy))
    if dropped := remedy.dropped_groups(words.cluster):
        changes.append(f"drop {_first_few(dropped, words.group, MOST_SHOWN)}")
    if remedy.full:
        changes.append(_places(words, remedy))
    if remedy.parking:
        parked = (f"{items[edge]} park in {warehouses[v]}" for edge, v in remedy.parking)
        changes.append(f"let {listing(parked)}")
    if remedy.outside:
        changes.append(_new_warehouse(words, remedy))
    if remedy.max_moves is not None:
        changes.append(f"raise max_moves to {remedy.max_moves}")
    return ", and ".join(changes)


def _to_write(words: Wording, usable: int) -> int:
    """Give the capacity that leaves this much usable under --fill."""
    return ceil(usable / Fraction(words.fill))


def _amount(words: Wording, resource: int, usable: int) -> str:
    """Word that capacity. Dividing by the fill can leave odd bytes, so those are rounded up."""
    whole = _to_write(words, usable)
    amount = words.resources[resource].amount(whole)
    if words.fill == 1 or not isinstance(amount, Quantity):
        return words.amount(resource, whole)
    rounded = Context(prec=4, rounding=ROUND_CEILING).create_decimal(amount.number)
    return str(Quantity(rounded, amount.unit))


def _too_large(words: Wording, remedy: Remedy) -> bool:
    largest = dict(remedy.outside_room)
    for (r, v), amount in remedy.added_capacity().items():
        if not words.is_group(r):
            largest[r] = max(largest.get(r, 0), words.cluster.capacity[r][v] + amount)
    return any(
        words.resources[r].number(_to_write(words, amount)) > LARGEST_NUMBER
        for r, amount in largest.items()
    )


def _capacities(words: Wording, remedy: Remedy) -> Iterator[str]:
    raised: defaultdict[int, list[int]] = defaultdict(list)
    for resource, vertex in sorted(remedy.more):
        if not words.is_group(resource):
            raised[resource].append(vertex)

    def to(resource: int, vertex: int) -> str:
        usable = words.cluster.capacity[resource][vertex] + remedy.more[resource, vertex]
        return f"{words.warehouse_ids[vertex]} to {_amount(words, resource, usable)}"

    for resource, vertices in islice(raised.items(), MOST_LISTED):
        each = _first_few(vertices, partial(to, resource))
        yield f"raise the {words.of(resource, 'capacity')} of {each}"
    if len(raised) > MOST_LISTED:
        yield f"raise capacities in {counted(len(raised) - MOST_LISTED, 'more resource')}"


def _new_warehouse(words: Wording, remedy: Remedy) -> str:
    def capacity(need: tuple[int, int]) -> str:
        return f"{words.of(need[0], 'capacity')} {_amount(words, *need)}"

    parked = listing(pick(words.item_ids, remedy.outside))
    return f"let {parked} park in a new warehouse with {_first_few(remedy.outside_room, capacity)}"


def _first_few(
    things: Sequence[Thing], say: Callable[[Thing], str], most: int = MOST_LISTED
) -> str:
    """A `listing` that puts into words only what it shows."""
    return listing((say(thing) if n < most else "" for n, thing in enumerate(things)), most)


def _places(words: Wording, remedy: Remedy) -> str:
    [(resource, size)], full = remedy.place, remedy.full
    more = f"{_amount(words, resource, size)} more {words.of(resource, 'capacity')}"
    place = "one more place" if more == "1 more capacity" else f"one more place ({more})"
    shown = [f"any of {listing(pick(words.warehouse_ids, each))}" for each in full[:MOST_SHOWN]]
    if len(full) == 1:
        return f"{place} in {shown[0]}"
    rest = [f"and {len(full) - len(shown):,} more"] if len(full) > len(shown) else []
    return f"{place} in each of {len(full):,} full groups ({'; '.join(shown + rest)})"
