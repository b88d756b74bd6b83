"""`Progress`: carry out a plan, and start each move as soon as it is safe."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from ..answer import Answer, Move, Moves, as_answer
from ..audit import check
from ..data.columns import Numbers
from ..data.ids import normal, numbering
from ..data.text.quoting import counted, listing, quoted
from ..errors import InputError
from ..findings.mistakes import unknown
from ..instance import Instance, Record, as_instance, instance_of, model_of
from .dispatcher import Dispatcher

__all__ = ["Progress"]


class Progress:
    """One run of a plan. Ask it what may `start`, and tell it what finishes or fails.

    It takes what `check` takes, and raises `InputError` unless that is a plan that holds. Misuse
    raises `InputError` too, and changes nothing. Call it from one thread at a time.
    """

    def __init__(
        self,
        instance: Instance | Record,
        answer: Answer[Any] | Iterable[str | Move[Any] | Record] | Record,
    ) -> None:
        self._instance, answer = as_instance(instance), as_answer(answer)
        if not answer.feasible:
            raise InputError(f"there is no plan to carry out: the answer is {answer.verdict}")
        if not (audit := check(self._instance, answer)):
            raise InputError(f"this plan cannot be carried out: {audit.message}")
        cluster, (items, _, ends) = self._instance.cluster, Moves.of(answer.moves).columns
        self._edge_of = numbering(self._instance.item_ids)
        vertex_of = numbering(self._instance.warehouse_ids)
        edges = [self._edge_of[normal(item)] for item in items]
        places = [
            cluster.target[edge] if end is None else vertex_of[normal(end)]
            for edge, end in zip(edges, ends, strict=True)
        ]
        self._run = Dispatcher(cluster, edges, places)
        self._in_flight: dict[int, int] = {}  # the step of each edge
        self._finished = 0

    @property
    def done(self) -> bool:
        """Whether every move has finished, so that all items are delivered."""
        return self._finished == len(self._run.edges)

    def start(self) -> list[Move[Any]]:
        """Return every move that may start now, in the plan's order. They are now in flight."""
        run, items, names = self._run, self._instance.item_ids, self._instance.warehouse_ids
        steps = run.start()
        self._in_flight.update((run.edges[step], step) for step in steps)
        return [
            Move(items[run.edges[s]], names[run.sources[s]], names[run.places[s]]) for s in steps
        ]

    def finish(self, item_id: str) -> None:
        """Record that an item in flight has arrived, and holds no room where it was."""
        self._run.finish(self._landed(item_id, "finish"))
        self._finished += 1

    def fail(self, item_id: str) -> None:
        """Record that an item in flight is still where it was. `start` will offer it again."""
        self._run.fail(self._landed(item_id, "fail"))

    def remaining(self) -> Instance:
        """Return the instance that is left, to change and plan afresh. Nothing may be in flight.

        A parked item may still go back to where it began. `max_moves` is less the finished moves.
        """
        if self._in_flight:
            names = listing(quoted(self._instance.item_ids[edge]) for edge in self._in_flight)
            flying = counted(len(self._in_flight), "item")
            raise InputError(f"first finish or fail the {flying} in flight: {names}")
        cluster, place = self._instance.cluster, self._run.place
        via = tuple(
            via if here in (home, target) else via | {home}
            for via, here, home, target in zip(
                cluster.via, place, cluster.source, cluster.target, strict=True
            )
        )
        most = cluster.max_moves and cluster.max_moves - self._finished
        left = replace(cluster, source=Numbers.of(place), via=via, max_moves=most)
        model = replace(model_of(self._instance), cluster=left, detour=())
        return instance_of(model, self._instance.notes)

    def _landed(self, item_id: str, verb: str) -> int:
        """Take an item out of flight, and return its step."""
        if not isinstance(item_id, str):
            kind = type(item_id).__name__
            raise InputError(f"`{verb}` takes an item's id as text, like `move.item`, not {kind}")
        if (edge := self._edge_of.get(normal(item_id))) is None:
            raise InputError(unknown("item", item_id, self._instance.item_ids).message)
        if edge not in self._in_flight:
            here = quoted(self._instance.warehouse_ids[self._run.place[edge]])
            raise InputError(f"cannot {verb} {quoted(item_id)}: it is in {here}, not in flight")
        return self._in_flight.pop(edge)
