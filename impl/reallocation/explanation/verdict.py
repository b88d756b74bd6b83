"""The planner's answer in words: the plan, or what its certificate shows."""

from itertools import groupby

from ..answer import Answer
from ..data.text.quoting import counted
from ..findings.refutations import described
from ..instance import model_of
from .subject import Subject


def tell_verdict(subject: Subject, answer: Answer) -> str:
    if answer.certificate is not None:
        lines, listed, total = described(answer.certificate, model_of(subject.instance))
        more = [f"and {total - len(listed):,} more"] if total > len(listed) else []
        details = [f"{'; '.join([*listed, *more])}."] if listed else []
        return subject.quote(" ".join(["Infeasible:", *lines, *details]))
    if answer.verdict == "feasible":
        return _feasible(subject, answer)
    return f"Unknown: {subject.quote(answer.reason or 'no reason is given')}."


def _feasible(subject: Subject, answer: Answer) -> str:
    moves, show = counted(len(answer.moves), "move"), subject.show
    if not answer.moves:
        return "Feasible: nothing has to move."
    parks = len(answer.moves) > len(subject.items)
    rounds = [
        ", ".join(show(m.item) + (f" to {show(m.target or '')}" if parks else "") for m in together)
        for _, together in groupby(answer.moves, key=lambda move: move.round)
    ]
    if subject.instance.parallel is not None:
        moves += f" and {counted(len(rounds), 'round')}"
    how = ", by parking, which the paper's algorithm does not do" if parks else ""
    return f"Feasible in {moves}{how}: {'; then '.join(rounds)}."
