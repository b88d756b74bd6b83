"""A number in a workbook, as its format shows it: 7 under `"VM-"000` is the id `VM-007`."""

import re
import unicodedata
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache
from typing import NamedTuple

from ...data.amounts import as_amount, digits, tidy
from ...data.text.problems import Unreadable
from ...data.text.quoting import quoted
from ...data.validation.unit_words import is_unit
from .grid import Typed

_AS_TEXT = "Format the column as text, and enter it again"
_SPREADSHEET = Context(prec=15, rounding=ROUND_HALF_UP)
_WIDE = Context(prec=400, rounding=ROUND_HALF_UP)
_TOKEN = re.compile(
    r'"(?P<quoted>[^"]*)"|\\(?P<escaped>.)|\[\$(?P<currency>[^]-]*)[^]]*\]'
    r"|(?P<padding>[_*].|\[[A-Za-z]+\d*\])|(?P<code>(?i:General|E[+-])|\[[^]]*\]|[0#?.,%/@;])"
    r"|(?P<plain>.)"
)
_SCALING = re.compile(r"(?<=[0#?]),+(?![0#?,])")  # commas that no digit follows divide by 1000
_DRAWN = re.compile(r"G|[0#]+(,[0#]+)*(\.0+)?")


class _Format(NamedTuple):
    """A parsed format. `codes` place the digits, and `texts` stand before each and after all."""

    codes: str
    texts: tuple[str, ...]


@lru_cache(maxsize=4096)  # sizes repeat
def typed(stored: str, number_format: str, is_sum: bool) -> Typed:
    """Read a stored number to the 15 digits that a spreadsheet shows: 110.00000000000001 is 110."""
    exact, form = Decimal(stored), _parsed(number_format)
    is_long = len(exact.normalize(_WIDE).as_tuple().digits) > 15
    is_kept = is_long and stored.isdigit()  # no spreadsheet wrote this, and so none rounded it
    number = exact if is_kept else _SPREADSHEET.plus(exact)
    shown: str | Unreadable = _shown(number, form, number_format)
    amount = as_amount(number)
    if abs(number) >= 10**15 and not is_kept:
        shown = Unreadable(f"a cell keeps 15 digits, so this may have been rounded. {_AS_TEXT}")
        if float(number) != float(exact):
            amount = shown
    before, after = (re.sub(r"^\W+|\W+$", "", form.texts[end]) for end in (0, -1))
    unit = after or (before if is_unit(before) else "")
    thousands = len("".join(_SCALING.findall(form.codes)))
    if thousands and unit in ("k", "K", "M"):
        unit = ""  # that is only the scale
    elif not unit and (thousands or "%" in form.codes):
        # It shows another number than it holds, so treat it as a unit.
        unit = form.codes if thousands else "0%"
    label = "".join("".join(form.texts).replace(unit, "").split())
    unit = unicodedata.normalize("NFKC", unit)  # as that of a header or a text is
    return Typed(shown, amount, unit or None, thousands, is_sum, label)


@lru_cache(maxsize=256)
def _parsed(number_format: str) -> _Format:
    """Parse the first section that shows a number, which is for positive ones."""
    codes, texts = "", [""]
    for token in _TOKEN.finditer(number_format):
        if token["code"] == ";":
            if codes != "[":
                break
            codes, texts = "", [""]  # that was a condition with only text, as in `[=0]"-"`
        elif token["code"]:
            codes += "G" if token["code"] == "@" else token["code"][0].upper()
            texts.append("")
        elif not token["padding"]:
            texts[-1] += token[token.lastgroup or 0]
    return _Format(codes, tuple(texts))


def _shown(number: Decimal, form: _Format, number_format: str) -> str | Unreadable:
    codes, texts = form
    if not _DRAWN.fullmatch(codes) or (number < 0 and codes != "G"):
        return Unreadable(
            f"as an id, {number} under {quoted(number_format)} is unclear. {_AS_TEXT}"
        )
    if codes == "G":
        return (texts[0] + digits(tidy(number)) + texts[1]).strip()
    slots, point, places = codes.partition(".")
    rounded = number.quantize(Decimal(1).scaleb(-len(places)), context=_WIDE)
    if rounded != number:
        return Unreadable(f"the cell holds {number}, and shows {rounded}. {_AS_TEXT}")
    whole, _, fraction = f"{rounded:f}".partition(".")
    whole = f"{int(whole):,}" if "," in slots else whole.zfill(slots.count("0"))
    # Digits fill the slots from the right, and the first slot takes all that are left over.
    extra = max(0, len(whole) - len(slots)) + 1
    filling = [*[""] * (len(slots) - len(whole)), whole[:extra], *whole[extra:], *point, *fraction]
    return "".join(map(str.__add__, texts, [*filling, ""])).strip()
