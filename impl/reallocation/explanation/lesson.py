"""`explain`, and the value that it returns."""

import json
from html import escape
from typing import TYPE_CHECKING

from ..answer import Answer
from ..errors import InputError, MissingExtraError
from ..instance import Instance, Record, as_instance
from ..planner import plan
from .subject import Subject, subject_of

if TYPE_CHECKING:  # the checked kernel is slow to import, so what needs it is imported when used
    from .trace import Trace


class Explanation:
    """The run on one instance. Make one with `explain`. In a notebook it displays itself."""

    _foreign: "Trace | None" = None  # an older pickle has none

    def __init__(self, subject: Subject, answer: Answer, foreign: "Trace | None" = None) -> None:
        self._subject, self._answer, self._foreign = subject, answer, foreign

    @property
    def answer(self) -> Answer:
        """What `plan` answers for the same instance."""
        return self._answer

    def text(self, *, single_steps: bool = False) -> str:
        """The run in words. `single_steps` opens each case (III) into its single rotations."""
        from .text import as_text

        return as_text(self._subject, self._answer, self._trace(), single_steps)

    def html(self) -> str:
        """One page that needs no other file and no network. Needs the extra `explain`."""
        from .page import as_page

        return as_page(self._subject, self._answer, self._trace()).html

    def _trace(self) -> "Trace":
        from .trace import trace_of

        return self._foreign or trace_of(self._subject.network)

    def __str__(self) -> str:
        return self.text()

    def __repr__(self) -> str:
        return f"<Explanation: {len(self._subject.items)} moving items, {self._answer.verdict}>"

    def _repr_html_(self) -> str:
        try:
            page = self.html()
        except (InputError, MissingExtraError) as no_page:
            return f"<p>{escape(str(no_page))}</p><pre>{escape(self.text())}</pre>"
        # The frame keeps the page's styles and keys apart from the notebook's.
        return (
            '<iframe title="The run, step by step" sandbox="allow-scripts" '
            f'style="width:100%;height:720px;border:0" srcdoc="{escape(page)}"></iframe>'
        )


def explain(instance: Instance | Record, *, trace: Record | bytes | None = None) -> Explanation:
    """Explain the paper's algorithm on `instance`, which is what `plan` takes.

    `trace` is another program's answer with its "trace", as a dict or as the bytes of its JSON.
    That run is then explained in place of ours, up to the first step that breaks a contract.

    Raises `InputError` if the instance has several resources, apart groups or an overfull start,
    or if its moving items differ in size or number more than 500.
    """
    instance = as_instance(instance)
    subject, answer = subject_of(instance), plan(instance)
    if trace is None:
        return Explanation(subject, answer)
    from .foreign import foreign_trace

    answer_json = trace if isinstance(trace, bytes) else json.dumps(trace).encode()
    return Explanation(subject, answer, foreign_trace(subject, answer_json))
