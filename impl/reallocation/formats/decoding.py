"""Text in any encoding becomes UTF-8, or an error that says why not."""

import codecs
import json
import re
from itertools import islice

from ..data.names import quoted
from ..errors import InputError
from .notes import note

_SIGNATURES = {
    b"\xd0\xcf\x11\xe0": "an .xls or password-protected workbook: save it as plain .xlsx or CSV",
    b"\x1f\x8b": "a gzip archive: unpack it first",
    b"%PDF-": "a PDF",
}
_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)
_LEGACY = {"cp1252": "Windows-1252", "cp932": "Shift-JIS"}


def as_utf8(data: bytes, name: str, encoding: str | None) -> bytes:
    """A byte-order mark outranks `encoding`, which outranks detection."""
    for signature, kind in _SIGNATURES.items():
        if data.startswith(signature):
            raise InputError(f"{name}: this is {kind}")
    if encoding is None or data.startswith(_MARKS):
        encoding = json.detect_encoding(data)  # marks, and UTF-16 or UTF-32 by their zero bytes
        if encoding == "utf-8" and b"\0" not in data and not is_utf8(data):
            encoding = _legacy_encoding(data, name)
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


def _legacy_encoding(data: bytes, name: str) -> str:
    """Ids are too short for statistics alone, so the detector's guess must also look the part."""
    from charset_normalizer import from_bytes

    lines = (line for line in data.splitlines() if not line.isascii())
    sample = b"\n".join(islice(lines, 1000))[: 2**20]
    if _is_damaged_utf8(sample):
        return "utf-8"
    matches = from_bytes(sample, cp_isolation=list(_LEGACY), threshold=0.5)
    possible = {encoding for match in matches for encoding in match.could_be_from_charset}
    if "cp932" in possible and re.search(rb"(?:[\x81-\x9f][\x40-\xfc]){2}", sample):
        encoding = "cp932"  # two kana or common kanji in a row
    elif "cp1252" in possible and _looks_western(sample, unrivalled="cp932" not in possible):
        encoding = "cp1252"
    else:
        line = line_of(data, data.index(sample[:20].partition(b"\n")[0]))
        raise InputError(
            f"{name}, line {line}: not UTF-8, and the encoding is in doubt. If this is text, "
            "name it: --encoding cp1252, cp932, cp1251, gbk, ..."
        )
    note(f"{name}: read as {_LEGACY[encoding]}; if names look wrong, give --encoding")
    return encoding


def _is_damaged_utf8(sample: bytes) -> bool:
    text = sample.decode(errors="replace")
    invalid = text.count("\ufffd")
    return sum(not character.isascii() for character in text) - invalid > 2 * invalid


def _looks_western(sample: bytes, unrivalled: bool) -> bool:
    """Accents stand among plain letters. Other scripts fill whole words with high bytes."""
    in_a_word = re.search(rb"[a-z][\xc0-\xff]|[\xc0-\xff][a-z]|[a-z]\x92[a-z]", sample)
    return (unrivalled or bool(in_a_word)) and not re.search(rb"[\x80-\xff]{4}", sample)
