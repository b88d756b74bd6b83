"""Text in any encoding becomes UTF-8, or an error that says why not."""

import codecs
import json
import re
from itertools import islice

from ..data.text.notes import Notes
from ..data.text.quoting import printable, quoted
from ..errors import InputError

_SIGNATURES = {
    b"\xd0\xcf\x11\xe0": "an .xls or password-protected workbook: save it as plain .xlsx or CSV",
    b"\x1f\x8b": "a gzip archive: unpack it first",
    b"%PDF-": "a PDF",
}
_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)


def as_utf8(data: bytes, name: str, encoding: str | None, notes: Notes) -> bytes:
    """Decode text. A byte-order mark outranks `encoding`, and so does valid UTF-8."""
    for signature, kind in _SIGNATURES.items():
        if data.startswith(signature):
            raise InputError(f"{name}: this is {kind}")
    if encoding is None or data.startswith(_MARKS):
        encoding = json.detect_encoding(data)  # marks, and UTF-16 or UTF-32 by their zero bytes
        if encoding == "utf-8" and b"\0" not in data and not is_utf8(data):
            encoding = _legacy_encoding(data, name, notes)
    elif _is_utf8_instead(data, encoding):
        shown = _examples(data, "utf-8")
        notes.add(name, f"valid UTF-8, so not read as {printable(encoding)}. That gives {shown}")
        encoding = "utf-8"
    if not (encoding == "utf-8" and data.isascii()):
        data = _recoded(data, name, encoding)
    if b"\0" in data:
        line = line_of(data, data.index(b"\0"))
        raise InputError(f"{name}, line {line}: a zero byte, so this is a binary file, not text")
    if not data or data.isspace():
        raise InputError(f"{name}: the file is empty")
    return data


def is_utf8(data: bytes) -> bool:
    try:
        return data.isascii() or bool(data.decode())
    except UnicodeDecodeError:
        return False


def _is_utf8_instead(data: bytes, encoding: str) -> bool:
    """Return whether a file needs no --encoding: one flag serves all files."""
    try:
        named = codecs.lookup(encoding).name
    except LookupError:
        return False
    return not (named.startswith("utf-") or data.isascii() or b"\0" in data) and is_utf8(data)


def line_ends(data: bytes) -> int:
    return max(data.count(b"\n"), data.count(b"\r"))


def line_of(data: bytes, offset: int) -> int:
    return line_ends(data[:offset]) + 1


def _recoded(data: bytes, name: str, encoding: str) -> bytes:
    try:
        return data.decode(encoding).lstrip("\ufeff").encode()
    except LookupError:
        raise InputError(f"--encoding: {quoted(encoding)} is not a known text encoding") from None
    except UnicodeError as error:
        place = f"{name}, line {line_of(data, getattr(error, 'start', 0))}"
        cause = "the file is binary, cut off, or in another encoding"
        raise InputError(f"{place}: not valid {encoding}: {cause}") from None


def _legacy_encoding(data: bytes, name: str, notes: Notes) -> str:
    from .code_pages import NAMES, likeliest

    sample = _sample(data)
    if _is_damaged_utf8(sample):
        return "utf-8"
    if (encoding := likeliest(sample)) is None:
        line = line_of(data, data.index(sample[:20].partition(b"\n")[0]))
        raise InputError(
            f"{name}, line {line}: not UTF-8, and the encoding is in doubt. If this is text, "
            "name it: --encoding cp1252, cp932, cp1251, gbk, ..."
        )
    shown = _examples(data, encoding)
    notes.add(name, f"read as {NAMES[encoding]}, which gives {shown}. If not so, give --encoding")
    return encoding


def _sample(data: bytes) -> bytes:
    lines = (line for line in data.splitlines() if not line.isascii())
    return b"\n".join(islice(lines, 1000))[: 2**20]


def _examples(data: bytes, encoding: str) -> str:
    """Quote a few cells that show the reading. The first line comes last: it is seldom of ids."""
    first, _, rest = _sample(data).decode(encoding, "replace").partition("\n")
    lines = (first, rest) if data.partition(b"\n")[0].isascii() else (rest, first)
    cells = (cell.strip() for cell in re.split(r'[,;|"\t\n]', "\n".join(lines)))
    telling = dict.fromkeys(cell for cell in cells if not cell.isascii())
    return ", ".join(map(quoted, islice(telling, 3)))


def _is_damaged_utf8(sample: bytes) -> bool:
    text = sample.decode(errors="replace")
    invalid = text.count("\ufffd")
    return sum(not character.isascii() for character in text) - invalid > 2 * invalid
