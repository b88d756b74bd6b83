"""What the words of a header say about the unit of its column.

In `max_weight_kg`, `weight` is a *measure*, `max` a *qualifier* and `kg` a unit. Any word that is
no measure, qualifier or noun such as `host` is *unknown*, and may be a unit. So these lists only
ever spare the user a note.
"""

import re
import unicodedata
from collections.abc import Collection
from functools import lru_cache
from itertools import dropwhile, takewhile

from ..amounts import bytes_in
from .spelling import BRACKETS, CAMEL_HUMP, ITEM_NOUNS, PLACE_NOUNS, all_words_of, words_of

# These are compiled on first use: most runs need none, and should start quickly.
_MEASURES = (
    r"mem|memory|v?ram|maxmem|disks?|maxdisk|storage|space|v?cpus?|cores?|gpus?|iops|bandwidth"
    r"|weight|mass|volume|load|usage|demand|footprint|quantity|qty|slots|size"
)
_QUALIFIERS = (
    r"capacity|cap|total|max|limits?|request(s|ed)?|needs?|allocat(able|ed)|available|used?|count"
)
_NO_UNIT = rf"({_MEASURES}|{_QUALIFIERS}|item|{'|'.join(ITEM_NOUNS + PLACE_NOUNS)})s?"
_RESOURCE = rf"\b({_MEASURES}|pallets|bytes|[kmgtp]i?b|kg|m3)\b(?!.* (id|no|number|type|model)$)"
_UNIT = (  # of room, which time, money and shares do not take
    r"(?i)[kmgtp]i?b?|b|bytes?|(kilo|mega|giga|tera)\w+|[kmg]hz|[kmg](bps|bit)|k?w|kwh|ru|u"
    r"|kg|lbs?|oz|ton(ne)?s?|l|lit(er|re)s?|gal|c[bf]m|(c?m|ft)[23²³]|sq ?(m|ft)|teu"
    r"|units?|pcs|pieces|boxes|cases|cartons|blocks|pages|millicores"
)
_PREFIX = r"milli|micro|nano|kilo|mega|giga|tera|peta|[kmgtp][ie]bi"
_SCALE = rf"[a-zM\W]|.*\d.*|({_PREFIX}|percent|dozen|hundred|thousand)\w*"  # `k`, `%`, `x1000`
_WORD_OR_SIGN = r"[^\W_]+|[^\w\s.,:;#()\[\]/-]"
_LINKS = ("in", "of", "per")
_LONGEST_SYMBOL = 4


@lru_cache(maxsize=256)
def header_unit(header: str) -> str | None:
    """Find a header's unit: `Size (kg)` gives `kg`, `memory_gb` gives `gb`, and `Size (max)` None.

    A known unit in brackets comes first, then a unit of bytes among the words, then other brackets.
    """
    bracketed = _unit_in_brackets(header)
    words = _words(re.sub(BRACKETS, "", header[:100]))
    of_bytes = [word for word in words if len(word) > 1 and bytes_in(word.lower())]
    if of_bytes and not re.fullmatch(_UNIT, bracketed):
        return of_bytes[-1]
    return None if re.fullmatch(f"{_QUALIFIERS}|", bracketed.casefold()) else bracketed


def _unit_in_brackets(header: str) -> str:
    """Give `GB` for `(GB used)`. Give all the text if it has no one unit, or a scale: `(k GB)`."""
    text = _in_brackets(header)
    units = [word for word in text.split() if len(word) > 1 and is_unit(word)]
    has_scale = any(re.fullmatch(_SCALE, word) for word in text.split())
    return units[0] if len(units) == 1 and not (has_scale or re.fullmatch(_UNIT, text)) else text


def may_differ_in_unit(one: str, other: str, understood: Collection[str] = ()) -> bool:
    """Return whether two headers may name different units, apart from those `understood`.

    It depends on the unknown words that only one of them has. The comments give examples.
    """
    left, right = _unknown_words(one), _unknown_words(other)
    differing = (left ^ right) - _unknown_words(" ".join(understood))
    if any(is_unit(word) or re.fullmatch(_SCALE, word) for word in differing):
        return True  # `weight_t` and `capacity_kg`
    if differing & (_words_of_the_unit(one) | _words_of_the_unit(other)):
        return True  # `GB/day` and `GB`
    if understood:
        return False  # `Provisioned (MB)` and `Installed (GB)`
    if any(map(is_unit, left & right)):
        # True for `weight_short_tons` and `capacity_tons`; False for `Gewicht kg` and `Nutzlast kg`
        return bool(differing & (_closing_words(one) | _closing_words(other)))
    if differing & (_unknown_words(one, after=_MEASURES) | _unknown_words(other, after=_MEASURES)):
        return True  # `weight_stone` and `weight`
    # True for `net weight` and `gross weight`; False for `physical memory` and `memory`
    return bool(differing & left and differing & right)


def has_word(header: str, word: str) -> bool:
    return in_one_case(word) in map(in_one_case, _words(header))


def counts_items(header: str) -> bool:
    """Return whether a capacity plainly counts items: `max_vms` does, and `max_kg` does not."""
    words = re.sub("slots|size|quantity|qty", "", all_words_of(header))
    return not (names_a_resource(words) or _unknown_words(header))


def names_memory(header: str) -> bool:
    return bool(re.search(r"mem|\bv?ram\b", all_words_of(header)))


def names_disks(header: str) -> bool:
    return "disk" in all_words_of(header)


def without_unit(header: str) -> str:
    """Give a header's words, less a unit at their end: `size_gb` and `Size in kg` are `size`."""
    rest, _, last = words_of(header).rpartition(" ")
    is_known = bytes_in(last) or re.fullmatch(f"{_UNIT}|pallets", last)
    return rest.removesuffix(" in") if is_known and rest else words_of(header)


def names_a_resource(words: str) -> bool:
    return bool(re.search(_RESOURCE, words))


def is_unit(word: str) -> bool:
    return bool(re.fullmatch(_UNIT, word)) or names_a_resource(word.lower())


def _in_brackets(header: str) -> str:
    brackets = re.search(BRACKETS, unicodedata.normalize("NFKC", header))
    return brackets[1].strip() if brackets else ""


def _words(header: str) -> list[str]:
    """Give a header's words and signs. `GigaBytes` is one word, and no count of bytes."""
    plain = unicodedata.normalize("NFKC", header[:200])
    parted = re.sub(CAMEL_HUMP, " ", plain)
    return re.findall(_WORD_OR_SIGN, re.sub(rf"(?i)({_PREFIX})[ _-](?=bytes?)", r"\1", parted))


def _unknown_words(header: str, after: str = "") -> set[str]:
    """Give the unknown words and signs, or only those after the last word that matches `after`."""
    words = _words(header)
    # The last word is never a link: there, `in` is inches.
    words[:-1] = (word for word in words[:-1] if word.casefold() not in _LINKS)
    tail = takewhile(lambda word: not re.fullmatch(after, word.casefold()), words[::-1])
    return {in_one_case(word) for word in tail if not re.fullmatch(_NO_UNIT, word.casefold())}


def _words_of_the_unit(header: str) -> set[str]:
    """Give the unknown words in brackets, and after a unit or a link: `GB/day`, `in thousands`."""
    words = _words(header.replace("/", " per "))
    tail = dropwhile(lambda word: not re.fullmatch(f"{_UNIT}|in|per", word), words)
    return _unknown_words(_in_brackets(header)) | _unknown_words(" ".join(tail))


def _closing_words(header: str) -> set[str]:
    """Give the unknown words after a measure, as in `weight_short_tons`, or else the last word."""
    closing = _unknown_words(header, after=f"{_MEASURES}|capacity")
    words = _words(header)
    has_measure = any(re.fullmatch(f"{_MEASURES}|capacity", word.casefold()) for word in words)
    return closing if has_measure else closing & set(map(in_one_case, words[-1:]))


def unit_spelling(unit: str) -> str:
    """Give what spellings of one unit share: `Pallets` is `pallet`. `T` stays apart from `t`."""
    is_word = re.match(r"(?i)[mb][aeiou]\w", unit) and (unit.istitle() or unit.isupper())  # `Box`
    if len(unit) == 1:
        return unit
    return singular(unit.casefold() if is_word else in_one_case(unit))


def singular(unit: str) -> str:
    return unit.removesuffix("s") if len(unit) > 2 else unit


def in_one_case(text: str) -> str:
    """Fold each word, but keep the M and B of a symbol: `MW` is not `mW`, nor `MB/sec` `Mb/sec`."""
    return "".join(
        c if c in "MB" and len(word) <= _LONGEST_SYMBOL else c.casefold()
        for word in re.split(r"(\W)", text)
        for c in word
    )
