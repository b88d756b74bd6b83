"""One cell of a workbook, from its XML.

openpyxl gives the styles. It does not read the cells, because it would give a formula or its
result but not both, damage text that holds `x005F_`, and warn of what holds no data.
"""

import re
import zipfile
from collections.abc import Iterable
from typing import Any
from xml.etree.ElementTree import Element

from ...data.text.problems import Unreadable
from ...data.text.quoting import quoted
from .grid import Cell
from .number_formats import typed

XML = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_TO_BE_CALCULATED = re.compile(rb"""fullCalcOnLoad\s*=\s*["'](1|true)""")
_RETYPE = "Format it as text and type it again"
_UNSAVED = Unreadable(
    "a formula with no saved value: open the workbook, recalculate it and save it again"
)
TRUE, FALSE = (Unreadable(f"the cell holds a truth value. {_RETYPE}") for _ in range(2))


class CellReader:
    """Reads cells with a workbook's styles, its shared `strings` and its `settings`."""

    def __init__(
        self, archive: zipfile.ZipFile, strings: Iterable[Element], settings: bytes
    ) -> None:
        self._strings = [(_string(each), _is_marked_up(each)) for each in strings]
        self._formats, self._struck = _styles(archive)
        # Programs that cannot calculate save 0 as each result, and set this flag.
        self._zero_is_unsaved = bool(_TO_BE_CALCULATED.search(settings))

    def doubt(self, cell: Element) -> str | None:
        """Say why a person may see something else in a cell than we read."""
        value = cell.findtext(XML + "v")
        if value is None and cell.find(XML + "f") is not None:
            return "has a formula with no saved value"
        if len(cell) and int(cell.get("s") or 0) in self._struck:
            return "is struck through, but counts"
        is_shared = value and cell.get("t") == "s"
        if self._strings[int(value or 0)][1] if is_shared else _is_marked_up(cell):
            return "has text that is struck through, raised or lowered, and is read as plain text"
        return None

    def read(self, cell: Element, column: int) -> Cell:
        kind, value = cell.get("t", "n"), cell.findtext(XML + "v") or ""
        formula = cell.findtext(XML + "f")
        if kind == "inlineStr":
            return "".join(map(_string, cell.iterfind(XML + "is")))
        if formula is not None:
            is_placeholder = self._zero_is_unsaved and kind != "s" and value in ("0", "0.0")
            if is_placeholder or not (value or kind == "str"):  # the result "" has only a type
                return _UNSAVED
        if not value or kind == "str":
            return _unescaped(value)
        if kind == "s":
            return self._strings[int(value)][0]
        if kind == "e":
            return Unreadable(f"the cell holds the error {quoted(value)}")
        if kind == "b":
            return TRUE if value.strip() in ("1", "true") else FALSE
        number_format = self._formats.get(int(cell.get("s") or 0), "General")
        if kind == "d" or number_format is None:
            return Unreadable(f"the cell holds a date or time. {_RETYPE}")
        return typed(value.strip(), number_format, bool(formula and _sums(formula, column)))


def _styles(archive: zipfile.ZipFile) -> tuple[dict[int, str | None], set[int]]:
    """Give each style's number format, or None for a date; and the styles that strike through."""
    from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE
    from openpyxl.styles.stylesheet import Stylesheet
    from openpyxl.xml.constants import ARC_STYLE
    from openpyxl.xml.functions import fromstring

    if ARC_STYLE not in archive.namelist():
        return {}, set()
    tree: Any = fromstring(archive.read(ARC_STYLE))
    sheet: Any = Stylesheet.from_tree(tree)  # its stubs are incomplete
    codes = BUILTIN_FORMATS | dict(enumerate(sheet.number_formats, BUILTIN_FORMATS_MAX_SIZE))
    formats = {
        index: None if index in sheet.date_formats else codes.get(style.numFmtId, "General")
        for index, style in enumerate(sheet.cell_styles)
    }
    struck = {number for number, font in enumerate(sheet.fonts) if font.strike}
    return formats, {i for i, style in enumerate(sheet.cell_styles) if style.fontId in struck}


def _string(element: Element) -> str:
    """Give its text, or its runs of text, but not the phonetic guide."""
    runs = (element, *element.iterfind(XML + "r"))
    return _unescaped("".join(run.findtext(XML + "t") or "" for run in runs))


def _is_marked_up(element: Element) -> bool:
    """Return whether some of a string is struck through, raised or lowered."""
    marks = (each for each in element.iter() if each.tag in (XML + "strike", XML + "vertAlign"))
    return any(mark.get("val") not in ("0", "false", "baseline") for mark in marks)


def _unescaped(text: str) -> str:
    """Decode units of UTF-16: `_x000D_` is a carriage return, and `_x005F_` an underscore."""
    if "_x" in text:
        units = _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), text)
        text = units.encode("utf-16", "surrogatepass").decode("utf-16", "surrogatepass")
    return text.strip()


def _sums(formula: str, column: int) -> bool:
    """Return True for `SUM(B2:B9)` or `B2+B3` in column B, or the total of a named table."""
    from openpyxl.utils import get_column_letter

    plain = re.sub(r"[$\s]", "", formula.upper())
    own = rf"{get_column_letter(column)}\d*"
    function = rf"\b(SUM|SUMIFS?|SUBTOTAL|AGGREGATE)\([\d,]*({own}[:,]{own}\b|\w*\[[^@\[\]]+\])"
    return bool(re.search(function, plain) or re.fullmatch(rf"\+?{own}(\+{own})+", plain))
