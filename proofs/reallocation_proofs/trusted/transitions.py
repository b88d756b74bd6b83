"""The induction over a run of the kernel.

The invariant holds after `__init__`; `link` keeps it while edges remain; `step` keeps it after
that. So it holds throughout `run`, and with it every goal of `theorem_2.py`. Any invariant
and any ghost would do, so neither is trusted.
"""

from collections.abc import Callable
from copy import deepcopy
from functools import partial
from typing import Any, NamedTuple

from reallocation.core import contracts, ghost, invariant
from reallocation.core.ghost import Run, Step
from reallocation.core.kernel import DONE, SCAN
from reallocation.core.source import load_kernel

from . import theorem_2
from .executor import (
    ACCESSES,
    Array,
    Int,
    Path,
    UnmodelledError,
    all_paths,
    function,
    term,
    unknown,
)
from .guard import require_modelled
from .inference import Argument
from .networks import SIZES, SPEC, any_network
from .words import as_logic, formula

CASES = ("case (I)", "case (II)", "case (III)", "case (IV)", "stuck", "done")


class Transition(NamedTuple):
    """One path through `method`. `in_range` says that each index it uses is in range."""

    method: str
    before: Run
    after: Run
    case: int | None
    step: Step | None
    in_range: str


Hints = Callable[[Transition, Argument], Callable[[str], str]]
"""Adds lemmas to an argument, and says for each goal which facts to use. It need not be trusted."""


def _filled(length: object, value: object) -> Any:
    text = term(value)
    return Array(length, lambda _: text)


def _copy(array: Any) -> Any:
    return Array(array.length, array.read)


def _forget(owner: object, prefix: str) -> None:
    """Make every number and writable cell unknown. Arrays that were one stay one."""
    for name, value in vars(owner).items():
        if isinstance(value, int | Int):
            vars(owner)[name] = unknown(f"{prefix}.{name}")
        elif isinstance(value, Array):
            value.read = function(f"{prefix}.{name}", 1) if value.writable else value.read
        elif (prefix, name) not in (("run", "network"), ("run", "kernel")):
            raise UnmodelledError(f"{prefix}.{name} is neither a number nor an array")


def _shape(owner: object) -> dict[str, object]:
    return {name: isinstance(value, int | Int) or id(value) for name, value in vars(owner).items()}


def _execute(kernel_type: Any, method: str) -> Transition:
    """The ghost drives a kernel of its own. The one that counts is built and called here."""
    ACCESSES.clear()
    network = any_network()
    run = Run(network, kernel_type, _filled, _copy)
    run.kernel = kernel_type(_copy(network.capacity), network.source, network.target, _filled)
    if method != "init":
        _forget(run.kernel, "kernel")
        _forget(run, "run")
    before, kernel = deepcopy(run), deepcopy(run.kernel)
    shape, case, step = (_shape(kernel), _shape(run)), None, None
    if method == "link":
        kernel.link(before.linked)
        run.link()
    elif method == "step":
        case, step = kernel.step(), run.step()
        if type(case) is not int or not SCAN <= case <= DONE:
            raise UnmodelledError("a step that returns none of the six cases")
    if (_shape(kernel), _shape(run)) != shape:
        raise UnmodelledError("a new attribute or a replaced array")
    for state in (vars(run), vars(kernel)):  # all terms, as they are when the invariant is assumed
        state |= {name: Int(term(v)) for name, v in state.items() if isinstance(v, int | Int)}
    run.kernel, in_range = kernel, f"(and {' '.join(dict.fromkeys(ACCESSES))})"
    return Transition(method, before, run, case, step, in_range)


def _invariant(run: Run) -> dict[str, str]:
    clauses = {clause.__name__: formula(partial(clause, run)) for clause in invariant.INVARIANT}
    top: Any = unknown("top")
    return clauses | {"small": formula(lambda: theorem_2.is_small(any_network(), run.kernel, top))}


def _argue(path: Path, t: Transition, hints: Hints) -> Argument:
    network, taken = any_network(), [c if way else f"(not {c})" for c, way in path.items()]
    facts = {"precondition": formula(lambda: invariant.precondition(network))}
    statements = theorem_2.at_the_start(network, t.after)
    if t.method != "init":
        taken.append(f"({'<' if t.method == 'link' else '>='} run.linked m)")
        facts |= _invariant(t.before)
        statements = theorem_2.of_a_call(network, t.before, t.after, t.case)
    facts["path"] = f"(and {SIZES} {' '.join(taken)})"
    goals = [(claim, name, formula(statement)) for claim, name, statement in statements]
    kept = [(None, f"invariant {name}", goal) for name, goal in _invariant(t.after).items()]
    using = hints(t, argument := Argument(CASES[t.case - 1] if t.case else t.method, facts))
    for claim, name, goal in [(None, "indices in range", t.in_range), *kept, *goals]:
        argument.show(name, goal, using(name), claim)
    return argument


def kernel_arguments(text: str, hints: Hints) -> list[tuple[Transition, Argument]]:
    """One argument for each path through the kernel whose source is `text`."""
    require_modelled(text)
    kernel: Any = load_kernel(text)
    modules = map(vars, (ghost, invariant, contracts, theorem_2))
    with as_logic(kernel.step.__globals__, *SPEC, *modules):
        paths = (all_paths(partial(_execute, kernel, call)) for call in ("init", "link", "step"))
        return [(t, _argue(path, t, hints)) for found in paths for path, t in found]
