"""Recognise a file's form by its content."""

import re
from functools import cached_property
from typing import TYPE_CHECKING

from ..data.text.notes import Notes
from .decoding import as_utf8

if TYPE_CHECKING:
    from .tables.workbook import Workbook

_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
# A list of ids may start with `{3F2504E0-4F89}` or `[old] db`.
_JSON = re.compile(rb'\s*(\{(?![\w-]+\})|\[\s*([\[\]{"]|\d+\s*,|\Z)|```\w*\s*[{[]|//|/\*)')
_CELLS = re.compile(rb"[^{[]{1,4096}[,;\t|]")  # a separator, before anything could open
_OBJECT = re.compile(rb'\s*\{\s*"')
_LIST = re.compile(rb"\s*\[")
_RECORDS = re.compile(rb"\s*((```|//)[^\r\n]*\s+)?\[\s*[]{[]")


class File:
    """A workbook, or text in UTF-8. JSON may be an object, a list, or a list of records."""

    def __init__(self, data: bytes, name: str, encoding: str | None, notes: Notes) -> None:
        self.name, self.notes, self.is_workbook = name, notes, data.startswith(_ZIP)
        self.data = data if self.is_workbook else as_utf8(data, name, encoding, notes)
        is_called_json = name.lower().endswith(".json") and not _CELLS.match(self.data)
        self.is_json = not self.is_workbook and (is_called_json or bool(_JSON.match(self.data)))
        self.is_object = bool(_OBJECT.match(self.data))
        self.is_list = self.is_json and bool(_LIST.match(self.data))
        self.is_records = bool(_RECORDS.match(self.data))

    @cached_property
    def workbook(self) -> "Workbook":
        from .tables.workbook import Workbook

        return Workbook(self.data, self.name, self.notes)
