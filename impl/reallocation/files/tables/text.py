"""Text as rows of cells: CSV, TSV, and the tables that psql, mysql and Markdown print."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from ...data import limits
from ...data.text.notes import Notes
from ...data.text.quoting import counted
from ...errors import InputError
from ..decoding import line_ends
from ..file import File
from .grid import Grid, Row, text_of
from .headers import Layout

DELIMITERS = ",;\t"
_BAR = "|"
_PREAMBLE = re.compile(  # Excel's line for the delimiter, or PowerShell's for the type
    rb'"?sep=([,;\t|])"?[,;\t ]*(?=[\r\n])|#TYPE [^\r\n]*', re.IGNORECASE
)
_LONGEST_LINE = 2**20
_CAUSES = {
    "unexpected end of data": "a quote is never closed: is the file cut off?",
    "expected after": "text follows a closing quote. Inside quotes, write a quote twice",
}
_RULE = re.compile(r"(?=.*[-=─-╿]{2})[-=+|: ─-╿]+|(?=.*\|)[|: ]*-[-|: ]*|```\w*")
_FOOTER = re.compile(r"\((\d{1,9}) rows?\)|(\d{1,9}) rows? in set\b.*|Time: [\d.,]+ ms.*")
_BARS = re.compile(r"(?<!\\)[|│]")
_SPACED_BARS = re.compile(r"(?<!\S)[|│](?!\S)")
_MARKUP = re.compile(r"(`|\*\*)(.+)\1")
_ESCAPED = re.compile(r"\\([|_*])")


def text_grid(file: File, layout: Layout) -> Grid:
    """Split text at the delimiter under which an early row is the best header."""
    data, name, notes = file.data, file.name, file.notes
    most = limits.MOST_ROWS[layout.table]
    limits.within(line_ends(data) - limits.LAST_HEADER_ROW, most, layout.table, name)
    declared = b""
    if preamble := _PREAMBLE.match(data):
        data, declared = data[preamble.end() :], preamble[1]
    delimiter = declared.decode() if declared else _likeliest_delimiter(data, layout)
    _refuse_spaces(data, name, delimiter, layout)
    is_drawn = delimiter == _BAR and not declared
    rows = _printed(data, name, notes) if is_drawn else delimited(data, name, delimiter, notes)
    return Grid(name, notes, rows, "line", delimiter)


def _likeliest_delimiter(data: bytes, layout: Layout) -> str:
    candidates = _BAR + DELIMITERS if is_printed(data) else DELIMITERS + _BAR
    return max(candidates, key=lambda candidate: _strength(data, candidate, layout))


def _refuse_spaces(data: bytes, name: str, delimiter: str, layout: Layout) -> None:
    """Refuse columns that spaces part: an empty cell or a name with a space would shift them."""
    header = data[: 2**16].lstrip().splitlines()[:1]
    names = b"".join(header).decode(errors="ignore").split()
    if len(layout.find(names)) >= 2 and not _strength(data, delimiter, layout):
        raise InputError(
            f"{name}: the columns are separated by spaces, which we do not read. "
            "Export the table as CSV, with tabs, or as a JSON list of records"
        )


def is_printed(data: bytes) -> bool:
    """Return whether a rule, such as `---+---`, is drawn near the top."""
    top = data[: 2**16].decode(errors="ignore").splitlines()[:10]
    return any(_RULE.fullmatch(line.strip()) for line in top)


def header_strength(data: bytes, layout: Layout) -> int:
    """Count the most fields that an early row names, however it is split."""
    return max(_strength(data, delimiter, layout) for delimiter in DELIMITERS + _BAR)


def _strength(data: bytes, delimiter: str, layout: Layout) -> int:
    """Count the fields that an early row names under this delimiter. Data cannot mislead that."""
    best = 0
    if delimiter not in (",", _BAR) and delimiter.encode() not in data[: 2**22]:
        return best
    rows = delimited(data, "", delimiter, Notes(), strict=False)
    with suppress(InputError):
        for _, cells in islice(rows, limits.LAST_HEADER_ROW):
            texts = list(map(text_of, cells[:1000]))
            if delimiter == _BAR:
                texts = [part for text in texts for part in _split(text, _BARS)]
            best = max(best, len(layout.find(texts)))
    return best


def delimited(
    data: bytes, name: str, delimiter: str, notes: Notes, *, strict: bool = True
) -> Iterator[Row]:
    """Give the rows of CSV. Two stray quotes, such as ditto marks, can swallow one."""
    reader = csv.reader(
        _lines(data, name), delimiter=delimiter, skipinitialspace=True, strict=strict
    )
    line = 1
    try:
        for untrimmed in reader:
            if any(cells := list(map(str.strip, untrimmed))):
                yield line, cells
            if reader.line_num > line and _holds_rows(untrimmed, delimiter):
                doubt = "a quoted cell holds what looks like a whole row, and perhaps others do"
                notes.add(f"{name}, line {line}", doubt, once_in=name)
            line = reader.line_num + 1
    except csv.Error as error:
        cause = next((ours for its, ours in _CAUSES.items() if its in str(error)), error)
        raise InputError(f"{name}, line {line}: {cause}") from None


def _holds_rows(cells: list[str], delimiter: str) -> bool:
    lines = delimiter.join(cells).splitlines()
    return sum(line.count(delimiter) >= max(len(cells) - 1, 1) for line in lines) > 1


def _printed(data: bytes, name: str, notes: Notes) -> Iterator[Row]:
    """Give the rows of a drawn table. A value may hold a bar with no space beside it."""
    width = count = 0
    has_ended = False
    for number, line in enumerate(map(str.strip, _lines(data, name)), start=1):
        place = f"{name}, line {number}"
        if _RULE.fullmatch(line):
            count = count if count > 1 and width else 1  # what is above the first rule is no data
        elif footer := _FOOTER.fullmatch(line):
            said = footer[1] or footer[2]
            if said and int(said) != count - 1:
                has = counted(count - 1, "row")
                hint = "If a long cell was wrapped, export the table as CSV"
                raise InputError(f"{place}: this says {said}, but the table has {has}. {hint}")
        elif not line:
            has_ended = width > 0
        elif has_ended and not _BARS.search(line):
            notes.add(name, "skipped the text below the table")
        else:
            cells = _split(line, _BARS)
            if not width and len(cells) > 1:
                width, count = len(cells), 0
            if width and len(cells) != width:
                cells = _fitted(line, width, place)
            count += 1
            if any(cells):
                yield number, cells


def _fitted(line: str, width: int, place: str) -> list[str]:
    cells = _split(line, _SPACED_BARS)
    if len(cells) != width:
        raise InputError(
            f"{place}: this line does not have the columns of the header. "
            "Delete it if it is no row. Inside a value, write a bar as \\|"
        )
    return cells


def _split(line: str, bars: re.Pattern[str]) -> list[str]:
    """Split a line at its bars. A border makes an empty column at each side, which is harmless."""
    return [_unmarked(cell.strip()) for cell in bars.split(line)]


def _unmarked(cell: str) -> str:
    if marked := _MARKUP.fullmatch(cell):
        cell = marked[2]
    elif len(cell) > 1 and cell[0] == cell[-1] == '"':
        cell = cell[1:-1].replace('""', '"')
    return "" if cell == "NULL" else _ESCAPED.sub(r"\1", cell)


def _lines(data: bytes, name: str) -> Iterator[str]:
    text = io.TextIOWrapper(io.BytesIO(data), encoding="utf-8", newline="")
    while line := text.readline(_LONGEST_LINE + 1):
        if len(line) > _LONGEST_LINE:
            limits.within(len(line), _LONGEST_LINE, "characters in a line", name)
        yield line
