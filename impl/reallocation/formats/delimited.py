"""CSV and TSV text as rows of cells."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from ..errors import InputError
from . import limits
from .decoding import line_ends
from .table import Grid, Layout, Row

DELIMITERS = ",;\t"
_SEP_LINE = re.compile(rb'"?sep=([,;\t|])"?[,;\t ]*(?=[\r\n])', re.IGNORECASE)
_LONGEST_LINE = 2**20
_CAUSES = {
    "unexpected end of data": "a quote is never closed: is the file cut off?",
    "expected after": "text follows a closing quote. Inside quotes, write a quote twice",
}


def delimited_grid(data: bytes, name: str, layout: Layout) -> Grid:
    most = limits.MOST_ROWS[layout.table]
    limits.within(line_ends(data) - limits.LAST_HEADER_ROW, most, layout.table, name)
    if declared := _SEP_LINE.match(data):
        delimiter, data = declared[1].decode(), data[declared.end() :]
    else:
        delimiter = max(DELIMITERS, key=lambda d: header_strength(data, d, layout))
    return Grid(name, rows(data, name, delimiter), delimiter)


def header_strength(data: bytes, delimiter: str, layout: Layout) -> int:
    """The most columns that an early row names. Unlike `csv.Sniffer`, data cannot mislead it."""
    best = 0
    with suppress(InputError):
        for _, cells in islice(rows(data, "", delimiter, strict=False), limits.LAST_HEADER_ROW):
            best = max(best, len(layout.find(cells[:1000])))
    return best


def rows(data: bytes, name: str, delimiter: str, *, strict: bool = True) -> Iterator[Row]:
    reader = csv.reader(
        _lines(data, name), delimiter=delimiter, skipinitialspace=True, strict=strict
    )
    line = 1
    try:
        for untrimmed in reader:
            if any(cells := list(map(str.strip, untrimmed))):
                yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        cause = next((ours for its, ours in _CAUSES.items() if its in str(error)), error)
        raise InputError(f"{name}, line {line}: {cause}") from None


def _lines(data: bytes, name: str) -> Iterator[str]:
    text = io.TextIOWrapper(io.BytesIO(data), encoding="utf-8", newline="")
    while line := text.readline(_LONGEST_LINE + 1):
        if len(line) > _LONGEST_LINE:
            limits.within(len(line), _LONGEST_LINE, "characters in a line", name)
        yield line
