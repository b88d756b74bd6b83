"""Real runs that break a claim. The solvers seldom find one; small networks usually do.

The goals that were put to the solvers are evaluated here on numbers, so a run counts against
just the claim whose statement it makes false.
"""

from collections.abc import Iterator
from copy import copy
from itertools import chain, count
from random import Random
from traceback import extract_tb
from types import SimpleNamespace
from typing import Any, NamedTuple

from reallocation_core.checked import describe, new_run
from reallocation_core.ghost import Run
from reallocation_core.source import KERNEL_FILE, MachineType, load_kernel
from reallocation_spec.network import Network, unit_network

from ..small import networks
from .trusted import theorem_2
from .trusted.guard import DONE, STUCK
from .trusted.transitions import CASES


class Counterexample(NamedTuple):
    case: str
    line: int | None
    story: str


def counterexamples(text: str) -> dict[str, Counterexample]:
    """For each claim that some sample run of this kernel breaks, the first such run."""
    kernel = load_kernel(text)
    found: dict[str, Counterexample] = {}
    for network in chain(networks(0, 0), networks(2, 3), networks(3, 3), _larger_networks()):
        for claim, counterexample in _faults(network, kernel):
            found.setdefault(claim, counterexample)
    return found


def _larger_networks() -> Iterator[Network]:
    """A few closed walks each, with hardly any free space, so that case (III) is common."""
    random = Random(0)
    for _ in range(400):
        vertices = random.randint(4, 8)
        source, target = [], []
        for _ in range(random.randint(2, 4)):
            walk = random.sample(range(vertices), random.randint(2, 3))
            source += walk
            target += [*walk[1:], walk[0]]
        capacity = [source.count(v) + (random.random() < 0.3) for v in range(vertices)]
        yield unit_network(capacity, source, target)


def _faults(network: Network, kernel: MachineType) -> Iterator[tuple[str, Counterexample]]:
    """The claims that this run breaks first. What follows a fault is only its consequence."""
    method = "init"
    try:
        run = new_run(network, kernel)
        method = "link"
        for _ in network.edges:
            run.link()
        method = "step"
        yield from _first_false_goals(run)
    except IndexError as error:
        frames = extract_tb(error.__traceback__)
        if lines := [frame.lineno for frame in frames if frame.filename == str(KERNEL_FILE)]:
            story = (
                f"a real run uses an index out of range: capacity={list(network.capacity)} "
                f"source={list(network.source)} target={list(network.target)}"
            )
            yield theorem_2.INDICES, Counterexample(method, lines[-1], story)


def _first_false_goals(run: Run) -> Iterator[tuple[str, Counterexample]]:
    """This ends on any kernel, since a run that is too long breaks `at_most_3m_steps`."""
    for step in count(1):
        before = _snapshot(run)
        case = run.step().case
        call = theorem_2.Call(run.network, before, run, case)
        false = [
            (statement.__name__, name)
            for statement in theorem_2.STATEMENTS
            for name, goal in statement(call)
            if not goal()
        ]
        for claim, name in false:
            story = f"a real run breaks the goal '{name}' at step {step}: {describe(run)}"
            yield claim, Counterexample(CASES[case], None, story)
        if false or case in (DONE, STUCK):
            return


def _snapshot(run: Run) -> Any:
    def fields(owner: object) -> dict[str, object]:
        return {name: v[:] if isinstance(v, list) else v for name, v in vars(owner).items()}

    kernel = copy(run.kernel)
    vars(kernel).update(fields(kernel))
    return SimpleNamespace(**fields(run) | {"kernel": kernel})
