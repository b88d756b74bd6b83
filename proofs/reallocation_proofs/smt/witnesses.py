"""Concrete states that satisfy a case's assumptions, which shows that these are consistent."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import chain

from reallocation_core.checked import new_run
from reallocation_core.kernel import DONE, STUCK
from reallocation_core.source import MachineType
from reallocation_spec.network import unit_network

from ..small import networks
from .evaluation import State, evaluate, network_state, run_state
from .trusted.inference import Facts


def reached_states(kernel: MachineType) -> list[State]:
    """Every state of real runs on small networks, up to the first broken index or overrun."""
    states = []
    for network in chain(networks(0, 0), networks(1, 0), networks(2, 4), networks(3, 4)):
        try:
            run = new_run(network, kernel)
            states.append(run_state(run))
            for _ in network.edges:
                run.link()
                states.append(run_state(run))
            for _ in range(3 * len(network.source) + network.vertex_count):
                if run.step().case in (DONE, STUCK):
                    break
                states.append(run_state(run))
        except IndexError:
            continue
    return states


def plan_states() -> list[State]:
    """A full swap of items 0 and 1, and item 2 about to move; in the second, item 0 may park."""
    direct = unit_network([1, 1, 1, 1], [0, 1, 2], [1, 0, 3])
    parking = replace(direct, via=[frozenset({3}), frozenset(), frozenset()])
    sets = {"listed": [1, 1, 0], "inside": [1, 1, 0, 0], "group": [0, 0, -1], "g": 1}
    start = sets | {"place": direct.source, "moves": 0, "there": 3}
    return [
        network_state(direct) | start | {"edge": 2},
        network_state(parking) | start | {"edge": 0},
    ]


def is_witnessed(facts: Facts, states: Iterable[State]) -> bool:
    assumptions = sorted(facts.values(), key=len)
    path = facts["path"]
    on_path = (state for state in states if evaluate(path, state))
    return any(all(evaluate(fact, state) for fact in assumptions) for state in on_path)
