"""Part 1: the student writes the algorithm, and its runs are judged by rules (I)-(IV)."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from string import ascii_lowercase, ascii_uppercase
from typing import Any, NamedTuple

from reallocation import Instance, Item, MissingExtraError, Warehouse
from reallocation.conformance.traces import BreachError, Replay
from reallocation.data.text.quoting import counted
from reallocation.explanation import explain
from reallocation_spec.network import Network

from . import networks, student_code
from .children import ask
from .exercise import Exercise, Grade, Part, asset

FILE = "algorithm.py"

_NETWORKS: dict[Exercise, Callable[[], list[Network]]] = {
    Exercise("1.1", 2, "Scan and move", FILE): networks.roomy,
    Exercise("1.2", 3, "Turn the cycle", FILE): networks.with_a_plan,
    Exercise("1.3", 1, "Know when to give up", FILE): networks.any_kind,
    Exercise("1.4", 3, "Linear time", FILE): networks.large,
}

_ADVICE = {
    "each_edge_scanned_once": "Scan only an item that leaves the pointer, and strike it off.",
    "capacity_never_exceeded": "Count free places at each move. At a full warehouse, use (III).",
    "case_three_yields_cycle": "Turn P only at a full warehouse. Does each move free a place?",
    "turn_stops_at_a_way_on": "See exercises 1.2 and 1.3 in README.md.",
    "run_reaches_the_end": "Yield (IV) too, scan every item, and give up only as in exercise 1.3.",
}
_GENERAL_ADVICE = "Compare your code with the table of rules in README.md."

Trace = Sequence[Mapping[str, str]]


class _Named(NamedTuple):
    """A network as the student's function gets it."""

    capacity: dict[str, int]
    source: dict[str, str]
    target: dict[str, str]

    def is_small(self) -> bool:
        return max(len(self.capacity), len(self.source)) <= len(ascii_lowercase)

    def __str__(self) -> str:
        if not self.is_small():
            return f"The network has {len(self.source):,} items: a ring, a hub and many swaps."
        return f"To try it: show({self.capacity}, {self.source}, {self.target})"


class _Fault(NamedTuple):
    """`step` counts from 1, and is one past the trace if the fault is in how it ends."""

    step: int
    message: str


def _grade(exercise: Exercise, file: Path, seconds: float) -> Grade:
    cases = _NETWORKS[exercise]()
    given = list(map(_named, cases))
    arguments = ["-I", "-S", student_code.__file__, str(file)]
    runs, stop = ask(arguments, [named._asdict() for named in given], seconds)
    for network, named, run in zip(cases, given, runs, strict=False):
        if fault := _first_fault(Replay(network, [*named.capacity], [*named.source]), run):
            return _unsolved(fault.message, named, run["trace"][: fault.step])
    if len(runs) < len(cases):
        return Grade("unsolved", f"Your program {stop}\n{given[len(runs)]}")
    return Grade("solved", f"Every step keeps the rules, on {counted(len(cases), 'network')}.")


def _named(network: Network) -> _Named:
    def names(count: int, letters: str) -> Sequence[str]:
        few = count <= len(letters)
        return letters[:count] if few else [f"{letters[0]}{i}" for i in range(count)]

    warehouses = names(network.vertex_count, ascii_uppercase)
    items = names(len(network.source), ascii_lowercase)
    return _Named(
        dict(zip(warehouses, network.capacity, strict=True)),
        {item: warehouses[v] for item, v in zip(items, network.source, strict=True)},
        {item: warehouses[v] for item, v in zip(items, network.target, strict=True)},
    )


def _first_fault(replay: Replay, run: Mapping[str, Any]) -> _Fault | None:
    number = 1
    try:
        for step in run["trace"]:
            replay.take(replay.read(step))
            number += 1
        if "crash" in run:
            return _Fault(number, f"Before step {number}, your program fails: {run['crash']}")
        if _is_stuck(replay):
            must = f'Step {number} must be "stuck": every warehouse on P is finished and full.'
            return None if "stuck" in run else _Fault(number, f"{must}\nSee exercise 1.3.")
        replay.end()
    except BreachError as breach:
        advice = _ADVICE.get(breach.contract, _GENERAL_ADVICE)
        if "stuck" in run and breach.contract == "run_reaches_the_end":
            advice = 'You yield "stuck", but the run can go on. Does each move free a place?'
        message = f"Step {number} breaks {breach.contract}: {breach.message}."
        return _Fault(number, f"{message}\n{advice}")
    return _Fault(number, "You give up, though all items have moved.") if "stuck" in run else None


def _is_stuck(replay: Replay) -> bool:
    """P is not empty, and the pointer and every source on P are finished and full."""
    if replay.pointer is None or not replay.path:
        return False
    walked = [replay.pointer, *(replay.network.source[edge] for edge in replay.path)]
    return not any(replay.unscanned[vertex] or replay.free[vertex] for vertex in walked)


def _unsolved(message: str, named: _Named, trace: Trace) -> Grade:
    if not (trace and named.is_small()):
        return Grade("unsolved", f"{message}\n{named}")
    steps = ", ".join(" ".join(step.values()) for step in trace) or "none"
    message = f"{message}\nYour steps: {steps}.\n{named}"
    try:
        return Grade("unsolved", message, _page(named, trace))
    except MissingExtraError as error:
        return Grade("unsolved", f"{message}\nNo page was drawn: {error}")


def _page(named: _Named, trace: Trace) -> str:
    instance = Instance(
        [Warehouse(name, capacity) for name, capacity in named.capacity.items()],
        [Item(name, source, named.target[name]) for name, source in named.source.items()],
    )
    return explain(instance, trace={"verdict": "unknown", "trace": trace}).html()


PART = Part("1", list(_NETWORKS), lambda: {FILE: asset(FILE)}, lambda: None, _grade, seconds=10)
