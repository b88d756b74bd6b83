"""What a reader extracts: columns that are not yet validated, and where each cell came from."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

from reallocation_spec.clusters import Parallel

from ..amounts import Number
from ..text.problems import Remark, by_index

Where: TypeAlias = Callable[[str, int, str], str]
"""Names the place of a table, row and field. The field of a named resource is like `size.cpu`."""

AmountColumns: TypeAlias = Sequence[Any] | Mapping[str, Sequence[Any]]
"""A column for each resource, or one column, in which a cell may be a dict of resources."""

FieldHeaders: TypeAlias = Mapping[str, Mapping[str, str]]
"""For each table that was read, the header of each field."""


class Formatted(NamedTuple):
    """A number that a workbook shows with a unit, once it is divided by 1000 `thousands` times."""

    number: Number
    unit: str
    thousands: int = 0


@dataclass(eq=False, repr=False)
class InstanceDraft:
    """An instance as it was read. A cell that was not given is `MISSING`.

    A snapshot has no `targets`. `sizes` and `via` are None where no item has one.
    """

    warehouse_ids: Sequence[Any]
    capacities: AmountColumns
    item_ids: Sequence[Any]
    sources: Sequence[Any]
    targets: Sequence[Any] | None
    sizes: AmountColumns | None = None
    via: Sequence[Any] | None = None
    max_moves: int | None = None
    apart: Sequence[Sequence[Any]] = ()
    """Groups of item ids."""
    group_names: Sequence[str] = ()
    allow_overfull: bool = False
    parallel: Parallel | None = None
    fill: object = 1
    headers: Mapping[tuple[str, str], str] = field(default_factory=dict)
    """For a table and a resource, the header of its column, which may name a unit."""
    detour: Sequence[tuple[int, str]] = ()
    """This and the next three go into the `Model`, which says what they are."""
    aliases: Mapping[str, Sequence[str]] = field(default_factory=dict)
    notes_if_used: Mapping[int, str] = field(default_factory=dict)
    origin: object = None
    columns: FieldHeaders = field(default_factory=dict)
    listed: "AnswerDraft | None" = None
    """The moves that gave a snapshot its targets."""
    name: str = ""
    where: Where = by_index
    problems: Sequence[Remark] = ()
    """What the reader has already found wrong."""


@dataclass(eq=False, repr=False)
class MovesDraft:
    """Moves as they were read. None stands for a cell that was not given, or a column of such."""

    items: Sequence[Any]
    sources: Sequence[Any] | None = None
    targets: Sequence[Any] | None = None
    rounds: Sequence[Any] | None = None
    steps: Sequence[str] = ()
    counters: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """By name, the other columns that may give the order of the moves."""
    where: Where = by_index
    step_header: str | None = None
    """What a table calls the steps. None if the moves are from no table."""
    takes_any_text: bool = False
    """A program may name an item "". Its plan is then wrong, where a file would be bad."""


@dataclass(eq=False, repr=False)
class AnswerDraft:
    """An answer as it was read. `others` are the remaining fields of an `Answer`."""

    moves: MovesDraft
    verdict: Any = "feasible"
    others: Mapping[str, Any] = field(default_factory=dict)
    columns: FieldHeaders = field(default_factory=dict)
    name: str = ""
    problems: Sequence[Remark] = ()
