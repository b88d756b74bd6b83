"""Open the tables of one reading, choose their columns together, and make a draft of them."""

from dataclasses import replace
from itertools import product

from ...data.validation.drafts import AnswerDraft, FieldHeaders, InstanceDraft
from ...data.validation.instance_validator import require_names
from ...data.validation.spelling import folded
from ...data.validation.unit_words import without_unit
from ..file import File
from ..options import Options
from .answers import Known, moves_draft, table_or_draft
from .choice import link_to_column, link_to_ids, require_one_column
from .frame import Table, grid_of
from .headers import Layout, checked_choices
from .instances import instance_draft
from .spares import doubtful_spares
from .targets import with_targets


def instance_of_tables(
    of_items: File, of_warehouses: File, targets: File | None, options: Options
) -> InstanceDraft:
    """Read items and warehouses, which may be one workbook, and any file of targets."""
    ends = ("from",) if targets else ("from", "to")
    size = () if options.resources or options.count_items else ("size",)
    layouts = (
        _layout(options, "items", ("id", *ends, *options.resources), (*size, "via", "apart")),
        _layout(options, "warehouses", ("id", *(options.resources or ["capacity"]))),
    )
    items, warehouses = (
        Table(grid_of(file, layout, is_one_table=of_items is not of_warehouses), layout)
        for file, layout in zip((of_items, of_warehouses), layouts, strict=True)
    )
    listed = _opened(targets, options, Known(), is_targets=True) if targets else None
    moves = [listed] if isinstance(listed, Table) else []
    link_to_column(items, [(table, "item") for table in moves])
    link_to_column(warehouses, list(product([items, *moves], ("from", "to"))))
    for table, resource in product((items, warehouses), options.resources):
        require_one_column(table, resource)
    for table, field in ((items, "size"), (warehouses, "capacity")):
        if without_unit(header := table.header(field)) == field != folded(header):
            require_one_column(table, field)  # `size_gb` may stand beside `size_mb`
        table.note_unused()
    draft = instance_draft(items, warehouses, options.resources, options.count_items)
    draft = replace(draft, columns=_columns(items, warehouses))
    if listed is not None:
        draft = _with_moves(draft, listed, of_items)
    return replace(draft, notes_if_used=doubtful_spares(draft, warehouses, options.via))


def snapshot_with_targets(
    snapshot: InstanceDraft, targets: File, options: Options
) -> InstanceDraft:
    """Give targets to a snapshot that is no table."""
    require_names(snapshot)
    known = Known(snapshot.item_ids, snapshot.warehouse_ids)
    return _with_moves(snapshot, _settled(targets, options, known, is_targets=True), targets)


def _with_moves(snapshot: InstanceDraft, moves: Table | AnswerDraft, file: File) -> InstanceDraft:
    require_names(snapshot)  # so that no fault of its own is blamed on the moves
    known = Known(snapshot.item_ids, snapshot.warehouse_ids, snapshot.sources)
    listed = _draft(moves, known)
    columns = dict(snapshot.columns)
    if listed.columns:
        columns["targets"] = listed.columns["moves"]
    return replace(with_targets(snapshot, listed, file.notes), columns=columns, listed=listed)


def answer_of_table(file: File, options: Options, known: Known, *, is_targets: bool) -> AnswerDraft:
    """Read a table of moves, a list of ids, or the table of another verdict."""
    return _draft(_settled(file, options, known, is_targets=is_targets), known)


def _draft(moves: Table | AnswerDraft, known: Known) -> AnswerDraft:
    if isinstance(moves, Table):
        if "round" in moves:
            require_one_column(moves, "round")
        moves.note_unused()
        return replace(moves_draft(moves, known), columns=_columns(moves))
    return moves


def _settled(
    file: File, options: Options, known: Known, *, is_targets: bool
) -> Table | AnswerDraft:
    moves = _opened(file, options, known, is_targets=is_targets)
    if isinstance(moves, Table):
        link_to_ids(known.items, known.aliases, [(moves, "item")])
        link_to_ids(known.warehouses, {}, [(moves, "from"), (moves, "to")])
    return moves


def _opened(file: File, options: Options, known: Known, *, is_targets: bool) -> Table | AnswerDraft:
    layout = _layout(options, "moves", ("item",), ("from", "to", "step", "round"))
    return table_or_draft(file, replace(layout, is_targets=is_targets), known)


def _layout(
    options: Options, table: str, required: tuple[str, ...], optional: tuple[str, ...] = ()
) -> Layout:
    choices = checked_choices(options.columns or {}, options.resources)
    return Layout(table, required, optional, choices, options.decimal, options.ignore_columns)


def _columns(*tables: Table) -> FieldHeaders:
    return {t.layout.table: {field: t.header(field) for field in t.fields} for t in tables}
