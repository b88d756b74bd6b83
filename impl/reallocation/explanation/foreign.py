"""Another program's run, from the trace in its answer. `traces` judges it; this only draws it."""

from collections.abc import Iterator
from contextlib import suppress

from reallocation_core.kernel import DONE, MOVE, NEXT_SEARCH, ROTATE, SCAN, STUCK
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
    replay = traces.Replay(network, subject.warehouses, subject.items)
    steps = list(_readable(replay, written))
    # A run that gave up is judged as the plan that it began, unless it claims to be stuck.
    begun = [Move(subject.items[step.subject]) for step in steps if step.rule == "II"]
    is_stuck = traces.Step("stuck") in steps
    as_given = answer.feasible or (
        is_stuck and not traces.why_no_contract(instance, answer, written)
    )
    claim = answer if as_given else Answer("feasible", begun)
    if reason := traces.why_no_contract(instance, answer if written is None else claim, written):
        raise InputError(f"no contract ran, and there is no run to draw: {reason}")
    judged = traces.audit(instance, claim, written)
    sound = judged.step - 1 if judged.contract and judged.step else len(steps) - is_stuck
    fault = _fault(judged, may_give_up=not as_given and not theorem_1(network))

    state = start = at_rest(network)
    events: list[Event] = []
    for step in steps[:sound]:
        for single in _single_steps(step, state):
            events.append(_event(replay, state, _CASES[step.rule], [single], len(events) + 1))
            state = events[-1].after
    if sound < len(steps) and (fault or as_given):
        case, singles = _CASES[steps[sound].rule], _single_steps(steps[sound], state)
    else:
        case, singles = HALT if judged.contract else DONE, []
    events.append(_event(replay, state, case, singles, len(events) + 1)._replace(fault=fault))
    audit = check(instance, answer)
    return Trace(start, events, wrong_answer=audit.message if audit.status == "wrong" else None)


def _readable(replay: traces.Replay, written: object) -> Iterator[traces.Step]:
    """The steps before the first that names no rule, or nothing that is drawn."""
    with suppress(traces.BreachError):
        yield from map(replay.read, written if isinstance(written, list) else ())


def _fault(judged: Audit, may_give_up: bool) -> Fault | None:
    """What the judge says, less the step and the contract, which the page names itself."""
    if judged.contract is None or (may_give_up and judged.contract == "run_reaches_the_end"):
        return None
    words = judged.message.partition(f"{judged.contract}: ")[2] or judged.message
    return Fault(judged.contract, words[0].upper() + words[1:] + ("" if words[-1] == "?" else "."))


def _single_steps(step: traces.Step, state: State) -> list[traces.Step]:
    """Split case (III) into a step for each edge that it carries."""
    if step.rule != "III":
        return [step]
    carried = state.path[state.path.index(step.subject) :] if step.subject in state.path else ()
    return [traces.Step("III", edge) for edge in reversed(carried)]


def _event(
    replay: traces.Replay, before: State, case: int, steps: list[traces.Step], number: int
) -> Event:
    """Carry out the steps, even if the rules forbid them, so that their harm shows."""
    edges = tuple(step.subject for step in steps if case in (SCAN, MOVE, ROTATE))
    if not steps:
        return Event(case, edges, before, before, number, number)
    for step in steps:
        if step.rule != "II" or step.subject not in before.moves:  # nothing moves twice
            replay.apply(step)
    network, path = replay.network, tuple(replay.path)
    unscanned = set(network.edges).difference(path, replay.moves)
    unfinished = {network.source[edge] for edge in unscanned}
    after = at_rest(network, replay.moves)._replace(
        pointer=replay.pointer,
        path=path,
        finished=tuple(vertex not in unfinished for vertex in network.vertices),
        unscanned=len(unscanned),
        carried=min(before.carried + len(edges) * (case == ROTATE), len(path)),
        steps=before.steps + len(edges),
    )
    return Event(case, edges, before, after, number, number)
