"""Tell a file's form from its content, and hand it to the reader of that form.

Each reader is imported when it is needed, so that the command starts quickly.
"""

import re
from typing import TYPE_CHECKING

from ..answer import Answer
from ..data.validation import Columns, Where, by_index
from ..errors import InputError
from ..instance import Instance
from .decoding import as_utf8, is_utf8
from .source import Source

if TYPE_CHECKING:
    from .table import Layout, Table

_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
# A list of ids may start with `{3F2504E0-4F89}` or `[old] db`.
_JSON = re.compile(rb'\s*(\{(?![\w-]+\})|\[\s*([\[\]{"]|\d+\s*,|\Z)|```|//|/\*)')


def read_instance(source: Source, warehouses: Source | None, encoding: str | None) -> Instance:
    return Instance._from_columns(*_instance_columns(source, warehouses, encoding))


def read_answer(source: Source, encoding: str | None, instance: Instance | None) -> Answer:
    data, name = source.read(), source.name
    if data.startswith(_ZIP):
        from .table_answer import answer_of_grid
        from .workbook import Workbook

        return answer_of_grid(Workbook(data, name).grid("moves", or_only_sheet=True))
    # We write UTF-8 whatever the instance was in, and must read it back under the same options.
    ours = encoding is not None and b"\0" not in data and is_utf8(data)
    data = as_utf8(data, name, None if ours else encoding)
    if _is_json(data, name):
        return _json_answer(data, name)
    from .table_answer import answer_of_text

    return answer_of_text(data, name, instance)


def _is_json(data: bytes, name: str) -> bool:
    return name.lower().endswith(".json") or bool(_JSON.match(data))


def _instance_columns(
    source: Source, warehouses: Source | None, encoding: str | None
) -> tuple[Columns, Where]:
    if warehouses is not None:
        from .table_instance import ITEMS, WAREHOUSES, instance_columns

        items = _table(source, ITEMS, encoding)
        return instance_columns(items, _table(warehouses, WAREHOUSES, encoding))
    data, name = source.read(), source.name
    if data.startswith(_ZIP):
        return _workbook_columns(data, name)
    data = as_utf8(data, name, encoding)
    if not _is_json(data, name):
        raise InputError(
            f"{name}: not JSON or a workbook. If it is a table of items, "
            "give the table of warehouses too: --warehouses FILE"
        )
    return _json_columns(data, name), lambda *place: f"{name}: {by_index(*place)}"


def _table(source: Source, layout: "Layout", encoding: str | None) -> "Table":
    from .delimited import delimited_grid
    from .table import Table

    data, name = source.read(), source.name
    if data.startswith(_ZIP):
        from .workbook import Workbook

        return Table(Workbook(data, name).grid(layout.table, or_only_sheet=True), layout)
    data = as_utf8(data, name, encoding)
    if re.match(rb'\s*\{\s*"', data):
        raise InputError(f"{name}: this is JSON, and --warehouses goes with two tables")
    return Table(delimited_grid(data, name, layout), layout)


def _workbook_columns(data: bytes, name: str) -> tuple[Columns, Where]:
    from .table import Table
    from .table_instance import ITEMS, WAREHOUSES, instance_columns
    from .workbook import Workbook

    book = Workbook(data, name)
    items, warehouses = (Table(book.grid(layout.table), layout) for layout in (ITEMS, WAREHOUSES))
    return instance_columns(items, warehouses)


def _json_columns(data: bytes, name: str) -> Columns:
    from .json_instance import read_columns

    return read_columns(data, name)


def _json_answer(data: bytes, name: str) -> Answer:
    from .json_answer import read_answer

    return read_answer(data, name)
