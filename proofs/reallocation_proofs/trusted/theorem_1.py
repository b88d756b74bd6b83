"""What is proved of every plan, for any sizes and `via` sets, by induction over its Moves."""

from collections.abc import Callable, Iterator
from copy import copy
from functools import partial
from typing import Any, NamedTuple

from reallocation_spec.certificates import is_deadlock
from reallocation_spec.network import (
    ANYWHERE,
    Network,
    all_delivered,
    can_move,
    is_instance,
    move,
    vacancy_rule,
)
from reallocation_spec.theorems import is_full, is_sealed

from .executor import unknown
from .inference import Argument
from .networks import SIZES, SPEC, any_array, any_network
from .words import Range, as_logic, exists, forall, formula, tally

NECESSARY = "theorem_1_necessary"


class World(NamedTuple):
    """Any network; a Move of `edge` to `there` from `place`; any sets, each given by an array."""

    network: Network
    place: Any
    after: Any
    edge: Any
    there: Any
    moves: Any
    listed: Callable[[int], bool]
    inside: Callable[[int], bool]
    group: Any
    groups: Any


Keeps = Callable[[str, World, Any, Any], bool]
"""For a theorem, what stays true of a placement and the number of Moves made. Not trusted."""

Lemmas = Callable[[World, Argument], str]
"""Adds lemmas to an argument, and says which facts to use. Not trusted."""


def _any_world() -> World:
    network, edge, there = any_network(), unknown("edge"), unknown("there")
    place = any_array("place", unknown("m"), writable=True)
    move(after := copy(place), edge, there)  # type: ignore[arg-type]
    listed, inside, group = (any_array(name, 0) for name in ("listed", "inside", "group"))
    sets = (lambda e: bool(listed[e])), (lambda v: bool(inside[v]))
    return World(network, place, after, edge, there, unknown("moves"), *sets, group, unknown("g"))


def theorem_1_arguments(keeps: Keeps, lemmas: Lemmas) -> list[Argument]:
    with as_logic(*SPEC):
        w, arguments = _any_world(), []
        for case, claim, premise, goal in _statements(w, keeps):
            given = {"instance": formula(lambda: is_instance(w.network)), "given": formula(premise)}
            arguments.append(argument := Argument(case, {"path": SIZES, **given}))
            argument.show("conclusion", formula(goal), lemmas(w, argument), claim)
    return arguments


Fact = Callable[[], bool]
Statement = tuple[str, str, Fact, Fact]
"""A case, its claim, its premise and its goal."""


def _statements(w: World, keeps: Keeps) -> Iterator[Statement]:
    network, edges, source, target = w.network, w.network.edges, w.network.source, w.network.target
    # `keeps` must not see what the induction varies, except through its own arguments.
    fixed = w._replace(place=None, after=None, edge=None, there=None, moves=None)

    def every_plan(name: str, given: Fact, ends: Fact) -> Iterator[Statement]:
        """Where `given` holds, any Moves that deliver every item make `ends` true."""

        def so_far() -> bool:
            return given() and keeps(name, fixed, w.place, w.moves)

        def moves_on() -> bool:
            return so_far() and can_move(network, w.place, w.edge, w.there)

        def concludes() -> bool:
            return not all_delivered(network, w.place) or ends()

        yield f"{name}, start", NECESSARY, given, lambda: keeps(name, fixed, source, 0)
        yield f"{name}, Move", NECESSARY, moves_on, lambda: keeps(name, fixed, w.after, w.moves + 1)
        yield f"{name}, end", NECESSARY, so_far, concludes

    def moving(e: int) -> bool:
        return source[e] != target[e]

    def has_member(group: int) -> bool:
        return exists(edges, lambda e: w.group[e] == group and moving(e))

    def groups_are_deadlocks() -> bool:
        """Less than the certificate gives: only the group of the edge in hand need be blocked."""
        mine, groups = w.group[w.edge], Range(w.groups)
        if mine in groups and not is_deadlock(network, lambda e: w.group[e] == mine, direct=True):
            return False
        return w.groups >= 0 and forall(groups, has_member)

    def sealed_without_via() -> bool:
        places = Range(ANYWHERE, network.vertex_count)
        direct = forall(edges, lambda e: forall(places, lambda v: v not in network.via[e]))
        return direct and is_sealed(network, w.inside)

    def full_sink() -> bool:
        return (
            vacancy_rule(network)
            and is_full(network, w.inside)
            and forall(edges, lambda e: not w.inside(source[e]) or w.inside(target[e]))
            and exists(edges, lambda e: moving(e) and w.inside(target[e]))
        )

    needed = tally(edges, lambda _: 0, lambda e: 1 if moving(e) else 0)[0] + w.groups
    deadlock = partial(is_deadlock, network, direct=False)
    within = partial(deadlock, lambda e: w.inside(source[e]) and moving(e))
    yield from every_plan("overfull_target", lambda: True, lambda: vacancy_rule(network))
    yield from every_plan("deadlock", partial(deadlock, w.listed), lambda: False)
    yield from every_plan("too_few_moves", groups_are_deadlocks, lambda: bool(w.moves >= needed))
    yield "sealed", NECESSARY, sealed_without_via, within
    yield "full sink", "full_sink_is_sealed", full_sink, lambda: is_sealed(network, w.inside)
