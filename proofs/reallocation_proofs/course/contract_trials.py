"""Tries a student's contract on the right kernel and on a wrong one, with CrossHair.

A program for `children.ask`. Importing CrossHair switches icontract off for the process, so the
grader itself must not import this.
"""

import math
import sys
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import icontract
from crosshair.core import deep_realize
from crosshair.core_and_libs import analyze_function, run_checkables
from crosshair.options import AnalysisKind, AnalysisOptionSet
from crosshair.statespace import MessageType
from crosshair.tracers import NoTracing

from reallocation_core import contracts, kernel
from reallocation_core.ghost import UNSCANNED, Run, Step
from reallocation_core.source import MachineType, kernel_source, load_kernel, source_kernel
from reallocation_spec.network import Network, is_instance, vacancy_rule
from reallocation_spec.rules import State

from ..crosshair_checks import Shape, network
from .exercise import Grade
from .student_code import crash, load, serve

WRONG = {
    "each_edge_scanned_once": (
        "never strikes a scanned item off",
        ("self.first[here] = self.next[edge]", "pass"),
    ),
    "capacity_never_exceeded": (
        "moves an item into a full warehouse",
        ("self.free[here] > 0", "self.free[here] >= 0"),
    ),
    "case_three_yields_cycle": (
        "takes a warehouse with one free place for full",
        ("self.free[here] > 0", "self.free[here] > 1"),
    ),
}
"""For each contract, what its wrong kernel does, and the edit that makes it."""

_SHAPES = (Shape.TRAP, Shape.FIGURE_OF_EIGHT, Shape.PARALLEL)
"""Few, since CrossHair is slow. None uses the fourth warehouse."""

_RULES = {kernel.SCAN: "I", kernel.MOVE: "II", kernel.ROTATE: "III"}

_OPTIONS = AnalysisOptionSet(
    analysis_kind=[AnalysisKind.icontract],
    per_condition_timeout=math.inf,  # the grader keeps the time
    per_path_timeout=math.inf,
    max_iterations=500,
    max_uninteresting_iterations=500,
    report_all=True,
)

_TOO_STRONG = "Your contract asks too much: it is False at this step of the right kernel."
_TOO_WEAK = "Your contract asks too little: it is True at this step of a kernel that {mistake}."


class _Trial(NamedTuple):
    """The student's contract beside ours, on one kernel. `mistake` is None for the right one."""

    file: Path
    theirs: Callable[..., object]
    ours: Callable[[Run, Step], bool]
    machine: MachineType
    mistake: str | None

    def admits(self, network: Network) -> bool:
        """A wrong kernel runs without the Vacancy Rule too, where being full makes no cycle."""
        return is_instance(network) and (self.mistake is not None or vacancy_rule(network))


class _Call(NamedTuple):
    """The arguments of a student's contract."""

    network: Network
    before: State
    rule: str
    edge: int
    after: State


def grade(file: Path, name: str) -> Grade:
    try:
        theirs = load(file, name)
    except (Exception, SystemExit) as error:
        return Grade("unsolved", crash(file, error))
    mistake, edit = WRONG[name]
    right = _Trial(file, theirs, getattr(contracts, name), source_kernel(), None)
    wrong = right._replace(machine=load_kernel(kernel_source().replace(*edit)), mistake=mistake)
    if fault := _search(right) or _search(wrong):
        return Grade("unsolved", fault)
    return Grade("solved", "Confirmed over all paths, on three graphs with any capacities.")


def _search(trial: _Trial) -> str | None:
    """Have CrossHair look for capacities at which the contract is wrong."""
    found: list[Network] = []

    @icontract.require(lambda shape, a, b, c: trial.admits(network(shape, a, b, c, 0)))
    @icontract.require(lambda shape: shape in _SHAPES)
    @icontract.ensure(lambda result: result)
    def judges_rightly(shape: Shape, a: int, b: int, c: int) -> bool:
        if _misjudged(trial, network(shape, a, b, c, 0)) is None:
            return True
        found.append(network(*deep_realize((shape, a, b, c, 0))))
        return False

    messages = run_checkables(analyze_function(judges_rightly, _OPTIONS))
    if [message.state for message in messages] == [MessageType.CONFIRMED]:
        return None
    if found and (misjudged := _misjudged(trial, found[-1])):
        return _told(*misjudged)
    return (
        "CrossHair could not try every path, and that is no pass. Only compare and add capacities: "
        "do not print them, loop up to them, or keep anything from one call to the next."
    )


def _misjudged(trial: _Trial, network: Network) -> tuple[str, _Call] | None:
    """The contract must hold of the right kernel, and fail on the wrong one as soon as ours."""
    run = Run(network, trial.machine, lambda length, value: [value] * length, list)
    run.kernel.path.append(-1)  # room for one scan too many
    for _ in network.edges:
        run.link()
    while True:
        before, step = _state(run), run.step()
        if step.case in (kernel.DONE, kernel.STUCK):
            return None
        if step.case not in _RULES:
            continue
        call = _Call(network, before, _RULES[step.case], step.edge, _state(run))
        try:
            holds = trial.theirs(*call)
        except (Exception, SystemExit) as error:
            return f"Your contract fails: {crash(trial.file, error)}", call
        if holds is None:
            return "Your contract returns None. It must return True or False at every step.", call
        if not holds:
            return None if trial.mistake else (_TOO_STRONG, call)
        if not trial.ours(run, step):
            return _TOO_WEAK.format(mistake=trial.mistake), call


def _state(run: Run) -> State:
    """No capacity is in it, so CrossHair need not trace this, which would be slow."""
    with NoTracing():  # type: ignore[no-untyped-call]
        machine = run.kernel
        unscanned = frozenset(e for e in run.network.edges if run.status[e] == UNSCANNED)
        path = tuple(machine.path[machine.lo : machine.hi])
        return State(tuple(run.place), unscanned, path, machine.pointer)


def _told(fault: str, call: _Call) -> str:
    given = call.network
    if not vacancy_rule(given):
        fault += "\nThis network breaks the Vacancy Rule, on purpose: do not rely on that rule."
    return (
        f"{fault}\n"
        f"network: capacity={given.capacity}, source={given.source}, target={given.target}\n"
        f"before:  {call.before}\n"
        f'rule="{call.rule}", edge={call.edge}\n'
        f"after:   {call.after}"
    )


if __name__ == "__main__":
    serve(lambda name: grade(Path(sys.argv[1]), name)._asdict())
