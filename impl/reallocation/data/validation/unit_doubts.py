"""Notes on what must be assumed to compare a resource's sizes with its capacities.

Each function in `_DOUBTS` looks for one assumption, and has an example of it. A unit is `written`
in a cell (`4 GB`), or only `shown` by a header or a number format. A *bare* number has neither.
"""

from collections.abc import Iterable, Iterator
from math import log
from types import UnionType
from typing import Any

from ..amounts import Number, Quantity, bytes_in, cores_in, product
from ..text.quoting import quoted
from .drafts import Formatted
from .unit_words import (
    has_word,
    in_one_case,
    is_unit,
    may_differ_in_unit,
    names_disks,
    names_memory,
)
from .units import Column, Comparison

_CORES_IN_DOUBT = 250, 1000
"""Fewer cores than the first are ordinary for a host, and as many as the second never are."""


def first_doubt(both: Comparison) -> str | None:
    return next((note for doubt in _DOUBTS for note in doubt(both)), None)


def _two_units_read_as_one(both: Comparison) -> Iterator[str]:
    """`Size (mW)` beside `Capacity (MW)`, or formats that scale by different powers of 1000."""
    if not both.stay_plain or len(both.meanings) < 2:
        return
    units = both.shown
    is_one_known_unit = len(set(map(in_one_case, units))) == 1 and is_unit(units[0])
    if both.is_scaled or not is_one_known_unit:
        held = "the numbers that cells hold in " if both.is_only_rescaled else ""
        yield f"{held}{quoted(units[0])} and {quoted(units[1])} are read as one unit"


def _bits_read_as_bytes(both: Comparison) -> Iterator[str]:
    """`8 kb` beside `1 MB`."""
    units = both.shown + both.written
    for bits in ("b", "kb"):
        if bits in units and any(unit.endswith("B") for unit in units):
            yield f"{quoted(bits)} is read as a unit of bytes, not of bits"


def _format_contradicts_header(both: Comparison) -> Iterator[str]:
    """Cells shown as `4 MB` under `Size (GB)`. A format that converts bytes to GB is no doubt."""
    for column in both.columns:
        above = column.unit or ""
        for unit, thousands in column.formats if above else ():
            converts = bytes_in(unit) == (bytes_in(above) or 0) * 1000**thousands
            if not converts and both.meaning(unit) != both.meaning(above):
                read = quoted(above if thousands else unit)
                yield (
                    f"the cells of {quoted(column.header)} have a format with {quoted(unit)}. "
                    f"The numbers that they hold are read as {read}"
                )


def _bare_numbers_borrow_a_unit(both: Comparison) -> Iterator[str]:
    """`Size` beside `Capacity (kg)`. But `weight_kg` has that unit among its words."""
    if not (both.stay_plain and both.shown):
        return
    unit = both.shown[0]
    if any(both.is_scaled or not has_word(each.header, unit) for each in _with_bare_numbers(both)):
        some = "one column is in" if both.need.unit or both.capacity.unit else "some cells show"
        yield f"{some} {quoted(unit)}, and the others are read so too"


def _headers_may_differ(both: Comparison) -> Iterator[str]:
    """`weight_t` beside `capacity_kg`. Headers do not matter if each cell spells its unit."""
    need, capacity = both.columns
    bare = _with_bare_numbers(both)
    understood = () if bare else _understood_units(both)
    if (bare or both.shown) and may_differ_in_unit(need.header, capacity.header, understood):
        headers = f"{quoted(need.header)} and {quoted(capacity.header)}"
        but = ", but for the units that they spell out" if bare and not both.stay_plain else ""
        yield f"the columns {headers} are read as having one unit{but}"


def _understood_units(both: Comparison) -> list[str]:
    """Give the units that headers and formats show, or none if one may be a mere label."""
    has_label = both.stay_plain and any(len(each) > 2 and not is_unit(each) for each in both.shown)
    return [] if has_label else [*both.shown, both.need.unit or "", both.capacity.unit or ""]


def _header_is_not_read_as_a_unit(both: Comparison) -> Iterator[str]:
    """`500` under `cpu_milli`, where other cells spell a unit, as `2 cores` does."""
    for column in () if both.stay_plain else _with_bare_numbers(both):
        if may_differ_in_unit(column.header, ""):
            yield f"the header {quoted(column.header)} is not read as a unit"


def _with_bare_numbers(both: Comparison) -> list[Column]:
    return [column for column in both.columns if column.bare_numbers()]


def _decimal_unit_may_be_binary(both: Comparison) -> Iterator[str]:
    """`4096 MB` beside another unit of bytes: many tools write MB for MiB."""
    units = {size: unit for unit in both.shown + both.written if (size := bytes_in(unit))}
    for size, unit in units.items() if len(units) > 1 else ():
        if size % 1000 == 0 and (_look_binary(both, unit) or _may_overflow(both, size, units)):
            yield f"{unit} and its like are read as powers of 1000. For 1024, write MiB or GiB"


def _look_binary(both: Comparison, unit: str) -> bool:
    """Return whether the numbers shown in a unit are like 512 and 4096, and not like 16000."""
    shown = [n for column in both.columns for n in _in_unit(column, unit, Formatted)]
    return _divides(128, shown) and not _divides(1000, shown)


def _may_overflow(both: Comparison, size: int, units: dict[int, str]) -> bool:
    """Return whether needs in the unit of `size` bytes, read as binary, could outgrow a capacity.

    They could beside a binary unit, which would not grow, or a finer one, which would grow less.
    Disks are given the benefit of the doubt beside a larger unit, as in `disk_gb` and `1 TiB`.
    """
    if not _in_unit(both.need, units[size]):
        return False
    of_memory = any(names_memory(column.header) for column in both.columns)
    if of_memory and any(other % 1000 for other in units):
        return True
    of_disks = any(names_disks(column.header) for column in both.columns)
    binary = [
        n for n, unit in units.items() if n % 1000 and n > 1 and _in_unit(both.capacity, unit)
    ]
    if any(not of_disks or n < 2 * size for n in binary):
        return True
    return any(
        of_memory or not _is_plainly_decimal(number, finer, size)
        for finer, unit in units.items()
        if size > 2 * finer
        for number in _in_unit(both.capacity, unit)
    )


def _is_plainly_decimal(number: Number, finer: int, unit: int) -> bool:
    """Return True for 1500 MB, whole tenths of a GB; False for 65423 MB, or 500 times 1024 MB."""
    steps = round(log(unit / finer, 1000))
    return _divides(unit // 10, [product(number, finer)]) and not _divides(1024**steps, [number])


def _divides(divisor: int, numbers: Iterable[Number]) -> bool:
    return all(isinstance(number, int) and number % divisor == 0 for number in numbers)


def _in_unit(
    column: Column, unit: str, kind: type | UnionType = Formatted | Quantity
) -> list[Number]:
    amounts: list[Any] = [each for each in column.amounts.values() if isinstance(each, kind)]
    return [each.number for each in amounts if bytes_in(each.unit) == bytes_in(unit)]


def _cores_may_be_millicores(both: Comparison) -> Iterator[str]:
    """A capacity of `2000` beside a need of `1500m`."""
    amounts, (ordinary, absurd) = both.of_type(Quantity | Formatted), _CORES_IN_DOUBT
    scales = [(cores_in(both.resource, each.unit), each.number) for each in amounts]
    millis = [product(number, product(cores, 1000)) for cores, number in scales if cores]
    largest = max(both.capacity.bare_numbers(), default=0)
    if millis and largest >= min(max(ordinary, *millis), absurd):
        yield f"a capacity of {largest} is read as cores. Write `cores` or `m` after it"


_DOUBTS = (
    _two_units_read_as_one,
    _bits_read_as_bytes,
    _format_contradicts_header,
    _bare_numbers_borrow_a_unit,
    _headers_may_differ,
    _header_is_not_read_as_a_unit,
    _decimal_unit_may_be_binary,
    _cores_may_be_millicores,
)
