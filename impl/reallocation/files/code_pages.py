"""Whether text that is not UTF-8 is plainly Windows-1252 or Shift-JIS.

Ids are too short for statistics alone, so the detector's guess must also look the part.
"""

import re

from charset_normalizer import from_bytes

NAMES = {"cp1252": "Windows-1252", "cp932": "Shift-JIS"}
_JAPANESE = rb"(?:[\x81-\x98][\x40-\xfc]){2}"  # two kana or common kanji in a row
_SIGNS = "€£¥§©®™°±²³µ×·•…«»‘“”„¿¡ºª½"
_ACCENTS = (  # one accented letter, or one of the pairs that western languages have
    "(?<![À-ž])(?:[äöü]ß|[áéíóú]?ç[ãõáàéêëóôú]|ää|ö[öä]|äö|õõ|üü|üí|é[éç]|[íóúé]ñ|ñ[áéíó]"
    "|[áéíóúæö]ð|[ðþ][áéíóúæö]|[À-ÖØ-öø-ž])(?![À-ž])"
)
_MISPLACED = re.compile(  # where no western language has it: cp1250's Plzeň reads as Plzeò
    "[aeouy][òæ]|iæ|[aeo]è|(è|(?<!j)ø)[aeiou]|[ìù][a-z]|ñ(?![aeiouáéíóú])|õ(?!e)|ã[^oeis]"
    "|zê|ê[bdgkz]|î[^clmnt]|œ[^uiln]|[a-z]{3}[³º]|£[a-z]"
)
# Võru, and not cp1250's Győr: Estonian has no c, y, z or acute accent, and no word ends in õ.
_ESTONIAN = re.compile("(?=.*õ)[abd-pr-väöõüšž]+(?<!õ)")
_ICELANDIC = re.compile("[ðþý]")  # cp1254 has Turkish letters in their places


def likeliest(sample: bytes) -> str | None:
    matches = from_bytes(sample, cp_isolation=list(NAMES), threshold=0.5)
    possible = {encoding for match in matches for encoding in match.could_be_from_charset}
    if "cp932" in possible and re.search(_JAPANESE, sample):
        return "cp932"
    if "cp1252" in possible and _looks_western(sample, unrivalled="cp932" not in possible):
        return "cp1252"
    return None


def _looks_western(sample: bytes, unrivalled: bool) -> bool:
    """Return whether accents stand among plain letters. Other scripts fill whole words."""
    text = sample.decode("cp1252", "replace")
    if not (unrivalled or re.search("[a-z][À-ÿ]|[À-ÿ][a-z]|œ[ui]|[a-z]’[a-z]", text)):
        return False
    words = {word for word in re.findall(r"[A-Za-z\x80-\uffff]+", text) if not word.isascii()}
    if _ICELANDIC.search(text.lower()) and not re.search(r"[áíóúæø]|ð[iu]r\b", text.lower()):
        return False
    # Words that central Europe's code page reads alike say nothing against it.
    telling = {w for w in words if w.encode("cp1252", "replace").decode("cp1250", "replace") != w}
    return all(sum(map(_is_western, some)) >= 0.8 * len(some) for some in (words, telling))


def _is_western(word: str) -> bool:
    if _MISPLACED.search(word.lower()) and not _ESTONIAN.fullmatch(word.lower()):
        return False
    for part in re.split("[’–—\xa0]", word):
        letters = part.strip(_SIGNS)
        bare = re.sub(_ACCENTS, "", letters.lower())
        among_plain = bare.isascii() and (bare or letters in ("", "à", "é", "å"))
        if not among_plain or re.search("[a-z][À-ÞŒŠŸŽ]", letters):
            return False
    return True
