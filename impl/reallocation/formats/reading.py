"""Tell a file's form from its content, and hand it to the reader of that form.

Each reader is imported when it is needed, so that the command starts quickly.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, TypeAlias

from ..answer import Answer
from ..data.amounts import share
from ..data.problems import Where, by_index
from ..data.validation import Columns
from ..errors import InputError
from ..instance import Instance, as_instance
from .decoding import as_utf8, is_utf8
from .notes import collecting, refuse_notes
from .source import Source

if TYPE_CHECKING:
    from .tables.answers import Known, Listed
    from .tables.grid import Grid
    from .tables.headers import Choices, Layout
    from .tables.workbook import Workbook

Headers: TypeAlias = Mapping[str, str | Sequence[str]]
Share: TypeAlias = str | float | Decimal | Fraction

_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
# A list of ids may start with `{3F2504E0-4F89}` or `[old] db`.
_JSON = re.compile(rb'\s*(\{(?![\w-]+\})|\[\s*([\[\]{"]|\d+\s*,|\Z)|```\w*\s*[{[]|//|/\*)')
_OBJECT = re.compile(rb'\s*\{\s*"')
_RECORDS = re.compile(rb"\s*((```|//)[^\r\n]*\s+)?\[\s*[]{[]")


class _File:
    """A workbook, or text in UTF-8."""

    def __init__(self, data: bytes, name: str, encoding: str | None) -> None:
        self.name, self.is_workbook = name, data.startswith(_ZIP)
        self.data = data if self.is_workbook else as_utf8(data, name, encoding)

    @property
    def is_json(self) -> bool:
        says_so = self.name.lower().endswith(".json") or bool(_JSON.match(self.data))
        return says_so and not self.is_workbook

    @property
    def is_list(self) -> bool:
        return self.is_json and bool(re.match(rb"\s*\[", self.data))

    @cached_property
    def _workbook(self) -> "Workbook":
        from .tables.workbook import Workbook

        return Workbook(self.data, self.name)

    def grid(self, layout: "Layout", *, is_one_table: bool = True) -> "Grid":
        if self.is_workbook:
            return self._workbook.grid(layout, or_only_sheet=is_one_table)
        if _RECORDS.match(self.data) or (layout.table == "moves" and self.is_list):
            from .tables.records import records_grid

            return records_grid(self.data, self.name, layout)
        if _OBJECT.match(self.data):
            raise InputError(
                f"{self.name}: this is JSON, but no list of records, and --warehouses goes with "
                "two tables"
            )
        from .tables.text import text_grid

        return text_grid(self.data, self.name, layout)


@dataclass
class Reader:
    """The options of one reading, named as in `load`, and what it has seen so far."""

    warehouses: Source | None = None
    targets: Source | None = None
    encoding: str | None = None
    columns: Headers | None = None
    resources: Sequence[str] = ()
    count_items: bool = False
    fill: Share | None = None
    allow_overfull: bool = False
    strict: bool = False
    _targets_data: bytes | None = field(default=None, init=False)

    def __post_init__(self) -> None:
        names = [self.resources] if isinstance(self.resources, str) else self.resources
        self.resources = list(dict.fromkeys(names))
        if not isinstance(self.columns, Mapping | None):
            raise TypeError('columns must map each field to its header, as in {"size": "memory"}')

    def instance(self, source: Source) -> Instance:
        with self._noting() as notes:
            columns, where = self._instance_columns(source)
            if self.targets is not None:
                columns, where = self._with_targets(columns, where, self.targets)
            if self.fill is not None:
                columns = columns._replace(fill=share(self.fill))
            if self.allow_overfull:
                columns = columns._replace(allow_overfull=True)
            return Instance._from_columns(columns, where).with_notes(*notes)

    def answer(self, source: Source, instance: Instance | None, is_targets: bool = False) -> Answer:
        """The file that gave the targets is known by its content, so it may be a pipe."""
        from .tables.answers import Known

        instance = None if instance is None else as_instance(instance)
        is_read = self.targets is not None and source.origin == self.targets.origin
        data = self._targets_data if is_read and self._targets_data else source.read()
        is_targets = is_targets or data == self._targets_data
        known = Known()
        if instance is not None:
            ends = () if is_targets else (instance.cluster.source, instance.cluster.target)
            known = Known(instance.item_ids, instance.warehouse_ids, *ends)
        with self._noting() as notes:
            answer, _, doubt_order = self._listed(data, source.name, known, is_targets)
            doubt_order()
            if instance is not None:
                notes[:] = [each for each in notes if each not in instance.notes]
            if instance is not None and is_targets:
                from .tables.targets import without_idle_rows

                answer = without_idle_rows(answer, instance)
            return replace(answer, notes=(*answer.notes, *notes)) if notes else answer

    def refuse_unseen_columns(self) -> None:
        """Call this once all is read: any one of the tables may have the column."""
        if self.columns:
            self._choices.refuse_unseen()

    @contextmanager
    def _noting(self) -> Iterator[list[str]]:
        with collecting() as notes:
            try:
                yield notes
            finally:
                refused = list(notes) if self.strict else []
                del notes[: len(refused)]
            refuse_notes(refused)

    @cached_property
    def _choices(self) -> "Choices":
        from .tables.headers import Choices

        return Choices.checked(self.columns or {}, self.resources)

    def _instance_columns(self, source: Source) -> tuple[Columns, Where]:
        if self.count_items and (self.resources or "size" in (self.columns or ())):
            raise InputError("--count-items goes with neither --resource nor --column size=")
        file = _File(source.read(), source.name, self.encoding)
        if self.warehouses is not None or file.is_workbook:
            return self._table_columns(file)
        if file.is_json and not _RECORDS.match(file.data):
            return self._json_columns(file)
        raise InputError(
            f"{file.name}: an instance in one file must be a JSON object or a workbook. "
            "If this is a table of items, give the warehouses too: --warehouses FILE"
        )

    def _table_columns(self, file: _File) -> tuple[Columns, Where]:
        from .tables.instances import instance_columns, layouts
        from .tables.table import Table

        resources, apart = self.resources, self.warehouses
        of_items, of_warehouses = layouts(
            self._choices, resources, count_items=self.count_items, is_snapshot=bool(self.targets)
        )
        items = Table(file.grid(of_items, is_one_table=bool(apart)), of_items)
        second = _File(apart.read(), apart.name, self.encoding) if apart else file
        warehouses = Table(second.grid(of_warehouses, is_one_table=bool(apart)), of_warehouses)
        return instance_columns(items, warehouses, resources, count_items=self.count_items)

    def _json_columns(self, file: _File) -> tuple[Columns, Where]:
        from .json_instance import read_columns

        name = file.name
        if self.resources:
            raise InputError(f"{name}: --resource is for tables; JSON names its own resources")
        columns = read_columns(file.data, name)
        if self.targets and any(isinstance(target, str) for target in columns.targets):
            raise InputError(f"{name}: the items have a `to`, and --targets is for those without")
        if self.count_items:
            columns = columns._replace(sizes=None)
        return columns, lambda *place: f"{name}: {by_index(*place)}"

    def _with_targets(
        self, columns: Columns, where: Where, source: Source
    ) -> tuple[Columns, Where]:
        from .tables.answers import Known
        from .tables.targets import require_sound_snapshot, with_targets

        require_sound_snapshot(columns, where)
        self._targets_data = source.read()
        known = Known(columns.item_ids, columns.warehouse_ids)
        listed = self._listed(self._targets_data, source.name, known, is_targets=True)
        return with_targets(columns, where, listed, source.name)

    def _listed(self, data: bytes, name: str, known: "Known", is_targets: bool) -> "Listed":
        from .tables.answers import Listed, answer_of_grid, answer_of_text, moves_layout

        # We write UTF-8 whatever the instance was in, and must read it back under the same options.
        may_be_ours = self.encoding is not None and b"\0" not in data and is_utf8(data)
        file = _File(data, name, None if may_be_ours else self.encoding)
        layout = moves_layout(self._choices, is_targets=is_targets)
        if file.is_workbook or file.is_list:
            return answer_of_grid(file.grid(layout), layout, known)
        if not file.is_json:
            return answer_of_text(file.data, name, layout, known)
        from .json_answer import read_answer

        return Listed(read_answer(file.data, name), lambda *at: f"{name}: {by_index('moves', *at)}")
