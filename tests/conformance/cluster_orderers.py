"""Orderers for clusters that are each wrong in one plausible way."""

import sys
from collections import Counter
from unittest.mock import patch

from conformance.orderers import EXAMPLES, INFEASIBLE

with patch.object(sys, "path", [str(EXAMPLES), *sys.path]):
    from exhaustive import Cluster
    from exhaustive import answer as right


def without(instance, key):
    return {name: value for name, value in instance.items() if name != key}


def with_amounts(instance, change):
    def changed(cell):
        return {k: change(n) for k, n in cell.items()} if isinstance(cell, dict) else change(cell)

    warehouses = [w | {"capacity": changed(w["capacity"])} for w in instance["warehouses"]]
    items = [i | {"size": changed(i["size"])} if "size" in i else i for i in instance["items"]]
    return instance | {"warehouses": warehouses, "items": items}


def editing(edit):
    """The right search, over a cluster that `edit` has got wrong."""

    class Edited(Cluster):
        def __init__(self, instance):
            super().__init__(instance)
            edit(self)

    return lambda instance: right(instance, Edited)


def start_load(cluster, warehouse, resource):
    held = zip(cluster.items, cluster.needs, strict=True)
    return sum(needs.get(resource, 0) for item, needs in held if item["from"] == warehouse)


@editing
def looks_only_at_cpu(cluster):
    for needs in cluster.needs:
        needs.pop("memory", None)


@editing
def needs_one_of_what_is_omitted(cluster):
    named = {resource for room in cluster.capacity.values() for resource in room}
    cluster.needs = [dict.fromkeys(named, 1) | needs for needs in cluster.needs]


@editing
def adds_floats(cluster):
    for row in (*cluster.needs, *cluster.capacity.values()):
        row.update({resource: float(amount) for resource, amount in row.items()})


def drops_units(instance):
    return right(with_amounts(instance, lambda n: n.split()[0] if isinstance(n, str) else n))


def reads_unlimited_as_zero(instance):
    return right(with_amounts(instance, lambda amount: 0 if amount == "unlimited" else amount))


def keeps_apart_only_at_the_end(instance):
    target = {item["id"]: item["to"] for item in instance["items"]}
    if any(len({target[i] for i in group}) < len(group) for group in instance.get("apart", ())):
        return INFEASIBLE
    return right(without(instance, "apart"))


def keeps_only_moving_items_apart(instance):
    moving = {item["id"] for item in instance["items"] if item["from"] != item["to"]}
    return right(instance | {"apart": [moving & set(g) for g in instance.get("apart", ())]})


def merges_groups(instance):
    return right(instance | {"apart": [[i for g in instance.get("apart", ()) for i in g]]})


@editing
def raises_capacity_to_the_load(cluster):
    for name, room in cluster.capacity.items():
        room["size"] = max(room.get("size", 0), start_load(cluster, name, "size"))


def wants_every_warehouse_to_end_within_capacity(instance):
    end = Counter(item["to"] for item in instance["items"])
    overfull = any(end[w["id"]] > w["capacity"] for w in instance["warehouses"])
    return INFEASIBLE if overfull else right(instance)


def counts_on_departures(instance):
    class Hasty(Cluster):
        def is_round(self, places, moves):
            self.is_safe = lambda *_: True
            return super().is_round(places, moves)

    return right(instance, Hasty)


def tests_each_move_of_a_round_alone(instance):
    class Lonely(Cluster):
        def is_safe(self, places, moves):
            return all(Cluster.is_safe(self, places, [move]) for move in moves)

    return right(instance, Lonely)


@editing
def ignores_the_total(cluster):
    cluster.limits = without(cluster.limits, "total")


@editing
def ignores_the_limit_of_a_warehouse(cluster):
    cluster.limits = without(cluster.limits, "per_warehouse")
