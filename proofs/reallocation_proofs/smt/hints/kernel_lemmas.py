"""The lemmas about a run, and which facts each goal needs. The solvers check all of it."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any, NamedTuple

from reallocation_core import contracts, ghost, invariant
from reallocation_core.ghost import ON_PATH, UNSCANNED, Run, Step
from reallocation_core.invariant import is_finished, path_degree, with_status
from reallocation_core.kernel import DONE, MOVE, ROTATE, SCAN, STUCK
from reallocation_spec.network import load

from ..trusted.inference import Argument
from ..trusted.transitions import Guide, Transition, as_ghost
from ..trusted.words import Range, as_logic, forall, formula, tally

CLAIM_OF_CONTRACT: dict[object, str] = {
    contracts.capacity_never_exceeded: "capacity_never_exceeded",
    contracts.every_move_is_legal: "capacity_never_exceeded",
    contracts.each_edge_scanned_once: "each_edge_scanned_once",
    contracts.case_three_yields_cycle: "case_three_yields_cycle",
    contracts.measure_falls: "at_most_3m_steps",
    contracts.stuck_only_after_a_whole_turn: "theorem_1_sufficient",
    contracts.every_item_delivered: "plan_is_complete",
}
"""The run-time contracts are proved too, each as part of a claim."""

_ALWAYS = "ranges ends edge"

_USES = {
    "indices in range": "room counted emitted on_path placed statuses unscanned_left",
    "waiting": "waiting",
    "cursor": "cursor",
    "links": "links cursor scanned waiting",
    "scanned": "scanned links cursor waiting",
    "counted": "counted statuses unscanned_left",
    "room": "room counted unscanned_left statuses",
    "on_path": "on_path",
    "trail": "trail cycle",
    "balance": "balance entering leaving cycle trail",
    "placed": "placed",
    "capacity": "capacity loads placed one_more units vacancy",
    "emitted": "emitted",
    "budget": "budget",
    "swept": "swept cursor waiting on_path",
    "hole": "hole capacity waiting",
    "rotated": "rotated capacity waiting",
    "delivered": "delivered waiting on_path",
    "small": "small room counted emitted cursor capacity loads one_more units placed few_held "
    "statuses unscanned_left",
    "no overflow": "capacity loads placed units vacancy",
    "no other Move": "emitted",
    "order grows by it": "emitted",
    "order stays": "emitted",
    "few steps": "budget counted unscanned_left statuses",
    "contract capacity_never_exceeded": "capacity placed",
    "contract case_three_yields_cycle": "cycle",
    "contract measure_falls": "counted unscanned_left statuses",
    "contract every_item_delivered": "counted emitted none_unscanned",
    "legal Move": "capacity placed units emitted",
    "P is a cycle": "trail on_path cycle room counted",
    "all delivered": "placed on_path counted all_scanned",
    "order has m Moves": "counted emitted none_unscanned",
    "P lists it": "on_path",
    "sealed": "tight vacancy members_in members_out closed_in closed_out even",
    "deadlock": "tight members_in pinned units",
}


@contextmanager
def guide() -> Iterator[Guide]:
    """Meanwhile, the ghost, the invariant and the contracts are read as logic."""
    with as_logic(ghost, invariant, contracts):
        yield Guide(Run, invariant.INVARIANT, hints)


class _Call(NamedTuple):
    """A transition, as the ghost sees it."""

    method: str
    before: Run
    after: Run
    step: Step | None


def hints(transition: Transition, argument: Argument) -> Callable[[str], str]:
    before, after = as_ghost(transition.before, Run), as_ghost(transition.after, Run)
    t = _Call(transition.method, before, after, transition.report)
    _split_precondition(t.before, argument)
    case = transition.case
    if t.method == "init":
        _nothing_counted_yet(t.after, argument)
    elif t.method == "link":
        held: Any = load(t.before.network, t.before.place)
        argument.unfold("one_more", held[0], t.before.linked)
        argument.have(
            "edge",
            lambda: t.before.place[t.before.linked] == t.before.network.source[t.before.linked],
            "placed waiting ranges",
        )
    elif t.step and case in (SCAN, MOVE, ROTATE):
        _edge_taken(t, t.step.edge, argument)
    if t.step and case in (SCAN, MOVE):
        _one_status_changes(t, t.step.edge, argument)
    if t.method == "link" or case == MOVE:
        _few_held(t.after, argument)
    if case in (ROTATE, STUCK):
        _cycle(t.before, argument)
    if case == STUCK:
        _sealed(t.before, argument)
    if case == DONE:
        _all_scanned(t.before, argument)
    if t.step:
        for contract in contracts.CONTRACTS:
            name = f"contract {contract.__name__}"
            goal = formula(partial(contract, t.after, t.step))
            argument.show(name, goal, _using(name), CLAIM_OF_CONTRACT[contract])
    return _using


def _using(goal: str) -> str:
    return f"{_ALWAYS} {_USES.get(goal.removeprefix('invariant '), '')}"


def _edges(run: Run) -> int:
    return run.network.edges.stop


def _split_precondition(run: Run, argument: Argument) -> None:
    network = run.network
    source, target, vertices = network.source, network.target, network.vertices
    first, last = load(network, source), load(network, target)

    def joins(e: int) -> bool:
        return source[e] in vertices and target[e] in vertices and source[e] != target[e]

    def fits(v: int) -> bool:
        return first[v] <= network.capacity[v] and last[v] <= network.capacity[v]

    argument.have("ends", lambda: forall(network.edges, joins), "precondition")
    argument.have(
        "units", lambda: forall(network.edges, lambda e: network.size[e] == 1), "precondition"
    )
    argument.have("vacancy", lambda: forall(vertices, fits), "precondition")


def _nothing_counted_yet(run: Run, argument: Argument) -> None:
    network, m = run.network, _edges(run)
    statuses: Any = with_status(run)
    held: Any = load(network, run.place)
    argument.induct("statuses", m, lambda k: statuses.below(k, UNSCANNED) == k)
    argument.unfold("one_more", held[0], 0)

    def none(name: str, degree: Any) -> None:
        argument.induct(
            name, m, lambda k: forall(network.vertices, lambda v: degree.below(k, v) == 0)
        )

    none("entering", path_degree(run, network.target))
    none("leaving", path_degree(run, network.source))


def _edge_taken(t: _Call, edge: int, argument: Argument) -> None:
    run, network, k = t.before, t.before.network, t.before.kernel

    def scans() -> bool:
        return (
            edge == k.first[k.pointer]
            and run.status[edge] == UNSCANNED
            and network.source[edge] == k.pointer
        )

    def takes_the_last() -> bool:
        return (
            edge == k.path[k.hi - 1]
            and run.status[edge] == ON_PATH
            and network.target[edge] == k.pointer
            and run.position[edge] == k.hi - 1
        )

    taken = scans if t.step and t.step.case == SCAN else takes_the_last
    argument.have(
        "edge",
        lambda: edge in network.edges and taken(),
        "ranges cursor scanned on_path trail emitted",
    )


def _one_status_changes(t: _Call, edge: int, argument: Argument) -> None:
    """A sum changes by what the one changed member adds to it."""
    network, m = t.before.network, _edges(t.before)

    def changes(name: str, keys: Any, total: Callable[[Run], Any]) -> None:
        old, new = total(t.before), total(t.after)

        def holds(k: int, key: int) -> bool:
            change = new.summand(key, edge) - old.summand(key, edge) if edge < k else 0
            return bool(new.below(k, key) == old.below(k, key) + change)

        argument.induct(name, m, lambda k: forall(keys, lambda key: holds(k, key)), "edge")

    changes("statuses", Range(UNSCANNED + 1), with_status)
    changes("entering", network.vertices, lambda run: path_degree(run, network.target))
    changes("leaving", network.vertices, lambda run: path_degree(run, network.source))
    changes("loads", network.vertices, lambda run: load(network, run.place))
    statuses: Any = with_status(t.after)
    argument.induct("unscanned_left", m, lambda k: statuses.below(k, UNSCANNED) >= 0)


def _few_held(run: Run, argument: Argument) -> None:
    held: Any = load(run.network, run.place)
    argument.induct(
        "few_held",
        run.linked,
        lambda k: forall(run.network.vertices, lambda v: 0 <= held.below(k, v) <= k),
        "ranges units",
    )


def _cycle(run: Run, argument: Argument) -> None:
    """By the Vacancy Rule, P leaves a finished, full vertex at least as often as it enters."""
    here = run.kernel.pointer
    now, finally_, enters, leaves = _sums(run)
    argument.induct(
        "surplus",
        _edges(run),
        lambda k: (
            enters.below(k, here) - leaves.below(k, here)
            <= finally_.below(k, here) - now.below(k, here)
        ),
        "ranges placed scanned counted units",
    )
    argument.have("cycle", lambda: run.start() == here, "ranges surplus balance capacity vacancy")


def _sums(run: Run) -> tuple[Any, ...]:
    network = run.network
    loads = load(network, run.place), load(network, network.target)
    return *loads, path_degree(run, network.target), path_degree(run, network.source)


def _sealed(run: Run, argument: Argument) -> None:
    """When stuck, the edges of P alone fill every vertex that P visits."""
    network, kernel, m = run.network, run.kernel, _edges(run)
    now, _, enters, leaves = _sums(run)

    def for_vertices(name: str, holds: Callable[[int, int], object], using: str) -> None:
        argument.induct(name, m, lambda k: forall(network.vertices, lambda v: holds(k, v)), using)

    def is_spent(v: int) -> bool:
        return is_finished(run, v) and kernel.free[v] == 0

    argument.have("not_moved", lambda: not run.moved, "ranges hole")
    argument.have(
        "spent",
        lambda: forall(
            network.edges, lambda e: run.status[e] != ON_PATH or is_spent(network.target[e])
        ),
        "ranges not_moved rotated on_path",
    )
    argument.have(
        "even", lambda: forall(network.vertices, lambda v: enters[v] == leaves[v]), "balance cycle"
    )
    for_vertices("entered", lambda k, v: enters.below(k, v) <= 0 or is_spent(v), "spent")
    for_vertices(
        "left", lambda k, v: leaves.below(k, v) <= 0 or run.received[v] == 0, "delivered not_moved"
    )
    for_vertices(
        "untouched",
        lambda k, v: (
            not is_finished(run, v) or run.received[v] != 0 or now.below(k, v) == leaves.below(k, v)
        ),
        "ranges placed scanned counted delivered units",
    )
    argument.have(
        "tight",
        lambda: forall(
            network.vertices,
            lambda v: enters[v] <= 0 or enters[v] == leaves[v] == network.capacity[v],
        ),
        "ranges even entered left untouched capacity",
    )
    _path_within_all_edges(run, "in", network.target, argument)
    _path_within_all_edges(run, "out", network.source, argument)
    pinned = tally(
        network.edges,
        lambda e: network.source[e],
        lambda e: (
            network.size[e]
            if run.status[e] == ON_PATH or network.source[e] == network.target[e]
            else 0
        ),
    )
    for_vertices("pinned", lambda k, v: pinned.below(k, v) == leaves.below(k, v), "ends units")
    argument.have(
        "edge",
        lambda: (
            kernel.path[kernel.lo] in network.edges
            and run.status[kernel.path[kernel.lo]] == ON_PATH
        ),
        "ranges on_path",
    )


def _path_within_all_edges(run: Run, side: str, end: Sequence[int], argument: Argument) -> None:
    """An edge of P makes P's degree positive; any other makes it less than the whole degree."""
    vertices, status = run.network.vertices, run.status
    part: Any = path_degree(run, end)
    whole: Any = load(run.network, end)

    def members(k: int) -> bool:
        return forall(vertices, lambda v: part.below(k, v) >= 0) and forall(
            Range(k), lambda e: status[e] != ON_PATH or part.below(k, end[e]) > 0
        )

    def others(k: int) -> bool:
        return forall(vertices, lambda v: part.below(k, v) <= whole.below(k, v)) and forall(
            Range(k),
            lambda e: status[e] == ON_PATH or part.below(k, end[e]) < whole.below(k, end[e]),
        )

    argument.induct(f"members_{side}", _edges(run), members, "ends")
    argument.induct(f"closed_{side}", _edges(run), others, "ends units")


def _all_scanned(run: Run, argument: Argument) -> None:
    statuses: Any = with_status(run)
    argument.have(
        "all_scanned",
        lambda: forall(run.network.edges, lambda e: run.status[e] != UNSCANNED),
        "ranges ends swept scanned",
    )
    argument.induct(
        "none_unscanned", _edges(run), lambda k: statuses.below(k, UNSCANNED) == 0, "all_scanned"
    )
