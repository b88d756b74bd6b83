"""Which obligations a claim rests on, and so whether it holds."""

from collections.abc import Iterable, Mapping

from ..outcome import Status
from .inference import Obligation
from .theorem_2 import CAPACITY, COMPLETE, STEPS, SUFFICIENT

_ALSO = {COMPLETE: (CAPACITY, STEPS), SUFFICIENT: (CAPACITY, STEPS, COMPLETE)}


def needed(claim: str, obligations: Iterable[Obligation]) -> list[Obligation]:
    """Its own goals, those of the claims it builds on, and every index, invariant and lemma."""
    return [o for o in obligations if o.claim in (None, claim, *_ALSO.get(claim, ()))]


def status(answers: Iterable[Mapping[str, str]]) -> Status:
    """Any counterexample fails. Short of that, each obligation takes one solver's proof."""
    said = [set(answer.values()) for answer in answers]
    if any("sat" in words for words in said):
        return "fails"
    return "holds" if said and all("unsat" in words for words in said) else "unknown"
