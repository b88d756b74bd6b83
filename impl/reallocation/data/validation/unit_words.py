"""What the words of a header say about the unit of its column.

The lists here only ever spare the user a note. A word that is in none of them may be a unit.
"""

import re
import unicodedata
from collections.abc import Collection
from functools import lru_cache
from itertools import dropwhile, takewhile

from ..amounts import bytes_in
from .spelling import BRACKETS, CAMEL_HUMP, ITEM_NOUNS, PLACE_NOUNS, all_words_of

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
_SCALE = rf"[a-zM\W]|.*\d.*|({_PREFIX}|percent|dozen|hundred|thousand)\w*"
_WORD_OR_SIGN = r"[^\W_]+|[^\w\s.,:;#()\[\]/-]"
_LINKS = ("in", "of", "per")
_LONGEST_SYMBOL = 4


@lru_cache(maxsize=256)
def header_unit(header: str) -> str | None:
    """Find a unit of bytes among the words, as in `memory_gb`, or else brackets at the end.

    Brackets come first if they hold a unit that we know. `(max)` and its like are no unit.
    """
    text = _in_brackets(header)
    named = [word for word in text.split() if len(word) > 1 and is_unit(word)]
    if len(named) == 1 and not any(re.fullmatch(_SCALE, word) for word in text.split()):
        text = text if re.fullmatch(_UNIT, text) else named[0]  # as in `(GB used)`
    words = _words(re.sub(BRACKETS, "", header[:100]))[::-1]
    in_words = next((word for word in words if len(word) > 1 and bytes_in(word.lower())), None)
    if in_words and not re.fullmatch(_UNIT, text):
        return in_words
    return None if re.fullmatch(f"{_QUALIFIERS}|", text.casefold()) else text


def may_differ_in_unit(one: str, other: str, understood: Collection[str] = ()) -> bool:
    """Tell two headers, such as `weight_t` and `capacity_kg`, that may name different units.

    They may if only one has a unit, a scale, or an unknown word where a unit would stand. Other
    unknown words count unless the units are `understood`, or the words only describe the measure:
    `physical memory` in one header alone, or `Gewicht kg` and `Nutzlast kg`, which share a unit.
    """
    left, right = _unknown_words(one), _unknown_words(other)
    differing = (left ^ right) - _unknown_words(" ".join(understood))
    if any(is_unit(word) or re.fullmatch(_SCALE, word) for word in differing):
        return True
    if differing & (_words_of_the_unit(one) | _words_of_the_unit(other)):
        return True
    if understood:
        return False
    if any(map(is_unit, left & right)):
        return bool(differing & (_closing_words(one) | _closing_words(other)))
    trailing = _unknown_words(one, after=_MEASURES) | _unknown_words(other, after=_MEASURES)
    return bool(differing & trailing or (differing & left and differing & right))


def has_word(header: str, word: str) -> bool:
    return in_one_case(word) in map(in_one_case, _words(header))


def counts_items(header: str) -> bool:
    """Tell a capacity that plainly counts items, such as `max_vms`, from `memory` or `max_kg`."""
    words = re.sub("slots|size|quantity|qty", "", all_words_of(header))
    return not (names_a_resource(words) or _unknown_words(header))


def names_memory(header: str) -> bool:
    return bool(re.search(r"mem|\bv?ram\b", all_words_of(header)))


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
    """Give the words and signs that may be units, or only those `after` the last of a kind."""
    words = _words(header)
    words[:-1] = (word for word in words[:-1] if word.casefold() not in _LINKS)  # no inches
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


def in_one_case(text: str) -> str:
    """Fold each word, but keep the M and B of a symbol: `MW` is not `mW`, nor `MB/sec` `Mb/sec`."""
    return "".join(
        c if c in "MB" and len(word) <= _LONGEST_SYMBOL else c.casefold()
        for word in re.split(r"(\W)", text)
        for c in word
    )
