"""Find steps whose labels fall, since a sheet that is sorted by item would be another plan."""

import re
import shlex
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from itertools import accumulate, islice, pairwise
from operator import le, ne

from ..amounts import is_count
from ..text.notes import Notes
from ..text.problems import Remark
from ..text.quoting import printable

_DECIMAL = re.compile(r"([^\W\d]{2,30} )?(?P<number>[+-]?\d{1,30}([.,]\d{1,30})?)")
_EXPONENT = re.compile(r"\d(\.\d{1,15})?[eE]\+?\d\d?")
_ROMAN = re.compile(r"\b(?=[IVX])X{0,3}(IX|IV|V?I{0,3})\b", re.IGNORECASE | re.ASCII)
_THOUSANDS = re.compile(r"(?<=\d)[ ,'](?=\d{3}\b)")
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth")
_CARDINALS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
_COUNTS = {word: n for words in (_ORDINALS, _CARDINALS) for n, word in enumerate(words, start=1)}
_PART = re.compile(r"(\d{1,30})(?:st|nd|rd|th)?|([^\W\d_]+)")
_DAY_OR_MONTH_FIRST = re.compile(r"\d\d?([./-])\d\d?\1\d{4}")
_PLAINLY_ORDERED = re.compile(
    r"(?!\d\d?\.(\d\d?\.(\d\d|$)|\d{4}))(?=.)"  # neither a date nor a blank
    r"([+-]|([^\W\d]|[ #.:]|(?<=\w\w)-)*)"  # a sign, or words such as `Wave-`
    r"(\d+([.,]\d+|[ ']\d{3}\b)*(st|nd|rd|th|[a-cA-C.)])?)?"  # a number or an outline: `1.2b`
    r"( ?\(.*\))?"  # a remark
    r"|\d{4}-\d\d-\d\d([ T][\d:.]+Z?)?"  # or an ISO date. A bare time may pass midnight
)
_WIDEST_STRIDE = 10  # as in 10, 20, 30

Rank = tuple[tuple[str, ...], tuple[int | Decimal, ...]]
"""The words of a label, and its numbers. Only labels with the same words can be compared."""


def step_problems(
    labels: Sequence[str], place: Callable[[int], str], notes: Notes, noun: str = "step"
) -> Iterator[Remark]:
    """Find the steps that fall. Labels of any form that is not plainly ordered get a note."""
    if _plainly_rise(labels):
        return
    rows = [row for row, label in enumerate(labels) if label]
    plain = _in_digits(labels)
    readings = [{row: rank(plain[row]) for row in rows} for rank in (_as_decimal, _as_outline)]
    falls, other_falls = sorted((list(_falls(ranks)) for ranks in readings), key=len)
    for before, row in falls:
        yield Remark(place(row), f"{_fall(labels, before, row)}. Sort the rows by {noun}")
    if falls:
        return
    ranks = readings[0]
    unlike = [row for before, row in pairwise(rows) if ranks[before][0] != ranks[row][0]]
    unsure = [row for row, label in enumerate(plain) if not _PLAINLY_ORDERED.fullmatch(label[:200])]
    ties = [b for a, b in pairwise(rows) if ranks[a] == ranks[b] and labels[a] != labels[b]]
    if rows and (doubts := unlike + unsure + ties + [row for _, row in other_falls]):
        notes.add(
            place(min(doubts)), f"these {noun}s have no plain order, so the rows run as listed"
        )


def order_problems(
    labels: Sequence[str], place: Callable[[int], str], notes: Notes
) -> Iterator[Remark]:
    """Find a fall in a column that may give the order. Codes and large numbers only get a note."""
    if _plainly_rise(labels):
        return
    ranks = {row: _as_decimal(label) for row, label in enumerate(labels) if label}
    most = _WIDEST_STRIDE * len(labels)
    counts_rows = all(not words and numbers <= (most,) for words, numbers in ranks.values())
    for before, row in islice(_falls(ranks), 1):
        doubt = f"{_fall(labels, before, row)}, and this may be the order of the moves"
        if counts_rows:
            advice = "If so, sort the rows by it. If not, delete it or give it another name"
            yield Remark(place(row), f"{doubt}. {advice}")
        else:
            notes.add(place(row), f"{doubt}. The rows run as listed")


def note_shared_steps(
    labels: Sequence[str], name: str, place: Callable[[int], str], notes: Notes, *, is_table: bool
) -> None:
    """Note neighbours with the same label in the column or key `name`: they may be a round."""
    shared = (row for row in range(1, len(labels)) if labels[row] == labels[row - 1] != "")
    if row := next(shared, None):
        option = shlex.quote(f"round={name}")
        more = f"or give --column {option}" if is_table else "and give whole numbers"
        advice = printable(f"If they run together, say `round` in place of `{name}`, {more}")
        notes.add(place(row), f"moves with the same step are taken one after another. {advice}")


def round_numbers(labels: Sequence[str]) -> list[int]:
    """Number rounds by their labels: `Wave 3` is round 3. `A`, `B` or `1.1`, `1.2` count from 1.

    `Wave 2` and `wave 02 (drain)` are one round.
    """
    plain = _in_digits(labels)
    ranks: dict[str, Rank] = {
        label: _as_outline(label) if _PLAINLY_ORDERED.fullmatch(label[:200]) else ((label,), ())
        for label in set(plain)
    }
    has_one_number = all(len(n) == 1 and is_count(n[0], 0) for _, n in ranks.values())
    if has_one_number and len({words for words, _ in ranks.values()}) == 1:
        return [int(ranks[label][1][0]) for label in plain]
    in_order = [ranks[label] for label in plain]
    return list(accumulate(map(ne, in_order, in_order[1:]), initial=1))


def _plainly_rise(labels: Sequence[str]) -> bool:
    if not all(map(str.isdecimal, labels)) or max(map(len, labels), default=0) > 30:
        return False
    numbers = list(map(int, labels))
    return all(map(le, numbers, numbers[1:]))


def _fall(labels: Sequence[str], before: int, row: int) -> str:
    return f"{printable(labels[row])} follows {printable(labels[before])}"


def _in_digits(labels: Sequence[str]) -> list[str]:
    """Spell out `1e+05` and Roman numerals. `I` and `V` are letters, unless there is a `II` too."""
    plain = [f"{Decimal(label):f}" if _EXPONENT.fullmatch(label) else label for label in labels]
    if any(len(numeral[0]) > 1 for numeral in _ROMAN.finditer(" ".join(plain))):
        return [_ROMAN.sub(_roman_value, label) for label in plain]
    return plain


def _roman_value(numeral: re.Match[str]) -> str:
    values = [{"I": 1, "V": 5, "X": 10}[letter] for letter in numeral[0].upper()]
    return str(sum(-value if value < after else value for value, after in pairwise([*values, 0])))


def _falls(ranks: dict[int, Rank]) -> Iterator[tuple[int, int]]:
    latest: dict[tuple[str, ...], int] = {}
    for row, (words, numbers) in ranks.items():
        if words in latest and numbers < ranks[latest[words]][1]:
            yield latest[words], row
        latest[words] = row


def _as_decimal(label: str) -> Rank:
    words, numbers = _as_outline(label)
    if decimal := _DECIMAL.fullmatch(label):
        return words, (Decimal(decimal["number"].replace(",", ".")),)
    return words, numbers


def _as_outline(label: str) -> Rank:
    """Rank a label by its parts: `Wave 2b` has the word `wave` and the numbers 2 and 2."""
    if _DAY_OR_MONTH_FIRST.match(label):
        return (label,), ()
    words: list[str] = []
    numbers: list[int] = []
    for digits, word in _PART.findall(
        _THOUSANDS.sub("", label[:200].casefold().removeprefix("step"))
    ):
        if digits:
            numbers.append(-int(digits) if label[0] == "-" else int(digits))
        elif word in _COUNTS:
            numbers.append(_COUNTS[word])
        elif len(word) == 1 and word.isascii():
            if not (numbers or words):
                words.append("letter")  # so that `n/a` is not compared with a number
            numbers.append(ord(word) - ord("a") + 1)
        elif not numbers or word in ("am", "pm"):
            words.append(word)
        else:
            break  # a remark, as in `2 (drain)`
    return tuple(words), tuple(numbers)
