"""Whose run this is, and how it ends, in words."""

from ..answer import Answer
from .reasons import reasons
from .subject import Subject
from .trace import Trace, grouped
from .verdict import tell_verdict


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
