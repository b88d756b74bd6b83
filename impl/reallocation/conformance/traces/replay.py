"""The judge: follow a trace step by step, by the rules of `reallocation_spec.rules`.

Any vertex and any edge may be chosen. A step takes constant time, but for case (III), which takes
as long as the edges that it carries; by Theorem 2 those number at most m in all.
"""

from collections import deque
from collections.abc import Mapping, Sequence
from operator import indexOf
from typing import Literal, NamedTuple, NoReturn, get_args

from reallocation_spec.network import Network
from reallocation_spec.rules import Rule

from ...data.columns import free_space
from ...data.ids import normal, numbering
from ...data.text.quoting import near_match, quoted

StepKind = Rule | Literal["stuck"]
"""A rule, or the claim that none applies though the run is not over."""

_KINDS: tuple[StepKind, ...] = (*get_args(Rule), "stuck")


class Step(NamedTuple):
    """`subject` is the vertex of a search, the edge of (I), (II) or (III), and otherwise -1."""

    rule: StepKind
    subject: int = -1


class BreachError(Exception):
    """A step that the rules do not allow. `contract` names what it breaks."""

    def __init__(self, contract: str, message: str) -> None:
        super().__init__(contract, message)
        self.contract, self.message = contract, message


class Replay:
    """The state of a run on a network with unit sizes and no loops.

    `path` is P, and `pointer` is None between two searches. `unscanned` and `free` count edges and
    places for each vertex, and `moves` are the edges moved so far. `stuck` says that the step
    "stuck" has been taken.
    """

    def __init__(self, network: Network, warehouses: Sequence[str], items: Sequence[str]) -> None:
        self.network, self.warehouses, self.items = network, warehouses, items
        self.pointer: int | None = None
        self.path = deque[int]()
        self.moves: list[int] = []
        self.stuck = False
        self.free = free_space(network.capacity, network.source, 1)
        self.scanned = [False] * len(items)
        self.unscanned = [0] * len(warehouses)
        for vertex in network.source:
            self.unscanned[vertex] += 1
        self._numbers = {"warehouse": numbering(warehouses), "item": numbering(items)}

    def read(self, written: object) -> Step:
        """Put a step as JSON has it into numbers. Raises `BreachError`."""
        if not isinstance(written, Mapping) or (rule := written.get("rule")) not in _KINDS:
            message = (
                'a step is an object whose "rule" is "search", "I", "II", "III", "IV" or "stuck"'
            )
            raise BreachError("step_is_well_formed", message)
        if rule in ("IV", "stuck"):
            return Step(rule)
        key = "warehouse" if rule == "search" else "item"
        name, numbers = written.get(key), self._numbers[key]
        if not isinstance(name, str):
            message = f'a step of rule "{rule}" needs an id under "{key}"'
            raise BreachError("step_is_well_formed", message)
        if (number := numbers.get(normal(name))) is None:
            noun = "moving item" if key == "item" else key
            message = f"the instance has no {noun} {quoted(name)}{near_match(name, numbers)}"
            raise BreachError("step_is_well_formed", message)
        return Step(rule, number)

    def take(self, step: Step) -> None:
        """Judge the step and apply it, or raise `BreachError` and change nothing."""
        if self.stuck:
            raise BreachError("rule_applies", 'the trace goes on after "stuck"')
        match step.rule:
            case "search":
                self._judge_search(step.subject)
            case "I":
                self._judge_scan(step.subject)
            case "II":
                self._judge_move(step.subject)
            case "III":
                self._judge_turn(step.subject)
            case "IV":
                self._require("IV")
            case "stuck":
                self._judge_stuck()
        self.apply(step)

    def apply(self, step: Step) -> None:
        """Carry out a step without judging it. `explain` shows a forbidden step's harm this way."""
        source, target, path = self.network.source, self.network.target, self.path
        match step.rule, step.subject:
            case "search", vertex:
                self.pointer = vertex
            case "I", edge:
                self.scanned[edge] = True
                self.unscanned[source[edge]] -= 1
                path.append(edge)
                self.pointer = target[edge]
            case "II", edge:
                self.free[target[edge]] -= 1
                self.free[source[edge]] += 1
                self.moves.append(edge)
                if path and path[-1] == edge:
                    path.pop()
                elif edge in path:  # only in a forbidden step
                    path.remove(edge)
                self.pointer = source[edge]
            case "III", edge:
                path.rotate(1 + indexOf(reversed(path), edge))
                self.pointer = source[edge]
            case "IV", _:
                self.pointer = None
            case "stuck", _:
                self.stuck = True

    def end(self) -> None:
        """Raise `BreachError` unless the run is over, or has rightly said that it is stuck."""
        if not self.stuck and (rest := self._work_left()):
            raise BreachError("run_reaches_the_end", f"the trace stops too soon: {rest}")

    def _work_left(self) -> str | None:
        if self.pointer is not None:
            return self._situation()
        if not all(self.scanned):
            return f"{self._item(self.scanned.index(False))} was never scanned"
        return None

    def _judge_stuck(self) -> None:
        if self._rule() == "III":
            if (way_on := self._way_on()) is None:
                return
            first = self.path[-way_on]
            home = self.network.source[first]
            has = "an unscanned item" if self.unscanned[home] else "a free place"
            reason = (
                f'"III" applies: P can be turned to begin with {self._item(first)}, since '
                f"{self._warehouse(home)} has {has}"
            )
        else:
            reason = self._work_left() or "all items have moved"
        raise BreachError("run_reaches_the_end", f'the trace says "stuck", but {reason}')

    def _way_on(self) -> int | None:
        """Return how many edges case (III) carries to the front of P, or None if it is stuck."""
        for carried, edge in enumerate(reversed(self.path), start=1):
            home = self.network.source[edge]
            if self.unscanned[home] or self.free[home] >= 1:
                return carried
        return None

    def _judge_search(self, vertex: int) -> None:
        self._require("search")
        if not self.unscanned[vertex]:
            message = f"a search begins at {self._warehouse(vertex)}, which has no unscanned item"
            raise BreachError("search_begins_unfinished", message)

    def _judge_scan(self, edge: int) -> None:
        home = self.network.source[edge]
        if self.scanned[edge]:
            raise BreachError("each_edge_scanned_once", f"{self._item(edge)} is scanned again")
        if self.pointer is None:
            self._refuse("I")
        if home != self.pointer:
            raise BreachError(
                "each_edge_scanned_once",
                f"{self._item(edge)} is scanned from {self._warehouse(self.pointer)}, where the "
                f"pointer is, but it leaves {self._warehouse(home)}",
            )

    def _judge_move(self, edge: int) -> None:
        there = self.network.target[edge]
        # `moves` is searched at most once, since a move to a full warehouse is a breach either way.
        if self.free[there] < 1 and edge not in self.moves:
            message = f"moving {self._item(edge)} overflows {self._warehouse(there)}, which is full"
            raise BreachError("capacity_never_exceeded", message)
        self._require("II")
        if edge != self.path[-1]:
            message = f"{self._item(edge)} moves, but P ends with {self._item(self.path[-1])}"
            raise BreachError("every_move_is_legal", message)

    def _judge_turn(self, edge: int) -> None:
        source, target, path = self.network.source, self.network.target, self.path
        if not path:
            raise BreachError("case_three_yields_cycle", "P is turned, but it is empty")
        if source[path[0]] != target[path[-1]]:
            raise BreachError(
                "case_three_yields_cycle",
                f"P is turned, but it is no cycle: it begins at {self._warehouse(source[path[0]])} "
                f"and ends at {self._warehouse(target[path[-1]])}",
            )
        self._require("III")
        if (carried := self._way_on()) is None:
            message = "P is turned, but all its warehouses are finished and full: the run is stuck"
            raise BreachError("turn_stops_at_a_way_on", message)
        if edge != (first := path[-carried]):
            raise BreachError(
                "turn_stops_at_a_way_on",
                f"P is turned to begin with {self._item(edge)}, but it must begin with "
                f"{self._item(first)}, its last item to leave a warehouse that has an unscanned "
                "item or a free place",
            )

    def _require(self, rule: Rule) -> None:
        if rule != self._rule():
            self._refuse(rule)

    def _rule(self) -> Rule:
        """Return the only rule that may apply now. If that is "III", the run may be stuck."""
        if self.pointer is None:
            return "search"
        if self.unscanned[self.pointer]:
            return "I"
        if not self.path:
            return "IV"
        return "II" if self.free[self.pointer] >= 1 else "III"

    def _refuse(self, rule: Rule) -> NoReturn:
        raise BreachError("rule_applies", f'rule "{rule}" does not apply: {self._situation()}')

    def _situation(self) -> str:
        if self.pointer is None:
            return "no search is under way"
        rule = self._rule()
        if rule == "III" and self._way_on() is None:
            return 'every warehouse on P is finished and full, so "stuck" is next'
        state = {
            "I": "which an unscanned item leaves",
            "II": "which is finished and has a free place",
            "III": "which is finished and full",
            "IV": "which is finished, and P is empty",
        }[rule]
        return f'the pointer is at {self._warehouse(self.pointer)}, {state}, so "{rule}" is next'

    def _item(self, edge: int) -> str:
        return quoted(self.items[edge])

    def _warehouse(self, vertex: int) -> str:
        return quoted(self.warehouses[vertex])
