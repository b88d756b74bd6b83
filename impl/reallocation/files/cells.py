"""Escape an id for a CSV cell, so that it runs no formula, steers no terminal and reads back.

A risky id gets a leading apostrophe, and its risky characters become `\\uXXXX`. Only a cell of
just that shape is decoded, so that `'s-Hertogenbosch` is itself.
"""

import re

from ..data.text.quoting import is_unsafe

_FORMULA = "[-=+@＝＋－＠]"
_ESCAPE = re.compile(r"\\(?:u([0-9a-f]{4})|U(000[0-9a-f]{5}))")
_GUARDED = re.compile(rf"'+{_FORMULA}|'.*?{_ESCAPE.pattern}", re.DOTALL)
# Readers trim a cell's ends, and a spreadsheet set to semicolons starts a new cell at each.
_RISKY_PART = re.compile(rf"\A\s|\s\Z|;(?=[\s\"]*{_FORMULA})")
_RISKY = re.compile(rf"\A{_FORMULA}|{_RISKY_PART.pattern}")


def guarded(text: str) -> str:
    unsafe = not text.isprintable() and any(map(is_unsafe, text))
    if not (unsafe or _RISKY.search(text) or _GUARDED.match(text)):
        return text
    body = "".join(_escaped(c) if c == "\\" or is_unsafe(c) else c for c in text)
    return "'" + _RISKY_PART.sub(lambda part: _escaped(part[0]), body)


def unguarded(cell: str) -> str:
    if not _GUARDED.match(cell):
        return cell
    return _ESCAPE.sub(lambda escape: chr(int(escape[1] or escape[2], 16)), cell[1:])


def _escaped(character: str) -> str:
    code = ord(character)
    return f"\\u{code:04x}" if code <= 0xFFFF else f"\\U{code:08x}"
