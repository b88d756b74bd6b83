"""Amounts as people and spreadsheets write them: `1 200`, `58,75`, `1.5 TB`."""

import re
import unicodedata
from collections.abc import Collection
from itertools import pairwise

from ...data.amounts import Amount, parse_amount
from ...data.text.notes import Notes
from ...data.text.problems import Unreadable
from ...data.text.quoting import quoted

_PARTS = re.compile(r"([+-]?[\d.,]+(?:[ '’]\d{3}[\d.,]*)*)(.*)", re.DOTALL)
_TWO_READINGS = re.compile(r"\+?[1-9]\d{0,2}([.,])\d{3}")
_GROUPED = re.compile(r"([1-9]\d{0,2}([., '’])\d{3}(?:\2\d{3})*)((?!\2)[.,]\d+)?")
_FRACTION = re.compile(r".*([.,])\d*[1-9]\d*")
_EXPONENT = re.compile(r"\d\.(\d+)([eE]\+?)(\d+)")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}([.,]\d{3})+")
_MARK = re.compile("[.,]")
_MARKS = {",": "commas", ".": "points"}


def amounts_of(
    texts: Collection[str], place: str, notes: Notes, *, comma_separated: bool, decimal: str | None
) -> dict[str, Amount | Unreadable]:
    """Read each cell of a column. `1.200` needs the `decimal` mark, or other cells to settle it."""
    plain = {text for text in texts if text.isdecimal() and len(text) <= 18}
    parts = {text: _parts(text) for text in texts if text not in plain}
    thousands = _marks_thousands([number for number, _ in parts.values()], comma_separated)
    # In such a column `2,2` may be two numbers, as tools list those of a pod's containers.
    is_comma_odd = not decimal and (comma_separated or thousands.get(".") is False)
    amounts: dict[str, Amount | Unreadable] = {text: int(text) for text in plain}
    for text, (number, rest) in parts.items():
        two = None if re.match(r"[eE][+-]?\d", rest) else _TWO_READINGS.fullmatch(number)
        if decimal:
            whole, mark, fraction = number.partition(decimal)
            if _MARK.search(fraction) or (_MARK.search(whole) and not _THOUSANDS.fullmatch(whole)):
                amounts[text] = Unreadable(f"{quoted(text)} does not go with --decimal {decimal}")
                continue
            number = re.sub("[., '’]", "", whole) + mark + fraction
        elif two and two[1] not in thousands:
            amounts[text] = Unreadable(
                f"{quoted(text)} is ambiguous: {quoted(two[1])} may mark thousands or decimals. "
                "Name the decimal mark with --decimal . or --decimal ,"
            )
            continue
        elif two:
            role = "thousands" if thousands[two[1]] else "decimals"
            notes.add(place, f"the {_MARKS[two[1]]} are read as marking {role}")
            number = number.replace(two[1], "" if thousands[two[1]] else ".")
        elif grouped := _GROUPED.fullmatch(number):
            is_decimal = number.count(grouped[2]) == 1 and grouped[2] in _MARKS and not grouped[3]
            if not is_decimal:
                number = grouped[1].replace(grouped[2], "") + (grouped[3] or "")
        if is_comma_odd and "," in number:
            notes.add(place, "the commas are read as marking decimals")
        amounts[text] = _amount(number.replace(",", ".") + rest, text, place, notes)
    return amounts


def has_two_readings(text: str) -> bool:
    """Return True for a cell such as `1.500`, whose mark may be of thousands or of decimals."""
    return bool(_TWO_READINGS.fullmatch(_parts(text)[0]))


def _parts(text: str) -> tuple[str, str]:
    """Part the digits and their marks from the exponent or unit after them."""
    has_footnote = any(
        a.isdecimal() and b.isdigit() and not b.isdecimal() for a, b in pairwise(text[:200])
    )
    plain = text[:200] if has_footnote else unicodedata.normalize("NFKC", text[:200])
    match = _PARTS.fullmatch(plain)
    return (match[1], match[2]) if match else ("", plain)


def _marks_thousands(numbers: list[str], comma_separated: bool) -> dict[str, bool]:
    """Say, of each mark whose role the column shows, whether it marks thousands."""
    roles: dict[str, set[bool]] = {",": set(), ".": set()}
    for number in numbers:
        if _TWO_READINGS.fullmatch(number):
            continue
        if (grouped := _GROUPED.fullmatch(number)) and grouped[2] in roles:
            roles[grouped[2]].add(True)
        if (fraction := _FRACTION.fullmatch(number)) and number.count(fraction[1]) == 1:
            roles[fraction[1]].add(False)
    tails = {tail for number in numbers for tail in re.findall(r",(\d*)", number)}
    # Where the comma marks decimals, spreadsheets separate cells with semicolons.
    if comma_separated and all(len(tail) == 3 for tail in tails) and tails - {"000"}:
        roles[","] = roles[","] or {True}
    return {mark: role.pop() for mark, role in roles.items() if len(role) == 1}


def _amount(plain: str, text: str, place: str, notes: Notes) -> Amount | Unreadable:
    """Read an amount, unless Excel or printf may have cut it down to six digits."""
    amount = parse_amount(plain, written=text)
    if isinstance(amount, Unreadable):
        return amount
    if (short := _EXPONENT.match(plain)) and len(short[1]) < int(short[3]):
        as_excel = short[2] == "E+" and int(short[3]) >= 11 and len(short[1]) <= 5
        if as_excel or len(short[1].rstrip("0")) >= 4:
            cause = "may have been rounded by a spreadsheet or a program: give all digits"
            return Unreadable(f"{quoted(text)} {cause}")
        if "+" in short[2]:
            notes.add(
                place, "numbers with an exponent are read as exact, but may have been rounded"
            )
    return amount
