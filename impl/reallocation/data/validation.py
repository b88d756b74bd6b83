"""Columns of names and numbers become a network, or an `InputError` that lists what is wrong.

Each column is first tested whole, at C speed. Only a bad column is walked to find the rows.
"""

import re
from array import array
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from numbers import Integral
from typing import Any, NamedTuple

from reallocation_spec.network import ANYWHERE, Network

from ..errors import InputError
from .columns import free_space, pick
from .names import all_normal, normal, numbering, printable, quoted

ANY_WAREHOUSE = "*"
LARGEST_NUMBER = 10**18
LONGEST_ID = 10_000
MOST_PROBLEMS = 20

Where = Callable[[str, int, str], str]
"""Names the place of a table ("warehouses" or "items"), row and field in the user's input.

For `max_moves`, the table is "".
"""


@dataclass(frozen=True)
class Unreadable:
    """Stands in a column for a value that a reader refused, so that one message lists them all."""

    cause: str


class Columns(NamedTuple):
    """An instance not yet validated. `sizes` and `via` are None where no item has one."""

    warehouse_ids: Sequence[str]
    capacities: Sequence[int]
    item_ids: Sequence[str]
    sources: Sequence[str]
    targets: Sequence[str]
    sizes: Sequence[int] | None = None
    via: Sequence[Sequence[str]] | None = None
    max_moves: int | None = None


def by_index(table: str, row: int, field: str) -> str:
    return f"{table}[{row}].{field}" if table else field


def refuse(problems: Iterable[str]) -> None:
    """Raise if there are any problems, listing the first few."""
    found = list(islice(problems, MOST_PROBLEMS + 1))
    if len(found) > MOST_PROBLEMS:
        found[-1] = "... and more"
    if found:
        raise InputError(*found)


def to_network(columns: Columns, where: Where) -> Network:
    count = len(columns.item_ids)
    try:
        distinct_items = len(set(all_normal(columns.item_ids)))  # first, to lower the memory peak
        index = numbering(columns.warehouse_ids)
        source, target = _numbered(columns.sources, index), _numbered(columns.targets, index)
        via = _via_sets(columns.via, index) if columns.via else (frozenset[int](),) * count
        sound = (
            len(index) == len(columns.warehouse_ids)
            and are_ids(columns.warehouse_ids)
            and are_ids(columns.item_ids)
            and distinct_items == count
            and _are_numbers(columns.capacities, 0)
            and _are_numbers(columns.sizes or (), 1)
            and not any(_bad_limit(columns.max_moves, where))
        )
    except (KeyError, TypeError):
        sound = False
    if not sound:
        refuse(chain(_problems(columns, where), _bad_limit(columns.max_moves, where)))
    size = tuple(columns.sizes) if columns.sizes else (1,) * count
    capacity, limit = tuple(columns.capacities), columns.max_moves
    network = Network(len(capacity), source, target, capacity, size, via, limit)
    refuse(_overfull(network, columns.warehouse_ids, where))
    return network


def checked_limit(max_moves: int | None) -> int | None:
    refuse(_bad_limit(max_moves, by_index))
    return max_moves


def _bad_limit(max_moves: int | None, where: Where) -> Iterator[str]:
    if max_moves is not None and not _are_numbers([max_moves], 0):
        yield f"{where('', 0, 'max_moves')}: {not_a_number(max_moves, 0)}"


def via_set(warehouse_ids: Sequence[str], names: Sequence[str]) -> frozenset[int]:
    index = numbering(warehouse_ids)
    refuse(f"via: {cause}" for cause in _bad_via(names, index))
    return _via_sets([names], index)[0]


def _numbered(names: Sequence[str], index: Mapping[str, int]) -> tuple[int, ...]:
    try:
        numbers = array("q", pick(index, names))
    except KeyError:
        numbers = array("q", pick(index, map(normal, names)))
    return tuple(numbers)  # new integers, side by side in memory: every later pass is faster


def _via_sets(via: Sequence[Sequence[str]], index: Mapping[str, int]) -> tuple[frozenset[int], ...]:
    if not set(map(type, via)) <= {tuple, list} and any(isinstance(names, str) for names in via):
        raise TypeError
    keys = list(map(tuple, via))
    sets = {
        names: frozenset(ANYWHERE if n == ANY_WAREHOUSE else index[normal(n)] for n in names)
        for names in set(keys)
    }
    return tuple(map(sets.__getitem__, keys))


def are_ids(names: Sequence[Any]) -> bool:
    try:
        if not all(map(str.isascii, names)):
            "".join(names).encode()  # fails on half a surrogate pair, which JSON can spell
    except (TypeError, UnicodeEncodeError):
        return False
    return all(names) and max(map(len, names), default=0) <= LONGEST_ID


def not_an_id(name: object) -> str:
    if isinstance(name, Unreadable):
        return name.cause
    if not isinstance(name, str):
        return f"an id must be text, not {type(name).__name__}"
    if len(name) > LONGEST_ID:
        return f"an id has at most {LONGEST_ID:,} characters"
    return f"{quoted(name)} is not valid Unicode" if name else "is empty"


def plain_number(value: object) -> Any:
    """Data frames hold numpy's integers, and floats such as 2.0."""
    if type(value) in (int, bool):
        return value
    whole = value.is_integer() if isinstance(value, float) else isinstance(value, Integral)
    return int(value) if whole else value  # type: ignore[call-overload]


def _are_numbers(values: Sequence[int], least: int) -> bool:
    if not values:
        return True
    return set(map(type, values)) == {int} and least <= min(values) <= max(values) <= LARGEST_NUMBER


def _problems(columns: Columns, where: Where) -> Iterator[str]:
    index = {normal(name): 0 for name in columns.warehouse_ids if isinstance(name, str)}
    yield from _bad_ids("warehouses", columns.warehouse_ids, where)
    for row, capacity in enumerate(columns.capacities):
        if not _are_numbers([capacity], 0):
            yield f"{where('warehouses', row, 'capacity')}: {not_a_number(capacity, 0)}"
    yield from _bad_ids("items", columns.item_ids, where)
    for row, ends in enumerate(zip(columns.sources, columns.targets, strict=True)):
        for field, name in zip(("from", "to"), ends, strict=True):
            for cause in _bad_reference(name, index):
                yield f"{where('items', row, field)}: {cause}"
        if columns.sizes and not _are_numbers([columns.sizes[row]], 1):
            yield f"{where('items', row, 'size')}: {not_a_number(columns.sizes[row], 1)}"
        for cause in _bad_via(columns.via[row] if columns.via else (), index):
            yield f"{where('items', row, 'via')}: {cause}"


def _bad_ids(table: str, names: Sequence[object], where: Where) -> Iterator[str]:
    seen: dict[str, int] = {}
    for row, name in enumerate(names):
        if not isinstance(name, str) or not are_ids([name]):
            yield f"{where(table, row, 'id')}: {not_an_id(name)}"
        elif (first := seen.setdefault(normal(name), row)) != row:
            place, earlier = where(table, row, "id"), where(table, first, "id")
            yield f"{place}: duplicate id {quoted(name)}, first used at {earlier}"


def _bad_via(names: object, index: Mapping[str, int]) -> Iterable[str]:
    if isinstance(names, Unreadable):
        return [names.cause]
    if isinstance(names, str) or not isinstance(names, Iterable):
        return ["must be a list of warehouse ids"]
    return chain.from_iterable(_bad_reference(n, index) for n in names if n != ANY_WAREHOUSE)


def _bad_reference(name: object, index: Mapping[str, int]) -> Iterator[str]:
    if not isinstance(name, str) or not name:
        yield not_an_id(name)
    elif normal(name) not in index:
        parts = re.split("[,;]", name)
        several = len(parts) > 1 and all(normal(part.strip()) in index for part in parts)
        hint = "; in a `via` cell, separate names with |" if several else near_match(name, index)
        yield f"unknown warehouse {quoted(name)}{hint}"


def near_match(name: str, known: Iterable[str]) -> str:
    """`; did you mean 'x'?`, or nothing. It looks at a bounded number of names."""
    from difflib import get_close_matches

    folded = {normal(other).strip().casefold()[:100]: other for other in islice(known, 5000)}
    close = get_close_matches(normal(name).strip().casefold()[:100], folded, n=1)
    return f"; did you mean {quoted(folded[close[0]])}?" if close else ""


def not_a_number(value: object, least: int) -> str:
    if isinstance(value, Unreadable):
        return value.cause
    too_long = isinstance(value, int) and abs(value) >= 10**30
    shown = "a number of over 30 digits" if too_long else printable(repr(value)[:40])
    return f"must be a whole number from {least} to 10^18, not {shown}"


def _overfull(network: Network, ids: Sequence[str], where: Where) -> Iterator[str]:
    free = free_space(network.capacity, network.source, network.size)
    if min(free, default=0) >= 0:
        return
    for vertex, capacity in enumerate(network.capacity):
        if free[vertex] < 0:
            yield (
                f"{where('warehouses', vertex, 'capacity')}: {quoted(ids[vertex])} is overfull at "
                f"the start: its load is {capacity - free[vertex]} and its capacity is {capacity}"
            )
