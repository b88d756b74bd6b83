"""The value of one of the executor's terms in a concrete state, worked out without a solver."""

import operator
import re
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import Any

from reallocation_core.ghost import Run
from reallocation_spec.network import Network

from .trusted.words import SUMMANDS

State = Mapping[str, Any]
"""For each symbol, a number or a sequence of them; for `via`, a sequence of sets."""

_OPERATORS: dict[str, Callable[..., int]] = {
    "+": operator.add,
    "-": lambda first, second=None: -first if second is None else first - second,
    "*": operator.mul,
    "=": operator.eq,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "not": operator.not_,
}


def network_state(network: Network) -> dict[str, Any]:
    sizes = {"n": network.vertex_count, "m": len(network.source)}
    return sizes | {"top": max(network.capacity, default=0), **vars(network)}


def run_state(run: Run) -> State:
    state = network_state(run.network)
    for prefix, owner in (("kernel", run.kernel), ("run", run)):
        for name, value in vars(owner).items():
            state[f"{prefix}.{name}"] = tuple(value) if isinstance(value, Sequence) else value
    return state


def evaluate(text: str, state: State) -> int:
    return _value(_parse(text), state)


@cache
def _parse(text: str) -> Any:
    stack: list[list[Any]] = [[]]
    for token in re.findall(r"[()]|[^\s()]+", text):
        if token == "(":
            stack.append([])
        elif token == ")":
            stack[-2].append(stack.pop())
        else:
            literal = {"true": True, "false": False}.get(token, token)
            stack[-1].append(int(token) if token.isdigit() else literal)
    return stack[0][0]


def _value(tree: Any, state: State) -> int:
    match tree:
        case int():
            return tree
        case str():
            return int(state[tree])
        case ["and", *parts]:
            return all(_value(part, state) for part in parts)
        case ["or", *parts]:
            return any(_value(part, state) for part in parts)
        case ["ite", condition, yes, no]:
            return _value(yes if _value(condition, state) else no, state)
        case ["forall", [[name, _]], ["=>", ["and", [_, start, _], [_, _, stop]], body]]:
            domain = range(_value(start, state), _value(stop, state))
            return all(_value(body, {**state, name: x}) for x in domain)
    return _apply(tree[0], [_value(part, state) for part in tree[1:]], state)


def _apply(name: str, arguments: list[int], state: State) -> int:
    if name in _OPERATORS:
        return _OPERATORS[name](*arguments)
    if name in SUMMANDS:
        key, stop = arguments
        members = ({**state, "?key": key, "?member": member} for member in range(stop))
        return sum(evaluate(SUMMANDS[name], member) for member in members)
    cells, index = state[name], arguments[0]
    if index not in range(len(cells)):
        return 0  # the solvers may take any value here
    return int(arguments[1] in cells[index] if name == "via" else cells[index])
