"""Pieces of HTML for notebooks, in which the user's text stays text."""

from collections.abc import Iterable, Sequence
from html import escape

from .quoting import printable

MOST_LINES = 20


def paragraphs(label: str, lines: Sequence[str]) -> str:
    """Give each of the first lines a paragraph that opens with the label."""
    left_out = len(lines) - MOST_LINES
    shown = [*lines[:MOST_LINES], f"and {left_out:,} more"] if left_out > 0 else lines
    return "".join(f"<p><strong>{label}:</strong> {_text(line)}</p>" for line in shown)


def table(header: Sequence[str], rows: Sequence[Iterable[object]], total: int) -> str:
    """Lay out the first `rows` of a table that has `total`."""
    body = [_row("td", cells) for cells in rows]
    if left_out := total - len(rows):
        body.append(f'<tr><td colspan="{len(header)}">and {left_out:,} more</td></tr>')
    return f"<table><thead>{_row('th', header)}</thead><tbody>{''.join(body)}</tbody></table>"


def _row(tag: str, cells: Iterable[object]) -> str:
    shown = ("" if cell is None else _text(str(cell)) for cell in cells)
    return f"<tr>{''.join(f'<{tag}>{cell}</{tag}>' for cell in shown)}</tr>"


def _text(words: str) -> str:
    # A notebook typesets what stands between two dollar signs of one run of text.
    return escape(printable(words)).replace("$", "<span>$</span>")
