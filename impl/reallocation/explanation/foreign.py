"""Another program's run, from the trace in its answer. `traces` judges it; this only draws it."""

from collections.abc import Iterator
from contextlib import suppress

from reallocation_core.kernel import DONE, MOVE, NEXT_SEARCH, ROTATE, SCAN, STUCK
from reallocation_spec.network import Network
from reallocation_spec.theorems import theorem_1

from ..answer import Answer, Move
from ..audit import Audit, check
from ..conformance import traces
from ..errors import InputError
from ..files.api import loads_answer
from .subject import Subject
from .trace import BEGIN, HALT, Event, Fault, State, Trace, at_rest

_CASES = {"search": BEGIN, "I": SCAN, "II": MOVE, "III": ROTATE, "IV": NEXT_SEARCH, "stuck": STUCK}


def foreign_trace(subject: Subject, answer_json: bytes) -> Trace:
    """The run up to its first fault, whatever the answer's verdict. Raises `InputError`."""
    instance, network = subject.instance, subject.network
    answer, written = loads_answer(answer_json), traces.trace_in(answer_json)
    steps = list(_readable(subject, written))
    # Only a plan's trace is judged, so a run that gave up is judged as the plan that it began.
    begun = [Move(subject.items[step.subject]) for step in steps if step.rule == "II"]
    as_plan = answer if answer.feasible else Answer("feasible", begun)
    if reason := traces.why_no_contract(instance, answer if written is None else as_plan):
        raise InputError(f"no contract ran, and there is no run to draw: {reason}")
    judged = traces.audit(instance, as_plan, written)
    sound = judged.step - 1 if judged.contract and judged.step else len(steps)
    fault = _fault(judged, may_give_up=not answer.feasible and not theorem_1(network))

    state = start = at_rest(network)
    events: list[Event] = []
    for step in steps[:sound]:
        for single in _subjects(step, state):
            events.append(_event(network, state, _CASES[step.rule], (single,), len(events) + 1))
            state = events[-1].after
    if sound < len(steps):
        case, subjects = _CASES[steps[sound].rule], _subjects(steps[sound], state)
    else:
        case, subjects = HALT if judged.contract else DONE, ()
    events.append(_event(network, state, case, subjects, len(events) + 1)._replace(fault=fault))
    audit = check(instance, answer)
    return Trace(start, events, wrong_answer=audit.message if audit.status == "wrong" else None)


def _readable(subject: Subject, written: object) -> Iterator[traces.Step]:
    """The steps before the first that names no rule, or nothing that is drawn."""
    reader = traces.Replay(subject.network, subject.warehouses, subject.items)
    with suppress(traces.BreachError):
        yield from map(reader.read, written if isinstance(written, list) else ())


def _fault(judged: Audit, may_give_up: bool) -> Fault | None:
    """What the judge says, less the step and the contract, which the page names itself."""
    if judged.contract is None or (may_give_up and judged.contract == "run_reaches_the_end"):
        return None
    words = judged.message.partition(f"{judged.contract}: ")[2] or judged.message
    return Fault(judged.contract, words[0].upper() + words[1:] + ("" if words[-1] == "?" else "."))


def _subjects(step: traces.Step, state: State) -> tuple[int, ...]:
    """What the step's single steps act on. Case (III) carries P's edges one by one."""
    if step.rule != "III":
        return (step.subject,)
    return state.path[state.path.index(step.subject) :][::-1] if step.subject in state.path else ()


def _event(
    network: Network, before: State, case: int, subjects: tuple[int, ...], number: int
) -> Event:
    after = before
    for subject in subjects:
        after = _advanced(network, after, case, subject)
    edges = subjects if case in (SCAN, MOVE, ROTATE) else ()
    return Event(case, edges, before, after, number, number)


def _advanced(network: Network, state: State, case: int, subject: int) -> State:
    """Carry out a single step, even one that the rules forbid, so that its harm shows."""
    pointer, path, carried, moves = state.pointer, state.path, state.carried, state.moves
    if case == BEGIN:
        pointer = subject
    elif case == NEXT_SEARCH:
        pointer = None
    elif case == SCAN:
        pointer, path = network.target[subject], (*path, subject)
    elif case == ROTATE:
        pointer, path, carried = network.source[subject], (subject, *path[:-1]), carried + 1
    elif subject not in moves:
        pointer, moves = network.source[subject], (*moves, subject)
        path = tuple(edge for edge in path if edge != subject)
    unscanned = set(network.edges).difference(path, moves)
    unfinished = {network.source[edge] for edge in unscanned}
    return at_rest(network, moves)._replace(
        pointer=pointer,
        path=path,
        carried=min(carried, len(path)),
        finished=tuple(vertex not in unfinished for vertex in network.vertices),
        unscanned=len(unscanned),
        steps=state.steps + (case in (SCAN, MOVE, ROTATE)),
    )
