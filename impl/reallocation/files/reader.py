"""One reading: hand each file to the reader of its form, apply the options, and validate.

The readers of tables are imported when they are needed, so that the command starts quickly.
"""

from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from itertools import zip_longest
from operator import ne

from ..answer import Answer
from ..data.columns import pick
from ..data.model import Model
from ..data.text.notes import Notes, noting, warn
from ..data.text.problems import refuse
from ..data.text.quoting import quoted
from ..data.validation.answer_validator import validated_answer
from ..data.validation.drafts import AnswerDraft, InstanceDraft
from ..data.validation.instance_document import instance_draft
from ..data.validation.instance_validator import validated
from ..data.validation.spelling import folded
from ..errors import InputError
from ..findings.understanding import read_as
from ..instance import Instance, as_instance, instance_of, model_of
from .decoding import is_utf8
from .file import File
from .inputs import Source
from .json_document import json_answer, parse_document
from .options import Options


class Reader:
    """Reads an instance and its answers under one set of options, and gives each note to `tell`."""

    def __init__(self, options: Options | None = None, tell: Callable[[str], None] = warn) -> None:
        self.options, self._tell = options or Options(), tell
        self._headers: set[str] = set()  # of the columns that were read
        self._targets: tuple[Source, AnswerDraft] | None = None

    def instance(
        self, source: Source, warehouses: Source | None = None, targets: Source | None = None
    ) -> Instance:
        with noting(self._tell, strict=self.options.strict) as notes:
            draft = self._instance_draft(source, warehouses, targets, notes)
            if self.options.fill is not None:
                draft = replace(draft, fill=self.options.fill)
            if self.options.allow_overfull:
                draft = replace(draft, allow_overfull=True)
            model = validated(draft, notes)
        if targets and draft.listed:
            self._targets = targets, draft.listed
        self._headers.update(folded(h) for table in draft.columns.values() for h in table.values())
        understood = read_as(draft.columns, model) if draft.columns else None
        return instance_of(model, notes.texts(), understood)

    def answer(self, source: Source, instance: Instance | None, is_targets: bool = False) -> Answer:
        """Read an answer. If it lists the moves that gave the targets, idle rows are dropped."""
        instance = None if instance is None else as_instance(instance)
        model = None if instance is None else model_of(instance)
        told = () if instance is None else instance.notes
        with noting(self._tell, strict=self.options.strict, told=told) as notes:
            draft, gave_targets = self._answer_draft(source, model, is_targets, notes)
            fields = validated_answer(draft, notes)
        if model and gave_targets:
            from .tables.targets import without_idle_rows

            fields["moves"] = without_idle_rows(fields["moves"], model)
            fields["is_targets"] = is_targets  # an instance that was stored may not know its list
        self._headers.update(folded(h) for table in draft.columns.values() for h in table.values())
        fields["notes"] = (*fields.get("notes", ()), *notes.texts())
        return Answer(**fields, read_as={"columns": draft.columns} if draft.columns else None)

    def refuse_unseen_columns(self) -> None:
        """Refuse a --column that no table had. Call this once all are read."""
        refuse(
            f"--column: no table has a column {quoted(header)} that could be {quoted(name)}"
            for name, headers in (self.options.columns or {}).items()
            for header in ([headers] if isinstance(headers, str) else headers)
            if folded(header) not in self._headers
        )

    def _instance_draft(
        self, source: Source, warehouses: Source | None, targets: Source | None, notes: Notes
    ) -> InstanceDraft:
        encoding = self.options.encoding
        file = File(source.read(), source.name, encoding, notes)
        if warehouses or file.is_workbook:
            from .tables.assembly import instance_of_tables

            second = warehouses and File(warehouses.read(), warehouses.name, encoding, notes)
            third = targets and self._moves_file(targets.read(), targets.name, notes)
            return instance_of_tables(file, second or file, third, self.options)
        draft = self._json_draft(file)
        if targets is None:
            return draft
        from .tables.assembly import snapshot_with_targets

        if any(isinstance(target, str) for target in draft.targets or ()):
            raise InputError(
                f"{file.name}: the items have a `to`, and --targets is for those without"
            )
        moves = self._moves_file(targets.read(), targets.name, notes)
        return snapshot_with_targets(replace(draft, targets=None), moves, self.options)

    def _json_draft(self, file: File) -> InstanceDraft:
        if not file.is_json or file.is_records:
            raise InputError(
                f"{file.name}: an instance in one file must be a JSON object or a workbook. "
                "If this is a table of items, give the warehouses too: --warehouses FILE"
            )
        if self.options.resources:
            raise InputError(f"{file.name}: --resource is for tables; JSON names its own resources")
        values = parse_document(file.data, file.name, "items", "warehouses")
        draft = instance_draft(values, file.name, file.notes)
        return replace(draft, sizes=None) if self.options.count_items else draft

    def _answer_draft(
        self, source: Source, model: Model | None, is_targets: bool, notes: Notes
    ) -> tuple[AnswerDraft, bool]:
        """Extract an answer, and return whether it is the list that gave the targets."""
        if self._targets and source.origin == self._targets[0].origin:  # a pipe is read only once
            return self._targets[1], True
        data = source.read()
        if self._targets:
            with suppress(InputError):
                copy = self._extracted(self._moves_file(data, source.name, Notes()), model, True)
                is_targets = _rows(copy) == _rows(self._targets[1])
        file = self._moves_file(data, source.name, notes)
        return self._extracted(file, model, is_targets), is_targets

    def _extracted(self, file: File, model: Model | None, is_targets: bool) -> AnswerDraft:
        if file.is_json and not file.is_list:
            return json_answer(file)
        from .tables.answers import Known
        from .tables.assembly import answer_of_table

        known = Known()
        if model:
            source, target = model.cluster.source, model.cluster.target
            fewest = 0 if is_targets else sum(map(ne, source, target))
            starts = pick(model.warehouse_ids, source)
            known = Known(model.item_ids, model.warehouse_ids, starts, fewest, model.aliases)
        return answer_of_table(file, self.options, known, is_targets=is_targets)

    def _moves_file(self, data: bytes, name: str, notes: Notes) -> File:
        """Decode moves. We write UTF-8 whatever the instance was in, and must read that back."""
        encoding = self.options.encoding
        may_be_ours = encoding is not None and b"\0" not in data and is_utf8(data)
        return File(data, name, None if may_be_ours else encoding, notes)


def _rows(draft: AnswerDraft) -> Counter[tuple[object, object]]:
    """Count each pair of an item and a place, so that a list equals itself in another order."""
    return Counter(zip_longest(draft.moves.items, draft.moves.targets or ()))
