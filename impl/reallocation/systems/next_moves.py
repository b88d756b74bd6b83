"""What may start now: plan from where the moves in flight end, and apply the rule of `Progress`.

Nothing is kept from one call to the next, so a failure or a stranger's change needs no other care.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from reallocation_core.checker.returns import check_with_returns

from ..answer import Answer
from ..data.amounts import UNLIMITED, Number, product
from ..data.columns import Numbers, rows_of
from ..errors import ContractError
from ..instance import Instance, instance_of, model_of
from ..progress.dispatcher import Dispatcher
from . import System
from .batches import fault_of
from .origin import Origin, Round, Step
from .pairings import paired_as, plan_any_pairing
from .survey import Survey, surveyed_instance, surveyed_origin

_UNLISTED = ("other data@", "other partitions@")
_SAVE_AGAIN = (
    "If a move has just ended or failed, save the state again in a minute: "
    "a host's own totals may still count it."
)


class Next(NamedTuple):
    """With "start" go the `moves` and their `script`. With a "no" goes the planner's `refusal`.

    `rearranged` are the partitions of a last "start" that moves nothing between hosts.
    """

    status: str
    moves: Round = ()
    script: str = ""
    rearranged: Sequence[str] = ()
    refusal: tuple[Instance, Answer] | None = None


def next_moves(
    system: System,
    survey: Survey,
    fill: Number,
    limits: Mapping[str, int | None],
    time_limit: float,
) -> Next:
    """Decide what to do now. `fill` is the share of each capacity that may be used."""
    if survey.is_unclear:
        return Next("wait")
    survey.capacities = {
        host: {r: most if most == UNLIMITED else product(most, fill) for r, most in each.items()}
        for host, each in survey.capacities.items()
    }
    now = surveyed_instance(survey).with_parallel(**limits)
    origin, landed = surveyed_origin(survey, system.NAME), _landed(now, survey.flights, fill)
    pairing, answer = plan_any_pairing(landed, origin, time_limit)
    for note in answer.notes:
        survey.note(note)
    if not answer.feasible:
        if _may_lag(survey):
            answer = replace(answer, suggestions=(_SAVE_AGAIN, *answer.suggestions))
        return Next("wait") if survey.awaited else Next(answer.verdict, refusal=(landed, answer))
    if not answer.moves and not survey.awaited:
        last = "".join(system.scripts(origin, [[]]))
        return Next("start", (), last, list(map(str, origin.groups))) if last else Next("done")
    planned = [Step(move.item, move.source, move.target) for move in answer.moves]
    if not (moves := _allowed(paired_as(now, pairing), origin, survey, planned)):
        return Next("wait")
    starting = set(moves)
    origin.later = [step for step in planned if step not in starting]
    origin.groups = [group for group in origin.groups if group.items]  # the rest come last
    return Next("start", moves, "".join(system.scripts(origin, [moves])))


def _may_lag(survey: Survey) -> bool:
    """Return whether some target holds more than its listed items explain."""
    targets = {step.target for step in survey.listed}
    rest = (step for step, _ in survey.items if step.item.startswith(_UNLISTED))
    return any(step.source in targets for step in rest)


def _landed(now: Instance, flights: Round, fill: Number) -> Instance:
    """Give the instance as it is once the moves in flight have ended."""
    model, source = model_of(now), list(now.cluster.source)
    for edge, vertex in zip(*_numbered(now, flights), strict=True):
        source[edge] = vertex
    cluster = replace(model.cluster, source=Numbers.of(source))
    is_lenient = model.allow_overfull or bool(flights)
    return instance_of(replace(model, cluster=cluster, fill=fill, allow_overfull=is_lenient))


def _allowed(now: Instance, origin: Origin, survey: Survey, planned: Round) -> Round:
    """Pick the planned moves that may start, and check them as part of a whole plan.

    Its first round is they and the moves in flight. Those are beyond our say, and may break a
    capacity or a limit by themselves. Then nothing may start.
    """
    steps, flying = [*survey.flights, *planned], range(len(survey.flights))
    edges, places = _numbered(now, steps)
    via = list(now.cluster.via)
    run = Dispatcher(now.cluster, edges, places)
    for step in flying:
        run.launch(step)
        via[edges[step]] = frozenset([places[step]])  # it may be no target of ours
    starting = run.start({s for s, step in enumerate(steps) if step.item in survey.withheld})
    first = {*flying, *starting}
    rounds = [[steps[s] for s in sorted(first)]]
    rounds += [[step] for s, step in enumerate(steps) if s not in first]
    numbers = [number for number, each in enumerate(rounds) for _ in each]
    whole = _numbered(now, [step for each in rounds for step in each])
    fault = check_with_returns(replace(now.cluster, via=via), *whole, numbers, [None] * len(steps))
    if (problem := fault or fault_of(origin, rounds)) and not survey.awaited:
        raise ContractError("what may start is the first round of a plan", 0, str(problem))
    return [] if problem else [steps[s] for s in starting]


def _numbered(instance: Instance, steps: Round) -> tuple[Numbers, Numbers]:
    """Give the edge of each move, and the vertex that it goes to."""
    edges = rows_of([step.item for step in steps], instance.item_ids)
    return edges, rows_of([step.target for step in steps], instance.warehouse_ids)
