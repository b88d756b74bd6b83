"""Whose run this is, how it ends, and what the planner answers, in words."""

from itertools import groupby

from ..answer import Answer
from ..data.text.quoting import counted
from ..findings.refutations import described
from ..instance import model_of
from .reasons import reasons
from .subject import Subject
from .trace import Trace, grouped


def origin_notes(trace: Trace) -> list[str]:
    """A note, unless the run is that of the right kernel."""
    if trace.source is None:
        return ["This is another program's run, drawn from its trace."]
    if edit := trace.edit:
        return [f"This kernel is broken on purpose: it has `{edit.new}` for `{edit.old}`."]
    return []


def outcome(subject: Subject, trace: Trace, answer: Answer) -> str:
    """What the run breaks, if anything. The planner's verdict follows where it adds to that."""
    steps, said = grouped(trace.events), []
    if fault := steps[-1].fault:
        reason = reasons(subject, steps[-1])[fault.name]
        said.append(f"Step {len(steps)} breaks `{fault.name}`. {reason}")
    elif trace.wrong_answer:
        mistake = subject.quote(trace.wrong_answer)
        said.append(f"No contract breaks, but the answer is wrong: {mistake}.")
    elif origin_notes(trace):
        said.append("No contract breaks in this run.")
    for number, step in enumerate(steps[:-1] if fault else steps, start=1):
        if false := step.after.false_clauses:
            said.append(f"The invariant's clause `{false[0]}` already fails at step {number}.")
            break
    if not said or answer.verdict != "feasible":
        said.append(tell_verdict(subject, answer))
    return " ".join(said)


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
