"""An answer as a piece of HTML, for notebooks."""

from collections.abc import Iterable
from html import escape

from reallocation_spec.certificates import Deadlock, OverfullTarget, Search, TooFewMoves

from ..answer import Answer
from ..data.names import listing, printable
from .wording import count

_MOST_MOVES = 20


def answer_html(answer: Answer) -> str:
    """The verdict, the first moves or the certificate, and any suggestions."""
    remarks = [answer.method, answer.guarantee, *answer.suggestions[:_MOST_MOVES]]
    parts = [
        f"<p><strong>{answer.verdict.capitalize()}</strong>{_text(_headline(answer))}</p>",
        _table(answer) if answer.moves else "",
        *(f"<p>{_text(remark)}</p>" for remark in remarks if remark),
    ]
    return f"<div>{''.join(parts)}</div>"


def _headline(answer: Answer) -> str:
    match answer.certificate:
        case OverfullTarget(warehouse):
            return f": what must end up in {warehouse} exceeds its capacity."
        case Deadlock(items):
            return f": none of {listing(items)} can be the first of them to move."
        case TooFewMoves(needed):
            return f": a plan needs {count(needed, 'move')}, which is more than the limit."
        case Search(solver):
            return f": a complete search by {solver} found no plan. There is no short certificate."
    if answer.verdict == "feasible":
        return f" in {count(len(answer.moves), 'move')}."
    return f": {answer.reason}" if answer.reason else "."


def _table(answer: Answer) -> str:
    rows = [
        _row("td", [str(step), move.item, move.source or "", move.target or ""])
        for step, move in enumerate(answer.moves[:_MOST_MOVES], start=1)
    ]
    if left_out := len(answer.moves) - len(rows):
        rows.append(f'<tr><td colspan="4">and {left_out:,} more</td></tr>')
    head = _row("th", ["step", "item", "from", "to"])
    return f"<table><thead>{head}</thead><tbody>{''.join(rows)}</tbody></table>"


def _row(tag: str, cells: Iterable[str]) -> str:
    return f"<tr>{''.join(f'<{tag}>{_text(cell)}</{tag}>' for cell in cells)}</tr>"


def _text(words: str) -> str:
    # A notebook typesets what stands between two dollar signs of one run of text.
    return escape(printable(words)).replace("$", "<span>$</span>")
