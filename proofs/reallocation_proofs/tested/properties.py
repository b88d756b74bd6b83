"""Properties of the kernel and the planner on seeded random networks, by hypothesis.

Each check returns what it covered, or raises with a shrunk example.
"""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from random import Random
from typing import Any

from hypothesis import HealthCheck, Phase, given, settings, strategies
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    rule,
    run_state_machine_as_test,
)

from reallocation import Instance, plan
from reallocation.testing import instances, tight_instances
from reallocation_core.checked import checked_steps, new_run
from reallocation_core.ghost import UNSCANNED, Run
from reallocation_core.kernel import DONE, MOVE, NEXT_SEARCH, ROTATE, SCAN, STUCK
from reallocation_core.solve import COMPILED, order_edges
from reallocation_core.source import MachineType
from reallocation_spec import rules
from reallocation_spec.brute_force import shortest_plan
from reallocation_spec.network import Network, vacancy_rule

from ..outcome import demand


def seeded(examples: int, shrink: bool = True) -> settings:
    return settings(
        max_examples=examples,
        derandomize=True,
        database=None,
        deadline=None,
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
        phases=[Phase.generate, Phase.shrink] if shrink else [Phase.generate],
    )


def _tight(most_items: int) -> strategies.SearchStrategy[Network]:
    return tight_instances(max_items=most_items, staying=False).map(lambda i: i.network)


def _for_all(
    strategy: strategies.SearchStrategy[Any], how: settings, holds: Callable[[Any], None]
) -> int:
    count = 0

    @how
    @given(strategy)
    def each(example: object) -> None:
        nonlocal count
        count += 1
        holds(example)

    each()
    return count


def _reached(cases: Counter[int]) -> str:
    demand(bool(cases[ROTATE] and cases[STUCK]), "case (III) or stuck was never reached", cases)
    return f"{cases[ROTATE]:,} rotations and {cases[STUCK]:,} stuck runs"


def contracts_hold(deep: bool, kernel: MachineType | None = None, shrink: bool = True) -> str:
    cases: Counter[int] = Counter()

    def holds(network: Network) -> None:
        cases.update(step.case for step in checked_steps(new_run(network, kernel)))

    count = _for_all(_tight(20), seeded(1000 if deep else 300, shrink), holds)
    return f"{count:,} tight networks of up to 20 items, with {_reached(cases)}"


def _as_the_paper_sees_it(run: Run) -> rules.State:
    k = run.kernel
    unscanned = frozenset(e for e in run.network.edges if run.status[e] == UNSCANNED)
    return rules.State(tuple(run.place), unscanned, tuple(k.path[k.lo : k.hi]), k.pointer)


class _BesideTheRules(RuleBasedStateMachine):
    """Each step of the kernel, or whole run of rotations, is a step that the rules allow."""

    def __init__(self, kernel: MachineType | None, cases: Counter[int]) -> None:
        super().__init__()
        self.kernel, self.cases = kernel, cases

    @initialize(network=_tight(12))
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
    return f"{cases[DONE] + cases[STUCK]:,} runs of up to 12 items, with {_reached(cases)}"


def running_kernel_is_the_source(deep: bool) -> str:
    def holds(network: Network) -> None:
        given = network.capacity, network.source, network.target
        demand(order_edges(*given) == order_edges(*given, checked=True), "they differ", network)

    count = _for_all(_tight(40), seeded(300 if deep else 100), holds)
    kind = "compiled" if COMPILED else "pure Python"
    return f"the {kind} kernel on {count:,} tight networks of up to 40 items"


def _any_instance(most_items: int) -> strategies.SearchStrategy[Instance]:
    return instances(max_items=most_items) | tight_instances(max_items=most_items)


def verdicts_match_brute_force(deep: bool) -> str:
    def holds(instance: Instance) -> None:
        answer, best = plan(instance), shortest_plan(instance.network)
        expected = ("infeasible", 0) if best is None else ("feasible", len(best))
        demand((answer.verdict, len(answer.moves)) == expected, f"not {expected}", instance)

    count = _for_all(_any_instance(7), seeded(1500 if deep else 500), holds)
    return f"{count:,} instances of up to 7 items of size 1"


def verdict_ignores_presentation(deep: bool) -> str:
    def holds(example: tuple[Instance, int]) -> None:
        instance, seed = example
        variants = [_renamed_and_shuffled(instance, Random(seed))]
        if vacancy_rule(instance.network):
            turned = [replace(i, source=i.target, target=i.source) for i in instance.items]
            variants.append(Instance(instance.warehouses, turned, instance.max_moves))
        verdicts = {plan(each).verdict for each in (instance, *variants)}
        demand(len(verdicts) == 1, "the verdict changes", instance)

    examples = strategies.tuples(_any_instance(20), strategies.integers(0, 999))
    count = _for_all(examples, seeded(1000 if deep else 300), holds)
    return f"{count:,} instances of up to 20 items of size 1"


def _renamed_and_shuffled(instance: Instance, random: Random) -> Instance:
    warehouses = [replace(w, id=f"{w.id}'") for w in instance.warehouses]
    items = [
        replace(i, id=f"{i.id}'", source=f"{i.source}'", target=f"{i.target}'")
        for i in instance.items
    ]
    random.shuffle(warehouses)
    random.shuffle(items)
    return Instance(warehouses, items, instance.max_moves)
