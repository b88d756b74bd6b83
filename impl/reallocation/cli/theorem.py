"""`--theorem`, of `plan` and `check`."""

import os
from collections.abc import Callable
from typing import Any

import click

from ..answer import Answer, Certificate
from ..audit import Audit, verdict_on
from ..data.model import Model
from ..data.moves import Moves
from ..errors import InputError
from ..instance import Instance, model_of
from .options import show_note
from .overwrites import refuse_overwrites

THEOREM = click.option(
    "--theorem",
    metavar="FOLDER",
    help="Also write the question and the answer as a theorem, which `make` proves with only Coq.",
)
_WRITERS = "reallocation.writers"  # the theorem's comes from a package that imports this one
_Writer = Callable[[Model, Moves | None, Certificate | None], dict[str, str]]
_SUMS = "THEOREM.sha256"


def write_any_theorem(
    folder: str | None,
    instance: Instance,
    answer: Answer[Any],
    *,
    audit: Audit | None = None,
    output: str | None = None,
) -> None:
    """Write the theorem if the answer holds, by this `audit` or a new one. `output` is -o."""
    if folder is None:
        return
    from ..files.bundle import refuse_returns
    from ..files.bundle.sums import write_with_sums

    model = model_of(instance)
    audit = verdict_on(model, answer) if audit is None else audit
    if not audit:
        why = "is wrong" if audit.status == "wrong" else "has nothing to check"
        show_note(f"no theorem was written, since the answer {why}")
        if os.path.exists(os.path.join(folder, _SUMS)):
            show_note(f"{folder} still holds an earlier theorem, which is not about this answer")
        return
    refuse_returns(instance, answer, "theorem")
    texts = _texts(model, answer, is_shortest=bool(audit.shortest))
    ours = {f"the theorem's {name}": os.path.join(folder, name) for name in (*texts, _SUMS)}
    refuse_overwrites(ours | {"-o": output}, [])
    write_with_sums(folder, {name: text.encode() for name, text in texts.items()}, _SUMS, "theorem")


def _texts(model: Model, answer: Answer[Any], *, is_shortest: bool) -> dict[str, str]:
    from importlib.metadata import entry_points

    files: _Writer = entry_points(group=_WRITERS)["theorem"].load()
    if not answer.feasible:
        return files(model, None, answer.certificate)
    texts = files(model, Moves.of(answer.moves), None)
    try:
        return files(model, Moves.of(answer.moves), answer.shortest) if is_shortest else texts
    except InputError as too_large:
        show_note(f"that no plan is shorter was left out, as {too_large}")
        return texts
