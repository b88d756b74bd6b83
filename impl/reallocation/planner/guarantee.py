"""What an answer promises, and how much of that is proved."""

from reallocation_spec.certificates import Search

from ..data.text.quoting import counted
from .methods.job import Job
from .methods.outcome import Outcome, Steps, Undecided
from .methods.solution import Solution


def guarantee(solution: Solution, job: Job, no_plan: str) -> str:
    outcome, result = solution.outcome, solution.outcome.result
    if isinstance(result, Undecided):
        clauses = ["none: a plan may or may not exist"]
    elif isinstance(result, Search) and result.placements is None:
        clauses = [
            "a complete search found no plan; that search is tested, not proved, and its verdict "
            "is unchecked: no certificate was found within the limits on size and time"
        ]
    elif isinstance(result, Steps):
        clauses = ["the plan passed the checker, which is proved", _length(outcome, result, job)]
        if result.rounds is not None:
            clauses.append(_rounds(outcome, max(result.rounds, default=0)))
    else:
        clauses = [f"{no_plan}: the certificate passed the checker, which is proved"]
    if solution.partial is not None:
        clauses.append("the partial plan passed the checker, but may not deliver the most items")
    if job.checked:
        clauses.append(_contracts(job))
    return "; ".join(clauses)


def _length(outcome: Outcome, steps: Steps, job: Job) -> str:
    if outcome.parkings == 0:
        return "no plan is shorter, since each item moves once"
    if outcome.shortest is not None:
        return "no plan is shorter, by a certificate that passed it too"
    if outcome.fewest >= outcome.parkings:
        return "no plan is shorter, by a search that is tested, though its verdict is unchecked"
    least = len(steps) - outcome.parkings + outcome.fewest
    return (
        f"it may not be the shortest: any plan has at least {least:,} moves, and "
        f"{job.why_unfinished()}"
    )


def _rounds(outcome: Outcome, count: int) -> str:
    least = outcome.fewest_rounds or 0
    if least >= count:
        return "no plan this short has fewer rounds, by a bound that is tested"
    return (
        f"the rounds may not be the fewest: a plan this short has at least "
        f"{counted(least, 'round')}, by a bound that is tested"
    )


def _contracts(job: Job) -> str:
    if not job.checked_runs:
        return "the kernel did not run, so none of its contracts was evaluated"
    if all(job.checked_runs):
        return "the kernel's contracts and its whole invariant held at every step"
    return (
        "the kernel's contracts held at every step, and the linear-time clauses of its invariant "
        "at intervals"
    )
