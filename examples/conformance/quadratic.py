"""The O(m²) method that Miwa and Ito improve on, corrected. Unit sizes and direct moves.

Find a minimal strong component, move an item into one of its free places, and begin again.
The correction: if the component has two or more warehouses, the item must come from inside it.

    realloc conform -- python quadratic.py
"""

import json
import sys
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any


def order_moves(
    capacity: Sequence[int], source: Sequence[int], target: Sequence[int]
) -> list[int] | None:
    """The items that move, in a safe order, or None. Items and warehouses are numbered from 0."""
    free = list(capacity)
    for home in source:
        free[home] -= 1
    waiting = [item for item in range(len(source)) if source[item] != target[item]]
    order = []
    while waiting:
        component = minimal_component([(source[item], target[item]) for item in waiting])
        for item in waiting:
            inside = len(component) == 1 or source[item] in component
            if inside and target[item] in component and free[target[item]] > 0:
                break
        else:
            return None
        free[source[item]] += 1
        free[target[item]] -= 1
        waiting.remove(item)
        order.append(item)
    return order


def minimal_component(edges: Sequence[tuple[int, int]]) -> set[int]:
    """A strong component that no edge leaves, in O(m) time."""
    forward: defaultdict[int, list[int]] = defaultdict(list)
    backward: defaultdict[int, list[int]] = defaultdict(list)
    for here, there in edges:
        forward[here].append(there)
        backward[there].append(here)
    # The last vertex to start a backward search reaches no earlier search's vertices,
    # so everything that it reaches also reaches it.
    seen: set[int] = set()
    for _, vertex in edges:
        if vertex not in seen:
            last = vertex
            flood(vertex, backward, seen)
    return flood(last, forward, set())


def flood(start: int, steps: Mapping[int, Sequence[int]], seen: set[int]) -> set[int]:
    seen.add(start)
    stack = [start]
    while stack:
        for vertex in steps.get(stack.pop(), ()):
            if vertex not in seen:
                seen.add(vertex)
                stack.append(vertex)
    return seen


def answer(instance: Mapping[str, Any]) -> dict[str, object]:
    """From an instance to an answer, both as parsed JSON."""
    warehouses, items = instance["warehouses"], instance["items"]
    number = {warehouse["id"]: index for index, warehouse in enumerate(warehouses)}
    order = order_moves(
        [warehouse["capacity"] for warehouse in warehouses],
        [number[item["from"]] for item in items],
        [number[item["to"]] for item in items],
    )
    limit = instance.get("max_moves")
    if order is None or (limit is not None and len(order) > limit):
        return {"verdict": "infeasible"}
    moves = [{"item": items[index]["id"], "to": items[index]["to"]} for index in order]
    return {"verdict": "feasible", "moves": moves}


if __name__ == "__main__":
    result = answer(json.load(sys.stdin.buffer))
    print(json.dumps(result))
    sys.exit(0 if result["verdict"] == "feasible" else 1)
