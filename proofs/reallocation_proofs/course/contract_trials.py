"""Tries a student's contract on right and wrong steps: of many networks, and then with CrossHair.

A program for `children.ask`. Importing CrossHair switches icontract off for the process, so the
grader itself must not import this.
"""

import math
import sys
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import icontract
from crosshair.core import deep_realize
from crosshair.core_and_libs import analyze_function, run_checkables
from crosshair.options import AnalysisKind, AnalysisOptionSet
from crosshair.statespace import MessageType

from reallocation_spec.network import Network, is_instance, vacancy_rule

from ..crosshair_checks import Shape, network
from . import networks
from .contract_steps import MISTAKES, Call, right_steps
from .exercise import Grade
from .student_code import crash, load, serve, watchdog

_SHAPES = (Shape.TRAP, Shape.FIGURE_OF_EIGHT, Shape.PARALLEL)
"""Few, since CrossHair is slow. None uses the fourth warehouse."""

_OPTIONS = AnalysisOptionSet(
    analysis_kind=[AnalysisKind.icontract],
    per_condition_timeout=math.inf,  # the grader keeps the time
    per_path_timeout=math.inf,
    max_iterations=500,
    max_uninteresting_iterations=500,
    report_all=True,
)

_TOO_STRONG = "Your contract asks too much: it is False at this step of the right kernel."
_TOO_WEAK = "Your contract asks too little: it is True at this wrong step, which {}."


class _Trial(NamedTuple):
    """The contract must return `expected` at all these `steps`, or else hears the `complaint`."""

    file: Path
    contract: Callable[..., object]
    steps: Callable[[Network], Iterator[Call]]
    expected: bool
    complaint: str


def grade(file: Path, name: str) -> Grade:
    try:
        with watchdog():
            contract = load(file, name)
    except (Exception, SystemExit) as error:
        return Grade("unsolved", crash(file, error))
    mistake, tried = MISTAKES[name], networks.for_contracts()
    for trial in (
        _Trial(file, contract, right_steps, True, _TOO_STRONG),
        _Trial(file, contract, mistake.steps, False, _TOO_WEAK.format(mistake.words)),
    ):
        if fault := _try_each(trial, tried) or _search(trial):
            return Grade("unsolved", fault)
    confirmed = "Confirmed over all paths, on three graphs with any capacities."
    return Grade("solved", f"Right at every step of {len(tried):,} networks. {confirmed}")


def _try_each(trial: _Trial, tried: Sequence[Network]) -> str | None:
    for each in tried:
        with watchdog():
            if fault := _misjudged(trial, each):
                return _described(*fault)
    return None


def _search(trial: _Trial) -> str | None:
    """Have CrossHair look for capacities at which the contract is wrong."""
    found: list[Network] = []
    admits = vacancy_rule if trial.expected else is_instance

    @icontract.require(lambda shape, a, b, c: admits(network(shape, a, b, c, 0)))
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
    if found and (fault := _misjudged(trial, found[-1])):
        return _described(*fault)
    return (
        "CrossHair could not try every path, and that is no pass. Only compare and add capacities: "
        "do not print them, loop up to them, or keep anything from one call to the next."
    )


def _misjudged(trial: _Trial, network: Network) -> tuple[str, Call] | None:
    """Return the first step on this network that the contract gets wrong, and how it does."""
    for call in trial.steps(network):
        try:
            holds = trial.contract(*call)
        except (Exception, SystemExit) as error:
            return f"Your contract fails: {crash(trial.file, error)}", call
        if holds is None:
            return "Your contract returns None. It must return True or False at every step.", call
        if bool(holds) != trial.expected:
            return trial.complaint, call
    return None


def _described(fault: str, call: Call) -> str:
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
