"""An instance as JSON without units or decimals, which has exactly the same plans."""

import json
from collections.abc import Sequence
from math import gcd
from typing import Any

from ...data.amounts import LARGEST_NUMBER, bytes_in, digits
from ...data.resources import SOLE, Resource
from ...data.text.quoting import quoted
from ...instance import Instance, model_of
from ..api import dumps

_TOO_LARGE = "Some exceed 10^18 even so. verify.py takes them, but `realloc check` does not."


def in_whole_numbers(instance: Instance) -> tuple[str, list[str]]:
    """Give the JSON, and sentences that say what its numbers stand for."""
    cluster, resources = instance.cluster, model_of(instance).resources
    text = dumps(instance)
    if not any(resource.units or resource.decimals for resource in resources):
        return text, []
    sizes: list[list[int]] = [[] for _ in resources]
    for needs in cluster.needs:
        for resource, amount in needs:
            if resource < len(resources):
                sizes[resource].append(amount)
    document, names = json.loads(text), [resource.name for resource in resources]
    rows = {  # the others give one 0 or "unlimited" for all resources
        vertex: row
        for vertex, row in enumerate(document["warehouses"])
        if names == [SOLE] or isinstance(row["capacity"], dict)
    }
    steps = list(map(_step, sizes, ([column[v] for v in rows] for column in cluster.capacity)))
    totals = list(map(sum, sizes))

    def capacity(r: int, vertex: int) -> int | str:
        room = cluster.capacity[r][vertex]
        is_ample = room >= totals[r] and room // steps[r] > LARGEST_NUMBER
        return "unlimited" if is_ample or vertex in resources[r].unlimited else room // steps[r]

    def cell(amounts: dict[str, int | str]) -> object:
        return amounts.get(SOLE, 0) if names == [SOLE] else amounts

    numbers = list[int | str]()
    for vertex, row in rows.items():
        own = {name: capacity(r, vertex) for r, name in enumerate(names)}
        row["capacity"] = cell(own)
        numbers += own.values()
    for needs, row in zip(cluster.needs, document["items"], strict=True):
        own = {names[r]: amount // steps[r] for r, amount in needs if r < len(names)}
        row["size"] = cell(own)
        numbers += own.values()
    remarks = [
        f"For {quoted(resource.name)}, 1 stands for {worth(resource, step)}."
        for resource, step in zip(resources, steps, strict=True)
    ]
    if any(isinstance(number, int) and number > LARGEST_NUMBER for number in numbers):
        remarks.append(_TOO_LARGE)
    return _one_row_a_line(document), remarks


def _step(sizes: Sequence[int], capacities: Sequence[int]) -> int:
    """Choose the unit: 1, or a common divisor of all sizes where numbers would be too large.

    Every load is a multiple of that, so a capacity can be rounded down to one.
    """
    return (gcd(*sizes) or 1) if max([0, *sizes, *capacities]) > LARGEST_NUMBER else 1


def worth(resource: Resource, step: int) -> str:
    if any(map(bytes_in, resource.units)):
        return f"{digits(resource.number(step))} B"
    return resource.words(step)


def _one_row_a_line(document: dict[str, Any]) -> str:
    def written(value: object) -> str:
        if isinstance(value, list):
            return "[" + ",".join(f"\n {json.dumps(row)}" for row in value) + "\n]"
        return json.dumps(value)

    return "{" + ", ".join(f'"{key}": {written(value)}' for key, value in document.items()) + "}\n"
