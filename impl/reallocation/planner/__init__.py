"""From an instance to a checked answer.

`decision` picks the method, `outcome` passes the result through the spec's checker, `remedies`
finds what would help, and `wording` puts in the ids. All but the last work on numbers.
"""

from collections.abc import Callable
from dataclasses import replace

from ..answer import Answer
from ..instance import Instance
from .decision import decide
from .job import Job
from .outcome import require_valid
from .remedies import remedies
from .wording import named, suggestion

__all__ = ["plan"]


def plan(
    instance: Instance,
    *,
    checked: bool = False,
    time_limit: float | None = None,
    progress: Callable[[str], None] | None = None,
) -> Answer:
    """The shortest plan, or why none exists. Plans and certificates have passed the checker.

    `checked` runs the kernel under its contracts. `time_limit`, in seconds, bounds the search that
    unequal sizes may need; when it runs out, the answer is the best plan so far, or "unknown".
    `progress` is given a line of text now and then during a long search.
    """
    job = Job(checked, time_limit, progress)
    outcome = decide(instance.network, job)
    require_valid(instance.network, outcome.result)
    answer = named(instance, outcome, job)
    if answer.verdict != "infeasible":
        return answer
    job.checked = False  # the contracts were asked for on this instance, not on its variants
    helps = tuple(suggestion(instance, remedy) for remedy in remedies(instance.network, job))
    return replace(answer, suggestions=helps)
