"""The symbolic executor against CPython, on random states that no run need reach."""

from collections import Counter
from collections.abc import MutableSequence
from copy import deepcopy
from random import Random
from typing import Any

from reallocation_core.checked import new_run
from reallocation_core.ghost import Run
from reallocation_core.invariant import INVARIANT
from reallocation_core.source import kernel_source
from reallocation_spec.network import unit_network

from ..outcome import demand
from ..smt.evaluation import State, evaluate, run_state
from ..smt.hints.kernel_lemmas import guide
from ..smt.trusted.executor import Array, Int, term
from ..smt.trusted.inference import Argument
from ..smt.trusted.transitions import Transition, kernel_arguments


def _random_run(random: Random) -> Run:
    """Some way into a run, and then with a few numbers changed."""
    n = random.randint(2, 4)
    ends = [random.sample(range(n), 2) for _ in range(random.randint(1, 5))]
    source, target = [s for s, _ in ends], [t for _, t in ends]
    capacity = [max(source.count(v), target.count(v)) for v in range(n)]
    run = new_run(unit_network(capacity, source, target))
    for _ in range(random.randint(0, 4 * len(ends) + n)):
        run.link() if run.linked < len(ends) else run.step()
    for _ in range(random.randint(0, 3)):
        fields = vars(random.choice([run, run.kernel]))
        name, value = random.choice(sorted(fields)), random.randint(-1, 2 * len(ends))
        if isinstance(fields[name], int):
            fields[name] = value
        elif isinstance(fields[name], MutableSequence) and name not in ("source", "target"):
            fields[name][random.randrange(len(fields[name]))] = value
    return run


def _compare_step(run: Run, paths: list[tuple[Transition, Argument]]) -> str:
    before = run_state(run)
    taken = [t for t, a in paths if t.method != "init" and evaluate(a.assumptions["path"], before)]
    demand(len(taken) == 1, f"{len(taken)} paths fit one state", before)
    (transition,), after = taken, deepcopy(run)
    try:
        step = getattr(after, transition.method)()
    except IndexError:
        demand(not evaluate(transition.in_range, before), "a bad index goes unseen", before)
        return "bad index"
    demand(bool(evaluate(transition.in_range, before)), "a good index is called bad", before)
    reported = [evaluate(term(field), before) for field in transition.report or ()]
    demand(reported == list(step or ()), "the step differs", before)
    _compare_states(transition.after, before, run_state(after))
    return "step"


def _compare_states(symbolic: Any, before: State, after: State) -> None:
    for prefix, owner in (("kernel", symbolic.kernel), ("run", symbolic)):
        for name, value in vars(owner).items():
            if isinstance(value, Array):
                cells = range(evaluate(value.length.term, before))
                found: object = tuple(evaluate(value.read(term(i)), before) for i in cells)
            elif isinstance(value, int | Int):
                found = evaluate(term(value), before)
            else:
                continue
            demand(found == after[f"{prefix}.{name}"], f"{prefix}.{name} differs", before)


def _compare_invariant(run: Run, argument: Argument) -> Counter[bool]:
    state, seen = run_state(run), Counter[bool]()
    for clause in INVARIANT:
        try:
            native = bool(clause(run))
        except IndexError:
            continue
        symbolic = bool(evaluate(argument.assumptions[clause.__name__], state))
        demand(native == symbolic, f"invariant {clause.__name__} differs", state)
        seen[native] += 1
    return seen


def executor_matches_python(deep: bool) -> str:
    with guide() as untrusted:
        paths = kernel_arguments(kernel_source(), untrusted)
    random = Random(0)
    ends, clauses = Counter[str](), Counter[bool]()
    for _ in range(6000 if deep else 2000):
        run = _random_run(random)
        ends[_compare_step(run, paths)] += 1
        clauses += _compare_invariant(run, paths[-1][1])
        fresh = run_state(new_run(run.network))
        _compare_states(paths[0][0].after, fresh, fresh)
    demand(len(ends) == len(clauses) == 2, "the states are too tame", (ends, clauses))
    return (
        f"{ends.total():,} states, {ends['bad index']:,} of them with a bad index; "
        f"{clauses.total():,} values of invariant clauses, {clauses[False]:,} of them false"
    )
