"""What must be assumed to compare a resource's sizes with its capacities. Each is a note."""

from collections.abc import Iterable, Iterator
from math import log
from types import UnionType
from typing import Any

from ..amounts import Number, Quantity, bytes_in, cores_in, product
from ..text.quoting import quoted
from .drafts import Formatted
from .unit_words import has_word, in_one_case, is_unit, may_differ_in_unit, names_memory
from .units import Column, Comparison

_CORES_IN_DOUBT = 250, 1000
"""Fewer cores than the first are ordinary for a host, and as many as the second never are."""


def first_doubt(both: Comparison) -> str | None:
    kinds = _of_spellings, _of_formats, _of_headers, _of_megabytes, _of_cores
    return next((doubt for kind in kinds for doubt in kind(both)), None)


def _of_spellings(both: Comparison) -> Iterator[str]:
    """Find two units that are read as one, though their scale or their letter case differs."""
    units = both.shown + both.written
    is_one_word = len(set(map(in_one_case, units))) == 1 and is_unit(units[0])
    if both.stay_plain and len(both.meanings) > 1 and (both.is_scaled or not is_one_word):
        held = "the numbers that cells hold in " if both.is_only_rescaled else ""
        yield f"{held}{quoted(units[0])} and {quoted(units[1])} are read as one unit"
    for bits in ("b", "kb"):
        if bits in units and any(unit.endswith("B") for unit in units):
            yield f"{quoted(bits)} is read as a unit of bytes, not of bits"


def _of_formats(both: Comparison) -> Iterator[str]:
    """Find a number format that contradicts its header. Bytes that it shows as GB do not."""
    for column in both.columns:
        above = column.unit or ""
        for unit, thousands in column.formats if above else ():
            converts = bytes_in(unit) == (bytes_in(above) or 0) * 1000**thousands
            agrees = converts or both.meaning(unit) == both.meaning(above)
            if not agrees:
                read = quoted(above if thousands else unit)
                yield (
                    f"the cells of {quoted(column.header)} have a format with {quoted(unit)}. "
                    f"The numbers that they hold are read as {read}"
                )


def _of_headers(both: Comparison) -> Iterator[str]:
    """Find numbers that have no unit of their own, under headers that may not give the same."""
    need, capacity = both.columns
    bare = [column for column in both.columns if column.bare_numbers()]
    name_it = both.shown and all(has_word(column.header, both.shown[0]) for column in bare)
    if both.stay_plain and both.shown and bare and (both.is_scaled or not name_it):
        some = "one column is in" if need.unit or capacity.unit else "some cells show"
        yield f"{some} {quoted(both.shown[0])}, and the others are read so too"
    are_labels = both.stay_plain and not all(is_unit(each) or len(each) < 3 for each in both.shown)
    understood = () if bare or are_labels else [*both.shown, need.unit or "", capacity.unit or ""]
    if (bare or both.shown) and may_differ_in_unit(need.header, capacity.header, understood):
        headers = f"{quoted(need.header)} and {quoted(capacity.header)}"
        but = "" if both.stay_plain or not bare else ", but for the units that they spell out"
        yield f"the columns {headers} are read as having one unit{but}"
    for column in () if both.stay_plain else bare:
        if may_differ_in_unit(column.header, ""):
            yield f"the header {quoted(column.header)} is not read as a unit"


def _of_megabytes(both: Comparison) -> Iterator[str]:
    """Find MB that may stand for MiB, as many tools write it. That matters beside another unit."""
    units = {size: unit for unit in both.shown + both.written if (size := bytes_in(unit))}
    of_memory = any(names_memory(column.header) for column in both.columns)
    for size, unit in units.items() if len(units) > 1 else ():
        shown = [n for column in both.columns for n in _in_unit(column, unit, Formatted)]
        look_binary = _divides(128, shown) and not _divides(1000, shown)
        # As powers of 1024, sizes would grow more than a capacity in an exact or a finer unit.
        is_exact = of_memory and any(n % 1000 for n in units)
        is_finer = any(
            of_memory or not _is_plainly_decimal(number, finer, size)
            for finer, other in units.items()
            if size > 2 * finer
            for number in _in_unit(both.capacity, other)
        )
        may_overflow = _in_unit(both.need, unit) and (is_exact or is_finer)
        if size % 1000 == 0 and (look_binary or may_overflow):
            yield f"{unit} and its like are read as powers of 1000. For 1024, write MiB or GiB"


def _is_plainly_decimal(number: Number, finer: int, unit: int) -> bool:
    """Tell 1500 MB, which is whole tenths of a GB, from 65423 MB and from 500 times 1024 MB."""
    steps = round(log(unit / finer, 1000))
    return _divides(unit // 10, [product(number, finer)]) and not _divides(1024**steps, [number])


def _divides(divisor: int, numbers: Iterable[Number]) -> bool:
    return all(isinstance(number, int) and number % divisor == 0 for number in numbers)


def _in_unit(
    column: Column, unit: str, kind: type | UnionType = Formatted | Quantity
) -> list[Number]:
    amounts: list[Any] = [each for each in column.amounts.values() if isinstance(each, kind)]
    return [each.number for each in amounts if bytes_in(each.unit) == bytes_in(unit)]


def _of_cores(both: Comparison) -> Iterator[str]:
    """Find a capacity with no unit that would make sense in millicores too: 2000 beside 1500m."""
    amounts, (ordinary, absurd) = both.of_type(Quantity | Formatted), _CORES_IN_DOUBT
    scales = [(cores_in(both.resource, each.unit), each.number) for each in amounts]
    millis = [product(number, product(cores, 1000)) for cores, number in scales if cores]
    largest = max(both.capacity.bare_numbers(), default=0)
    if millis and largest >= min(max(ordinary, *millis), absurd):
        yield f"a capacity of {largest} is read as cores. Write `cores` or `m` after it"
