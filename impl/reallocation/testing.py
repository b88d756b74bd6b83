"""Test your own move orderer from pytest.

    @given(instances())
    def test_my_orderer(instance):
        assert_conforms(instance, my_orderer(instance))

The strategies need the extra `conform`, and take the same options. Sizes run from 1 to `max_size`.
With `evacuation`, some items may park. With `staying`, some have the same source and target.
`resources`, `amounts`, `apart`, `overfull` and `parallel` are as the flags of `realloc conform`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, TypedDict, Unpack

from .answer import Answer, Move, as_answer
from .conformance import generate
from .conformance.generate import Pick, Shape
from .conformance.judge import Failure, judge, with_its_trace
from .conformance.report import rows
from .conformance.sketch import Sketch
from .errors import MissingExtraError
from .instance import Instance, Record, as_instance
from .planner import plan

if TYPE_CHECKING:
    from hypothesis.strategies import DrawFn, SearchStrategy

__all__ = [
    "assert_conforms",
    "feasible_instances",
    "infeasible_instances",
    "instances",
    "tight_instances",
]


class _Kinds(TypedDict, total=False):
    resources: bool
    amounts: bool
    apart: bool
    overfull: bool
    parallel: bool


def assert_conforms(
    instance: Instance | Record,
    answer: Answer | Iterable[str | Move | Record] | None,
    *,
    trace: Iterable[Record] | None = None,
    allow_unknown: bool = False,
) -> None:
    """Raise `AssertionError` unless the answer is right, by the rules of `realloc conform`.

    In place of an `Answer`, give None for infeasible, or the moves in order: as item ids, `Move`s,
    dicts or a data frame. A `trace`, whose steps are dicts as in JSON, is judged too.
    """
    __tracebackhide__ = True  # pytest then points at the caller's line
    instance, given = as_instance(instance), _as_answer(answer)
    reply = given if trace is None else with_its_trace(instance, given, list(trace))
    judgement = judge(instance, reply, allow_unknown=allow_unknown)
    if isinstance(judgement, Failure):
        raise AssertionError("\n".join([judgement.message, *judgement.evidence, *rows(instance)]))


def instances(
    *,
    max_warehouses: int = 6,
    max_items: int = 12,
    max_size: int = 1,
    evacuation: bool = False,
    staying: bool = True,
    **kinds: Unpack[_Kinds],
) -> SearchStrategy[Instance]:
    """Valid instances of every kind, some with `max_moves`."""
    shape = Shape(max_warehouses, max_items, max_size, evacuation, staying, **kinds)
    return _drawn(
        shape,
        generate.arbitrary,
        generate.tight,
        generate.feasible,
        generate.separate,
        generate.busy,
    )


def feasible_instances(
    *,
    max_warehouses: int = 6,
    max_items: int = 12,
    max_size: int = 1,
    evacuation: bool = False,
    staying: bool = True,
    **kinds: Unpack[_Kinds],
) -> SearchStrategy[Instance]:
    """Instances built around a plan, with no more room than it needs; some with `max_moves`."""
    shape = Shape(max_warehouses, max_items, max_size, evacuation, staying, **kinds)
    return _drawn(shape, generate.feasible, generate.separate, generate.busy)


def infeasible_instances(
    *,
    max_warehouses: int = 6,
    max_items: int = 12,
    max_size: int = 1,
    evacuation: bool = False,
    staying: bool = True,
    **kinds: Unpack[_Kinds],
) -> SearchStrategy[Instance]:
    """Instances with an overfull target, a deadlock or too low a `max_moves`, as `plan` finds."""
    shape = Shape(max_warehouses, max_items, max_size, evacuation, staying, min_items=1, **kinds)
    candidates = _drawn(shape, generate.arbitrary, generate.tight)
    return candidates.filter(lambda instance: plan(instance).verdict == "infeasible")


def tight_instances(
    *,
    max_warehouses: int = 6,
    max_items: int = 12,
    max_size: int = 1,
    evacuation: bool = False,
    staying: bool = True,
    **kinds: Unpack[_Kinds],
) -> SearchStrategy[Instance]:
    """Instances with just room for the start and the end, and at most one free place more.

    They may be feasible or not, and have no `max_moves`.
    """
    shape = Shape(max_warehouses, max_items, max_size, evacuation, staying, **kinds)
    return _drawn(shape, generate.tight)


def _as_answer(answer: object) -> Answer:
    if answer is None:
        return Answer("infeasible")
    if isinstance(answer, Answer) or hasattr(answer, "columns"):
        return as_answer(answer)
    # Text and mappings can be iterated, but their letters or keys are not what was meant.
    if isinstance(answer, Iterable) and not isinstance(answer, str | bytes | Mapping):
        steps = list(answer)
        if all(isinstance(step, str | Move | Mapping) for step in steps):
            return as_answer(steps)
    raise TypeError("give an Answer, item ids or moves in order, or None; loads_answer reads JSON")


def _drawn(shape: Shape, *builders: Callable[[Pick, Shape], Sketch]) -> SearchStrategy[Instance]:
    try:
        from hypothesis import strategies
    except ImportError as error:
        raise MissingExtraError("drawing instances with hypothesis", "conform") from error

    @strategies.composite
    def instance(draw: DrawFn) -> Instance:
        def pick(low: int, high: int) -> int:
            return draw(strategies.integers(low, high))

        return builders[pick(0, len(builders) - 1)](pick, shape).instance()

    return instance()
