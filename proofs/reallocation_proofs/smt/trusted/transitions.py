"""The induction over a run of the kernel.

The invariant holds after `__init__`. While edges remain to be linked, `link` keeps it; after
that, `step` keeps it. So it holds throughout `run`, and with it every goal of `theorem_2`.

The *ghost* is an object that drives a kernel and takes notes, for the invariant to speak of. Any
ghost and any invariant would do, so neither is trusted. They come in a `Guide`, and only ever see
copies: the kernel that the goals speak of is made and called here.
"""

from collections.abc import Callable, Iterator, Sequence
from copy import deepcopy
from functools import partial
from types import SimpleNamespace
from typing import Any, NamedTuple

from reallocation_core import precondition
from reallocation_core.source import load_module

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

CASES = {1: "case (I)", 2: "case (II)", 3: "case (III)", 4: "case (IV)", 5: "stuck", 6: "done"}

State = Any
"""A `theorem_2.State`: the kernel, and beside it the ghost's numbers and arrays, as plain data."""


class Transition(NamedTuple):
    """One path through one method: "init", "link" or "step"."""

    method: str
    before: State
    after: State
    case: int | None  # what the kernel's `step` returned
    report: Any  # what the ghost's method returned, for the hints
    in_range: str  # the formula that says that each index used is in range


class Guide(NamedTuple):
    """The untrusted half of the proof.

    `hints` adds lemmas to an argument. It returns a function that says, for the name of a goal,
    which facts to use.
    """

    ghost: Any
    invariant: Sequence[Callable[[Any], object]]
    hints: Callable[[Transition, Argument], Callable[[str], str]]


def kernel_arguments(text: str, guide: Guide) -> list[tuple[Transition, Argument]]:
    """One argument for each path through the kernel whose source is `text`."""
    require_modelled(text)
    module = load_module(text)
    kernel_type = module.Kernel
    with as_logic(module, precondition, theorem_2, *SPEC):
        paths = [
            *all_paths(lambda: _init(kernel_type, guide.ghost)),
            *all_paths(lambda: _call("link", kernel_type, guide.ghost)),
            *all_paths(lambda: _call("step", kernel_type, guide.ghost)),
        ]
        return [(transition, _argue(path, transition, guide)) for path, transition in paths]


# Running the three methods on unknowns.


def _init(kernel_type: Any, ghost_type: Any) -> Transition:
    ACCESSES.clear()
    network = any_network()
    kernel = kernel_type(_copied(network.capacity), network.source, network.target, _filled)
    ghost = ghost_type(any_network(), kernel_type, _filled, _copied)
    state = _state(kernel, ghost)
    return Transition("init", state, state, None, None, _all_accesses())


def _call(method: str, kernel_type: Any, ghost_type: Any) -> Transition:
    """Call `link` or `step` in any state at all that has the fields which `__init__` made."""
    before = _init(kernel_type, ghost_type).after
    _forget(before.kernel, "kernel")
    _forget(before, "run")

    kernel = deepcopy(before.kernel)
    ghost = as_ghost(before, ghost_type)
    fields = [(owner, dict(vars(owner))) for owner in (kernel, ghost)]
    if method == "link":
        case = kernel.link(before.linked)
        report = ghost.link()
    else:
        case = kernel.step()
        report = ghost.step()
        if case not in CASES:
            raise UnmodelledError("a step that returns none of the six cases")
    if not all(_same_layout(old, vars(owner)) for owner, old in fields):
        raise UnmodelledError("a new attribute or a replaced array")
    return Transition(method, before, _state(kernel, ghost), case, report, _all_accesses())


def _filled(length: object, value: object) -> Array:
    cell = term(value)
    return Array(length, lambda _: cell)


def _copied(array: Any) -> Array:
    return Array(array.length, array.read)


def _all_accesses() -> str:
    return f"(and {' '.join(dict.fromkeys(ACCESSES))})"


# States.


def _state(kernel: Any, ghost: Any) -> State:
    """This kernel, and a copy of the ghost's notes."""
    notes = {name: v for name, v in vars(ghost).items() if name not in ("kernel", "network")}
    vars(kernel).update(_as_terms(vars(kernel)))
    return SimpleNamespace(kernel=kernel, **deepcopy(_as_terms(notes)))


def _as_terms(fields: dict[str, object]) -> dict[str, Array | Int]:
    """Known numbers become terms too: the invariant must be shown as it is assumed, of terms."""
    return {name: v if type(v) is Array else Int(term(v)) for name, v in fields.items()}


def as_ghost(state: State, ghost_type: Any) -> Any:
    """A ghost in a copy of this state. Nothing that is done to it reaches `state`."""
    ghost = object.__new__(ghost_type)
    vars(ghost).update(deepcopy(vars(state)), network=any_network())
    return ghost


def _forget(owner: object, prefix: str) -> None:
    """Make every number and writable cell unknown. Arrays that were one stay one."""
    for name, value in vars(owner).items():
        if isinstance(value, Int):
            vars(owner)[name] = unknown(f"{prefix}.{name}")
        elif isinstance(value, Array) and value.writable:
            value.read = function(f"{prefix}.{name}", 1)


def _same_layout(old: dict[str, object], new: dict[str, object]) -> bool:
    """What `_forget` takes to be the same in every state: the fields, and which array each is."""
    return old.keys() == new.keys() and all(
        isinstance(new[name], int | Int) if isinstance(value, int | Int) else new[name] is value
        for name, value in old.items()
    )


# What is assumed on one path, and what must be shown.


def _argue(path: Path, transition: Transition, guide: Guide) -> Argument:
    case = CASES[transition.case] if transition.case else transition.method
    argument = Argument(case, _assumptions(path, transition, guide))
    # All is put into words before the hints run, so that they cannot change it.
    goals = list(_goals(transition))
    support = _support(transition, guide)
    using = guide.hints(transition, argument)
    for name, goal in support.items():
        argument.show(name, goal, using(name))
    for claim, name, goal in goals:
        argument.conclude(claim, name, goal, using(name))
    return argument


def _assumptions(path: Path, transition: Transition, guide: Guide) -> dict[str, str]:
    facts = {"precondition": formula(lambda: precondition.precondition(any_network()))}
    taken = [condition if way else f"(not {condition})" for condition, way in path.items()]
    if transition.method != "init":
        facts |= _invariant(transition.before, guide)
        taken.append("(< run.linked m)" if transition.method == "link" else "(>= run.linked m)")
    facts["path"] = f"(and {SIZES} {' '.join(taken)})"
    return facts


def _invariant(state: State, guide: Guide) -> dict[str, str]:
    """Its clauses as formulas: the guide's, and one that the claim of constant cost needs."""

    def holds(clause: Callable[[Any], object]) -> object:
        return clause(as_ghost(state, guide.ghost))

    clauses = {clause.__name__: formula(partial(holds, clause)) for clause in guide.invariant}
    top: Any = unknown("top")
    clauses["small"] = formula(lambda: theorem_2.is_small(any_network(), state.kernel, top))
    return clauses


def _support(transition: Transition, guide: Guide) -> dict[str, str]:
    """What every claim rests on: the invariant holds afterwards, and the notes are truly kept."""
    kept = _invariant(transition.after, guide)
    support = {f"invariant {name}": clause for name, clause in kept.items()}
    if transition.method == "init":
        for name, goal in theorem_2.at_the_start(any_network(), transition.after):
            support[name] = formula(goal)
    else:
        counted = partial(theorem_2.links_are_counted, _as_call(transition))
        support["links are counted"] = formula(counted)
    return support


def _goals(transition: Transition) -> Iterator[tuple[str, str, str]]:
    """Each goal's claim, name and formula."""
    yield theorem_2.INDICES, "indices in range", transition.in_range
    if transition.method != "init":
        for statement in theorem_2.STATEMENTS:
            for name, goal in statement(_as_call(transition)):
                yield statement.__name__, name, formula(goal)


def _as_call(transition: Transition) -> theorem_2.Call:
    return theorem_2.Call(any_network(), transition.before, transition.after, transition.case)
