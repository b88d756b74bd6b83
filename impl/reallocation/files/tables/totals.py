"""The labels of a row of totals."""

import re

from ...data.validation.spelling import folded

_TOTAL = (
    "(sub|grand)?totals?|totale|totaal|totalt|(zwischen|gesamt)?summe|(ins)?gesamt"
    "|(teil|gesamt)?ergebnis|итого?|всего|[合小総总總][計计]|合 計|합계"
)
_SUMMARY = f"{_TOTAL}|sum|suma|somme|som|razem|計|σ|average|avg|mean|median|overall"
_FILLER = (
    r"grand|sub|all|of|the|in|général|general|capacity|capacities|cluster|size|space|available"
    r"|(warehouse|host|node|server|row)s?"
)
_LABEL = re.compile(
    rf"(({_FILLER}) )*({_SUMMARY})( (\d+ (?=\w))?({_FILLER}|{_SUMMARY}))*"
    r"|all (warehouses|hosts|nodes|servers)"
)
_SUBTOTAL = re.compile(rf"(?i).* ({_TOTAL}):?|({_TOTAL}):? (for|of) .*")
_HAS_TOTAL = re.compile(rf"\b({_TOTAL}|sum)\b")
_MAY_BE_LABEL = re.compile(f"{_SUMMARY}|all")


def is_total(name: str, *, is_sum: bool = False) -> bool:
    """Return whether this labels a total. A vaguer one will do if the row `is_sum` of the rest."""
    if not _MAY_BE_LABEL.search(name.casefold()):
        return False
    words = _words(name)
    is_label = _LABEL.fullmatch(words) or _SUBTOTAL.fullmatch(name[:100])
    return bool(is_label) or (is_sum and (words == "all" or speaks_of_a_total(name)))


def speaks_of_a_total(name: str) -> bool:
    return bool(_MAY_BE_LABEL.search(name.casefold()) and _HAS_TOTAL.search(_words(name)))


def _words(name: str) -> str:
    """Fold a name. A remark in brackets is dropped, unless it is all there is: `(Total)`."""
    return folded(name) or folded(name.strip("()[]"))
