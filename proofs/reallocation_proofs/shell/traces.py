"""The judge of traces against the spec's `successors`, in every state of every small network."""

from collections.abc import Callable, Iterator
from copy import copy
from itertools import chain

from reallocation.conformance.traces import BreachError, Replay, Step
from reallocation_spec import rules
from reallocation_spec.network import Network, free_space

from ..outcome import demand
from ..small import networks


def judge_agrees(deep: bool) -> str:
    """Returns what it covered, or raises `AssertionError` with a network."""
    sizes = ((3, 5), (4, 3)) if deep else ((2, 5), (3, 3))
    states = [_explore(network) for n, m in sizes for network in networks(n, m)]
    bounds = ", or ".join(f"{n} vertices and up to {m} edges" for n, m in sizes)
    return (
        f"every step in all {sum(states):,} reachable states of all {len(states):,} networks with "
        f"{bounds}, the Vacancy Rule, and at most one spare place in each warehouse"
    )


def _explore(network: Network) -> int:
    """Compare the two in each state that the rules reach, and count those states."""
    start = Replay(network, list(map(str, network.vertices)), list(map(str, network.edges)))
    seen, waiting = {rules.initial(network)}, [start]
    while waiting:
        replay = waiting.pop()
        state = _state(replay)
        allowed = {
            _step(rule, state, after): after for rule, after in rules.successors(network, state)
        }
        accepted = dict(_accepted(replay))
        reached = {step: _state(after) for step, after in accepted.items()}
        demand(reached == allowed, f"the judge allows other steps in {state}", network)
        is_final = rules.is_final(state)
        demand(_is_accepted(replay.end) == is_final, f"the ends differ in {state}", network)
        may_give_up = _is_accepted(_copy(replay).take, Step("stuck"))
        is_stuck = not allowed and not is_final
        demand(may_give_up == is_stuck, f'they differ on "stuck" in {state}', network)
        for step, after in accepted.items():
            demand(_counts_are_right(after), f"{step} miscounts in {state}", network)
            if reached[step] not in seen:
                seen.add(reached[step])
                waiting.append(after)
    return len(seen)


def _step(rule: rules.Rule, before: rules.State, after: rules.State) -> Step:
    """How a trace writes a step of the spec."""
    match rule:
        case "search" if after.pointer is not None:
            return Step(rule, after.pointer)
        case "I":
            return Step(rule, after.path[-1])
        case "II":
            return Step(rule, before.path[-1])
        case "III":
            return Step(rule, after.path[0])
    return Step(rule)


def _accepted(replay: Replay) -> Iterator[tuple[Step, Replay]]:
    """Offer the judge every step that can be written. One that it refuses must change nothing."""
    network, trial = replay.network, _copy(replay)
    with_items: tuple[rules.Rule, ...] = ("I", "II", "III")
    for step in chain(
        (Step("search", vertex) for vertex in network.vertices),
        (Step(rule, edge) for rule in with_items for edge in network.edges),
        [Step("IV")],
    ):
        try:
            trial.take(step)
        except BreachError:
            demand(vars(trial) == vars(replay), f"{step} is refused, yet takes effect", network)
        else:
            yield step, trial
            trial = _copy(replay)


def _copy(replay: Replay) -> Replay:
    twin = copy(replay)
    for name in ("path", "moves", "free", "scanned", "unscanned"):
        setattr(twin, name, copy(getattr(replay, name)))
    return twin


def _state(replay: Replay) -> rules.State:
    network = replay.network
    place = (network.target[e] if e in replay.moves else network.source[e] for e in network.edges)
    unscanned = frozenset(edge for edge in network.edges if not replay.scanned[edge])
    return rules.State(tuple(place), unscanned, tuple(replay.path), replay.pointer)


def _counts_are_right(replay: Replay) -> bool:
    """The judge's two counts follow from the spec's state, so one visit to a state is enough."""
    network, state = replay.network, _state(replay)
    homes = [network.source[edge] for edge in state.unscanned]
    return all(
        replay.free[vertex] == free_space(network, state.place, vertex)
        and replay.unscanned[vertex] == homes.count(vertex)
        for vertex in network.vertices
    )


def _is_accepted(attempt: Callable[..., None], *arguments: Step) -> bool:
    try:
        attempt(*arguments)
    except BreachError:
        return False
    return True
