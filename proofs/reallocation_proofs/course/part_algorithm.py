"""Part 1: the student writes the algorithm, and its runs are judged by rules (I)-(IV)."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from reallocation import Instance, Item, MissingExtraError, Warehouse
from reallocation.conformance.large import SHAPES
from reallocation.conformance.traces import BreachError, Replay
from reallocation.data.text.quoting import counted
from reallocation.explanation import explain
from reallocation_spec.network import Network

from . import networks, student_code, timing
from .children import ALGORITHM_RUNNER, as_tasks, ask
from .exercise import Exercise, Grade, Part, asset
from .student_code import Named

FILE = "algorithm.py"

_NETWORKS: dict[Exercise, Callable[[], list[Network]]] = {
    Exercise("1.1", 2, "Scan and move", FILE): networks.roomy,
    Exercise("1.2", 3, "Turn the cycle", FILE): networks.with_a_plan,
    Exercise("1.3", 1, "Know when to give up", FILE): networks.any_kind,
}
_LINEAR_TIME = Exercise("1.4", 3, "Linear time", FILE)

_SHAPES = [shape for shape in SHAPES if shape.name != "deadlock"]  # 1.4 does not need 1.3
_JUDGED_ITEMS = 10_000

_ADVICE = {
    "each_edge_scanned_once": "Scan only an item that leaves the pointer, and strike it off.",
    "capacity_never_exceeded": "Count free places at each move. At a full warehouse, use (III).",
    "case_three_yields_cycle": "Turn P only at a full warehouse. Does each move free a place?",
    "turn_stops_at_a_way_on": "See exercises 1.2 and 1.3 in README.md.",
    "run_reaches_the_end": "Yield (IV) too, scan every item, and give up only as in exercise 1.3.",
}
_GENERAL_ADVICE = "Compare your code with the table of rules in README.md."

Trace = Sequence[Mapping[str, str]]


class _Fault(NamedTuple):
    """`step` counts from 1, and is one past the trace if the fault is in how it ends."""

    step: int
    message: str


def _grade(exercise: Exercise, file: Path, seconds: float | None) -> Grade:
    if exercise == _LINEAR_TIME:
        return _grade_growth(file, seconds)
    return _grade_steps(_NETWORKS[exercise](), file, seconds)


def _grade_steps(cases: Sequence[Network], file: Path, seconds: float | None) -> Grade:
    given = [student_code.named(each.capacity, each.source, each.target) for each in cases]
    runs, stop = ask([*ALGORITHM_RUNNER, str(file)], as_tasks(cases), seconds)
    for network, named, run in zip(cases, given, runs, strict=False):
        if fault := _first_fault(Replay(network, [*named.capacity], [*named.source]), run):
            return _unsolved(fault.message, named, run["trace"][: fault.step])
    if len(runs) < len(cases):
        return Grade("unsolved", f"Your program {stop}\n{given[len(runs)]}")
    return Grade("solved", f"Every step keeps the rules, on {counted(len(cases), 'network')}.")


def _grade_growth(file: Path, seconds: float | None) -> Grade:
    """Judge the steps on each shape, small and then large, and measure the time."""
    small = _grade_steps([shape.network(12) for shape in _SHAPES], file, seconds)
    if small.status != "solved":
        return small
    for shape in _SHAPES:
        hint = f"Its shape is {shape.description}. That is slow if {shape.slow_if}."
        grade = _grade_steps([shape.network(_JUDGED_ITEMS)], file, seconds)
        if grade.status != "solved":
            return Grade("unsolved", f"{grade.message}\n{hint}")
        if fault := timing.fault(file, seconds, shape):
            return Grade("unsolved", f"{fault}\n{hint}")
    shapes = f"{len(_SHAPES)} shapes of up to {timing.MOST_ITEMS:,} items"
    return Grade("solved", f"The time grows about as the items do, on {shapes}.")


def _first_fault(replay: Replay, run: Mapping[str, Any]) -> _Fault | None:
    number = 1
    try:
        for step in run["trace"]:
            replay.take(replay.read(step))
            number += 1
        if "crash" in run:
            return _Fault(number, f"Before step {number}, your program fails: {run['crash']}")
        replay.end()
    except BreachError as breach:
        advice = _ADVICE.get(breach.contract, _GENERAL_ADVICE)
        message = f"Step {number} breaks {breach.contract}: {breach.message}."
        return _Fault(number, f"{message}\n{advice}")
    return None


def _unsolved(message: str, named: Named, trace: Trace) -> Grade:
    if not (trace and named.is_small()):
        return Grade("unsolved", f"{message}\n{named}")
    steps = ", ".join(" ".join(step.values()) for step in trace)
    message = f"{message}\nYour steps: {steps}.\n{named}"
    try:
        return Grade("unsolved", message, _page(named, trace))
    except MissingExtraError as error:
        return Grade("unsolved", f"{message}\nNo page was drawn: {error}")


def _page(named: Named, trace: Trace) -> str:
    instance = Instance(
        [Warehouse(name, capacity) for name, capacity in named.capacity.items()],
        [Item(name, source, named.target[name]) for name, source in named.source.items()],
    )
    return explain(instance, trace={"verdict": "unknown", "trace": trace}).html()


PART = Part(
    "1",
    [*_NETWORKS, _LINEAR_TIME],
    files=lambda: {FILE: asset(FILE)},
    solutions=lambda: {FILE: asset(timing.SOLUTION.name)},
    lack=lambda: None,
    grade=_grade,
)
