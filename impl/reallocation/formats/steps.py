"""The labels of a plan's steps must not fall: a sheet sorted by item would be another plan."""

import re
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from itertools import pairwise
from operator import lt

from ..data.names import printable
from .notes import note

_DECIMAL = re.compile(r"[+-]?\d{1,30}([.,]\d{1,30})?")
_THOUSANDS = re.compile(r"(?<=\d)[ ,'](?=\d{3}\b)")
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth")
_CARDINALS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
_COUNTS = {word: n for words in (_ORDINALS, _CARDINALS) for n, word in enumerate(words, start=1)}
_PART = re.compile(r"(\d{1,30})(?:st|nd|rd|th)?|([^\W\d_]+)")
_DAY_OR_MONTH_FIRST = re.compile(r"\d\d?([./-])\d\d?\1\d{4}")

Rank = tuple[tuple[str, ...], tuple[int | Decimal, ...]]
"""The words of a label, and its numbers. Only labels with the same words can be compared."""


def step_problems(labels: Sequence[str], place: Callable[[int], str]) -> Iterator[str]:
    """`1.10` may follow `1.9` as in an outline, and `1.5` may follow `1.25` as a decimal."""
    if all(map(str.isdecimal, labels)) and max(map(len, labels), default=0) <= 30:
        numbers = list(map(int, labels))
        if all(map(lt, numbers, numbers[1:])):
            return
    rows = [row for row, label in enumerate(labels) if label]
    readings = [{row: rank(labels[row]) for row in rows} for rank in (_as_decimal, _as_outline)]
    ranks, falls = min(((r, list(_falls(r))) for r in readings), key=lambda pair: len(pair[1]))
    for before, row in falls:
        fall = f"{printable(labels[row])} follows {printable(labels[before])}"
        yield f"{place(row)}: {fall}. Sort the rows by step"
    if falls:
        return
    for before, row in pairwise(rows):
        if ranks[before][0] != ranks[row][0]:
            note(f"{place(row)}: these steps have no plain order, so the rows run as listed")
            break


def note_shared_steps(labels: Sequence[str], place: Callable[[int], str]) -> None:
    shared = (row for row in range(1, len(labels)) if labels[row] == labels[row - 1] != "")
    if row := next(shared, None):
        note(
            f"{place(row)}: moves with the same step are taken one after another. "
            "If they run together, say `round` in place of `step`"
        )


def _falls(ranks: dict[int, Rank]) -> Iterator[tuple[int, int]]:
    latest: dict[tuple[str, ...], int] = {}
    for row, (words, numbers) in ranks.items():
        if words in latest and numbers < ranks[latest[words]][1]:
            yield latest[words], row
        latest[words] = row


def _as_decimal(label: str) -> Rank:
    if _DECIMAL.fullmatch(label):
        return (), (Decimal(label.replace(",", ".")),)
    return _as_outline(label)


def _as_outline(label: str) -> Rank:
    """`Wave 2b` has the word `wave` and the numbers 2 and 2."""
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
