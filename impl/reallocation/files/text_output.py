"""An answer or an audit in words, for people."""

from collections.abc import Iterable, Iterator

from ..answer import Answer, Moves, Partial
from ..audit import Audit
from ..data.text.quoting import counted, listing, printable
from ..findings.refutations import Finding, described
from ..findings.understanding import in_a_line
from ..instance import Instance, model_of

_OPENINGS = {"holds": "OK", "wrong": "Wrong", "unchecked": "Undecided"}
_TOGETHER = (
    "The moves of a round may run together. Let them all finish before the next round starts."
)


def answer_text(instance: Instance, answer: Answer) -> Iterator[str]:
    """Lay out an answer that holds for the instance."""
    return (printable(line) + "\n" for line in _lines(instance, answer))


def audit_text(audit: Audit) -> str:
    shortest = "; no plan is shorter" if audit.shortest else ""
    lines = [f"{_OPENINGS[audit.status]}: {audit.message}{shortest}", *_notes(audit.notes)]
    lines += [f"Read as: {in_a_line(audit.read_as)}"] if audit.read_as else []
    return "".join(printable(line) + "\n" for line in lines)


def _lines(instance: Instance, answer: Answer) -> Iterator[str]:
    if answer.verdict == "feasible":
        yield _headline(Moves.of(answer.moves), answer.fewest_rounds)
        yield from _steps(instance, Moves.of(answer.moves))
    elif answer.certificate is None:
        yield f"{answer.verdict.capitalize()}: {answer.reason or 'no reason was given'}"
    else:
        yield from _finding(described(answer.certificate, model_of(instance)))
    if answer.suggestions:
        yield from ("", "What would help:", *(f"  - {hint}" for hint in answer.suggestions))
    if answer.partial:
        yield from ("", *_partial(instance, answer.partial))
    if answer.notes:
        yield from ("", *_notes(answer.notes))
    about = {"Read as": answer.read_as and in_a_line(answer.read_as)}
    about |= {"Method": answer.method, "Guarantee": answer.guarantee}
    if any(about.values()):
        yield from ("", *(f"{label}: {words}" for label, words in about.items() if words))


def _notes(notes: Iterable[str]) -> Iterator[str]:
    return (f"Note: {note}" for note in notes)


def _finding(finding: Finding) -> Iterator[str]:
    yield from (f"Infeasible: {finding.lines[0]}", *finding.lines[1:])
    yield from (f"  {line}" for line in finding.listed)
    if left_out := finding.total - len(finding.listed):
        yield f"  ... and {left_out:,} more; --format json lists them all"


def _partial(instance: Instance, partial: Partial) -> Iterator[str]:
    moves = Moves.of(partial.moves)
    rounds = f" in {counted(moves.round_count, 'round')}" if moves.rounds else ""
    yield f"Only part of the work: {counted(len(moves), 'safe move')}{rounds}."
    yield from _steps(instance, moves, numbered="  ({})")
    left = counted(len(partial.left), "item")
    yield f"That leaves {left} undelivered: {listing(partial.left, most=20)}."
    yield "It may not be the most that can be delivered."


def _steps(instance: Instance, moves: Moves, numbered: str = "  {}.") -> Iterator[str]:
    """List moves. Those of a partial plan are `numbered` otherwise, to tell them apart."""
    items, rounds, width = moves.columns[0], moves.rounds, len(str(len(moves)))
    may_park = any(model_of(instance).cluster.via)
    last_step = {item: step for step, item in enumerate(items, start=1)} if may_park else {}
    before, after = numbered.split("{}")
    if rounds:
        yield _TOGETHER
    for step, (item, here, there) in enumerate(zip(*moves.columns, strict=True), start=1):
        if rounds and (step == 1 or rounds[step - 1] != rounds[step - 2]):
            yield f"Round {rounds[step - 1]}:"
        parked = " (for now)" if last_step.get(item, step) != step else ""
        yield f"{before}{step:>{width}}{after} {item}: {here} -> {there}{parked}"


def _headline(moves: Moves, fewest_rounds: int | None) -> str:
    count, rounds = counted(len(moves), "move"), moves.round_count
    if not moves:
        return "Feasible: nothing needs to move."
    if not rounds:
        return f"Feasible: {count}, one at a time, in this order."
    if fewest_rounds is None:
        bound = ""
    elif fewest_rounds >= rounds:
        bound = ", the fewest possible"
    else:
        bound = f", which may not be the fewest: it takes at least {fewest_rounds:,}"
    return f"Feasible: {count} in {counted(rounds, 'round')}{bound}."
