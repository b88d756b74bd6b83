"""The kernel beside the paper's rules, and beside its compiled copy, by hypothesis.

Each check returns what it covered, or raises with a shrunk example.
"""

from collections import Counter
from dataclasses import replace

from hypothesis import settings, strategies
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    rule,
    run_state_machine_as_test,
)

from reallocation_core.checked import checked_steps, new_run
from reallocation_core.ghost import UNSCANNED, Run
from reallocation_core.kernel import DONE, MOVE, NEXT_SEARCH, ROTATE, SCAN, STUCK
from reallocation_core.solve import COMPILED, order_edges
from reallocation_core.source import MachineType
from reallocation_spec import rules
from reallocation_spec.network import Network

from ..hypothesis_checks import for_all, networks, reached, seeded
from ..outcome import demand


def _as_the_paper_sees_it(run: Run) -> rules.State:
    k = run.kernel
    unscanned = frozenset(e for e in run.network.edges if run.status[e] == UNSCANNED)
    return rules.State(tuple(run.place), unscanned, tuple(k.path[k.lo : k.hi]), k.pointer)


class _BesideTheRules(RuleBasedStateMachine):
    """Each step of the kernel, or whole run of rotations, is a step that the rules allow."""

    def __init__(self, kernel: MachineType | None, cases: Counter[int]) -> None:
        super().__init__()
        self.kernel, self.cases = kernel, cases

    @initialize(network=networks(12))
    def begin(self, network: Network) -> None:
        self.network, self.state = network, rules.initial(network)
        self.run = new_run(network, self.kernel)
        self.steps, self.turning = checked_steps(self.run), False

    @rule(count=strategies.integers(1, 8))
    def advance(self, count: int) -> None:
        for _, step in zip(range(count), self.steps, strict=False):
            self.cases[step.case] += 1
            self._follow(step.case, step.pointer)

    def teardown(self) -> None:
        if hasattr(self, "steps"):
            self.advance(10**6)

    def _follow(self, case: int, pointer: int) -> None:
        seen, between = _as_the_paper_sees_it(self.run), self.state.pointer is None
        if case == ROTATE:
            self.turning = ("III", seen) not in self._allowed()
            self.state = self.state if self.turning else seen
        elif case == STUCK:
            demand(not self._allowed() and not between, "stuck, yet a rule applies", self.network)
        elif case == DONE:
            demand(rules.is_final(self.state), "done too early", self.network)
        elif case == NEXT_SEARCH and not between:
            self._take("IV", replace(seen, pointer=None))
        elif case in (SCAN, MOVE):
            if between:
                self._take("search", replace(self.state, pointer=pointer))
            self._take("I" if case == SCAN else "II", seen)

    def _allowed(self) -> list[tuple[rules.Rule, rules.State]]:
        return list(rules.successors(self.network, self.state))

    def _take(self, name: rules.Rule, state: rules.State) -> None:
        allowed = not self.turning and (name, state) in self._allowed()
        demand(allowed, f"rule ({name}) does not lead to {state}", self.network)
        self.state = state


def kernel_follows_rules(deep: bool, kernel: MachineType | None = None, shrink: bool = True) -> str:
    cases: Counter[int] = Counter()
    how = settings(seeded(600 if deep else 200, shrink), stateful_step_count=10)
    run_state_machine_as_test(lambda: _BesideTheRules(kernel, cases), settings=how)  # type: ignore[arg-type]
    return f"{cases[DONE] + cases[STUCK]:,} runs of up to 12 items, with {reached(cases)}"


def running_kernel_is_the_source(deep: bool) -> str:
    def holds(network: Network) -> None:
        given = network.capacity, network.source, network.target
        demand(order_edges(*given) == order_edges(*given, checked=True), "they differ", network)

    count = for_all(networks(40), seeded(300 if deep else 100), holds)
    kind = "compiled" if COMPILED else "pure Python"
    return f"the {kind} kernel on {count:,} tight networks of up to 40 items"
