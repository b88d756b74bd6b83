"""A conformance run in words."""

import os
import shlex
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice

from ..data.resources import SOLE
from ..data.text.quoting import counted, listing, printable, quoted
from ..instance import Instance
from .cases import SIZE_LIMITS
from .engine import Counterexample, Trial
from .judge import RAN, UNJUDGED, Failure
from .junit import Result
from .shrink import AROUND_16_BITS
from .sketch import sketch_of

_MOST_ROWS = 24


def passed(trials: Sequence[Trial], *, trace: bool, headline: str = "Conforms") -> Iterator[str]:
    judgements = Counter(trial.judgement for trial in trials)
    groups = Counter(trial.case.group for trial in trials if trial.judgement == "right")
    counts = ", ".join(f"{group}: {count}" for group, count in groups.items())
    if groups:
        yield f"{headline}: {counted(groups.total(), 'answer')} judged right ({counts})."
    if unknown := judgements["unknown"]:
        yield f"Answered unknown: {unknown:,} of {counted(len(trials), 'case')}, which is allowed."
    if unjudged := judgements["unjudged"]:
        yield f"Not judged: {counted(unjudged, 'case')}, where {UNJUDGED}."
    if trace:
        ran = sum(trial.reply.contracts == RAN for trial in trials)
        yield f"The contracts held on {counted(ran, 'trace')}."
        if others := len(trials) - ran:
            yield (
                f"On {counted(others, 'case')} no contract ran: only a plan at unit sizes with "
                "direct moves needs a trace."
            )


def sizes_covered(trials: Sequence[Trial]) -> str:
    most = counted(max(len(trial.case.instance.items) for trial in trials), "item")
    return f"The largest case had {most}. To test large sizes and linear time, give --scale."


def failed(trials: Sequence[Trial], found: Counterexample) -> Iterator[str]:
    case, instance = trials[-1].case, found.instance
    yield f"Does not conform: {found.failure.message}"
    yield from found.failure.evidence
    yield ""
    yield f"Found by: {case.group} {printable(case.name)}, with {_extent(case.instance)}."
    if catches := _purpose(found.failure, trials):
        yield f"It is there to catch: {catches}"
    if found.passes is not None:
        at_16_bits = (
            len(instance.items) in AROUND_16_BITS and len(instance.items) - found.passes < 4
        )
        hint = ", which is as far as 16 bits can count" * at_16_bits
        yield f"The same shape passes with {counted(found.passes, 'item')}{hint}."
    cut_short = "" if found.fully_shrunk else " (shrinking ran out of time; see --shrink-time)"
    yield f"Counterexample: {_extent(instance)}{cut_short}"
    yield from rows(instance)


def rows(instance: Instance) -> list[str]:
    """The instance, or the beginning of a large one."""
    shown = [f"  {row}" for row in islice(_rows(instance), _MOST_ROWS + 1)]
    return shown if len(shown) <= _MOST_ROWS else [*shown[:_MOST_ROWS], "  ..."]


def junit_results(
    trials: Iterable[Trial], found: Counterexample | None, lines: Sequence[str]
) -> Iterator[Result]:
    for case, judgement, reply in trials:
        result = Result(case.group, case.name, reply.seconds, output=reply.contracts)
        if found is not None and isinstance(judgement, Failure):
            yield result._replace(problem="failure", message=found.failure.message, lines=lines)
        elif judgement == "right":
            yield result
        else:
            why = UNJUDGED if judgement == "unjudged" else "the answer is unknown"
            yield result._replace(problem="skipped", message=why)


def shell_line(words: Iterable[str]) -> str:
    """One line that a POSIX shell reads back as these words, and that cannot steer a terminal."""
    return " ".join(shlex.quote(word) if word.isprintable() else _escaped(word) for word in words)


def _purpose(failure: Failure, trials: Sequence[Trial]) -> str | None:
    """Return what the last case is there to catch, if that can explain this failure."""
    case = trials[-1].case
    if case.group == "scale":
        return case.catches
    if failure.fault in ("crash", "hang", "flood"):
        if case.resized:
            return SIZE_LIMITS
        # A program that cannot read some kind of instance, or cannot answer, fails on the first.
        *earlier, last = (set(trial.case.needs) for trial in trials)
        return case.catches if earlier and last <= set().union(*earlier) else None
    return None if failure.fault in ("format", "exit code", "trace") else case.catches


def _escaped(word: str) -> str:
    plain = set(range(32, 127)) - set(b"'\\")
    return "$'" + "".join(chr(b) if b in plain else f"\\{b:03o}" for b in os.fsencode(word)) + "'"


def _rows(instance: Instance) -> Iterator[str]:
    sketch = sketch_of(instance)
    for name in sketch.warehouses:
        yield f"warehouse {quoted(name)}: capacity {_amounts(sketch.room_of(name))}"
    for item in sketch.items:
        needs = _amounts(sketch.needs_of(item))
        size = f", size {needs}" if needs != "1" else ""
        via = f", via {' or '.join(map(quoted, item.via))}" if item.via else ""
        yield f"item {quoted(item.id)}: {quoted(item.source)} to {quoted(item.target)}{size}{via}"
    for group in instance.apart:
        yield f"apart: {listing(map(quoted, group))}"
    if instance.max_moves is not None:
        yield f"max_moves: {instance.max_moves}"
    if instance.allow_overfull:
        yield "allow_overfull"
    if instance.parallel is not None:
        limits = (f"{name} {most}" for name, most in vars(instance.parallel).items() if most)
        yield f"parallel: {listing(limits) or 'no limit'}"


def _amounts(amounts: Mapping[str, object]) -> str:
    if amounts.keys() <= {SOLE}:
        return str(amounts.get(SOLE, 0))
    return f"({listing(f'{resource} {amount}' for resource, amount in amounts.items())})"


def _extent(instance: Instance) -> str:
    items, warehouses = len(instance.items), len(instance.warehouses)
    return f"{counted(items, 'item')} in {counted(warehouses, 'warehouse')}"
