"""Too much JSON is refused before any of it becomes objects."""

import re

from . import limits

_WORTH_MSGSPEC = 2**16  # below this, importing it takes longer than it saves
_BETWEEN_ROWS = re.compile(rb"\}\s*,\s*\{()")  # the empty group keeps `findall` from copying
_KEY_OF_EACH_ROW = {"items": b'"from"', "warehouses": b'"capacity"', "moves": b'"item"'}


def is_large(data: bytes) -> bool:
    return len(data) >= _WORTH_MSGSPEC


def within_limits(data: bytes, name: str, *tables: str) -> None:
    if len(data) <= min(limits.MOST_ROWS.values()):
        return
    objects = data.count(b"{")
    if len(data) > limits.MOST_JSON_CONTAINERS:
        containers = objects + data.count(b"[")
        limits.within(containers, limits.MOST_JSON_CONTAINERS, "objects and lists", name)
    if len(data) > limits.MOST_JSON_VALUES:
        limits.within(data.count(b","), limits.MOST_JSON_VALUES, "values", name)
    for table in tables:
        if objects > limits.MOST_ROWS[table]:
            limits.within(_rows(data, table), limits.MOST_ROWS[table], table, name)


def _rows(data: bytes, table: str) -> int:
    """However they are spelt."""
    import msgspec

    outline = msgspec.defstruct("Outline", [(table, msgspec.Raw, msgspec.Raw())])
    try:
        text = memoryview(getattr(msgspec.json.decode(data, type=outline), table))
    except (msgspec.DecodeError, UnicodeDecodeError, RecursionError):
        return data.count(_KEY_OF_EACH_ROW[table])
    return 1 + len(_BETWEEN_ROWS.findall(text))
