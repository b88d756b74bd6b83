"""A whole JSON file, by the fast parser if it is large and tidy, and else by the careful one."""

from typing import Any

from ..data import limits
from ..data.validation.answer_document import answer_draft
from ..data.validation.drafts import AnswerDraft
from ..data.validation.values import shown
from ..errors import InputError
from .file import File
from .json_text import parse_value

_WORTH_MSGSPEC = 2**16  # below this, importing it takes longer than it saves


def json_answer(file: File) -> AnswerDraft:
    return answer_draft(parse_document(file.data, file.name, "moves"), file.name, file.notes)


def parse_document(data: bytes, name: str, *tables: str) -> dict[str, Any]:
    """Parse an object. In a large one, the lists `tables` may come already taken apart."""
    if len(data) >= min(_WORTH_MSGSPEC, *limits.MOST_ROWS.values()):
        from . import json_fast

        json_fast.within_limits(data, name, tables)
        if document := json_fast.document(data, tables):
            return document
    value = parse_value(data, name)
    if not isinstance(value, dict):
        raise InputError(f"{name}: must be a JSON object, not {shown(value)}")
    return value
