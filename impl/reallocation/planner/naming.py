"""Numbers become ids."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from ..answer import Answer, Certificate, Moves, Partial, Planned
from ..data.certificates import renamed
from ..data.columns import Numbers, Picked, pick, pick_numbers
from ..data.phrases import Wording
from ..instance import Instance, model_of
from .guarantee import guarantee
from .methods.job import Job
from .methods.outcome import Refutation, Steps, Undecided
from .methods.solution import Solution
from .remarks import notes
from .suggestions import suggestion


def named(instance: Instance, solution: Solution, job: Job) -> Planned:
    outcome, result = solution.outcome, solution.outcome.result
    words = Wording(model_of(instance))
    answer: Planned
    if isinstance(result, Steps):
        answer = Answer("feasible", _moves(instance, result, parks=outcome.parkings > 0))
    elif isinstance(result, Undecided):
        answer = Answer("unknown", reason=result.reason)
    else:
        answer = Answer("infeasible", certificate=_certificate(instance, result))
    if solution.partial is not None:
        moves = _moves(instance, solution.partial, parks=True)
        answer = replace(answer, partial=Partial(pick(instance.item_ids, solution.left), moves))
    return replace(
        answer,
        method=outcome.method,
        guarantee=guarantee(solution, job, words.no_plan()),
        suggestions=tuple(filter(None, (suggestion(words, each) for each in solution.remedies))),
        notes=tuple(notes(instance, outcome)),
        read_as=instance.read_as,
        fewest_rounds=outcome.fewest_rounds,
        shortest=None if outcome.shortest is None else _certificate(instance, outcome.shortest),
    )


def _certificate(instance: Instance, refutation: Refutation) -> Certificate:
    return renamed(refutation, instance.item_ids.__getitem__, instance.warehouse_ids.__getitem__)


def _moves(instance: Instance, steps: Steps, *, parks: bool) -> Moves:
    source, names = model_of(instance).cluster.source, instance.warehouse_ids
    edges, places = Numbers.of(steps.edges), Numbers.of(steps.places)
    origins = Numbers.of(_origins(source, steps)) if parks else pick_numbers(source, edges)
    items = Picked(instance.item_ids, edges)
    return Moves(items, Picked(names, origins), Picked(names, places), steps.rounds)


def _origins(source: Iterable[int], steps: Steps) -> Iterator[int]:
    place = list(source)
    for edge, there in steps:
        yield place[edge]
        place[edge] = there
