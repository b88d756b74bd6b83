"""An instance and a plan as Coq text in the user's own names, in the words of Meaning.v."""

from collections.abc import Iterable, Sequence
from dataclasses import astuple

from reallocation.data.model import ANY_WAREHOUSE, Model
from reallocation.data.text.quoting import printable
from reallocation.files.bundle.whole_numbers import worth
from reallocation_spec.clusters import Parallel, Round
from reallocation_spec.network import ANYWHERE

from ..mutation.terms import listed, optional

_ROUND_LIMITS = ("Total", "PerWarehouse", "PerSource", "PerTarget", "PerGroup")
_QUESTION = """\
(** The question, as it was understood. Meaning.v says what its words mean. *)

From Reallocation Require Import Meaning.

Definition question : question := {{|
  (* name, and what the amount 1 stands for *)
  resources := {resources};
  (* name, and its capacity for each resource *)
  warehouses := {warehouses};
  (* name, from, to, its need of each resource, and where it may park *)
  items := {items};
  apart := {apart};
  most_moves := {max_moves};
  most_in_a_round kind := match kind with{limits}
  end
|}}.
"""


def of_question(model: Model) -> str:
    cluster, resources = model.cluster, model.resources
    items, places = _texts(model.item_ids), _texts(model.warehouse_ids)

    def warehouse(vertex: int) -> str:
        room = (
            "unlimited" if vertex in resource.unlimited else column[vertex]
            for resource, column in zip(resources, cluster.capacity, strict=True)
        )
        return f"Warehouse {places[vertex]} {listed(room)}"

    def item(edge: int) -> str:
        needs, via = dict(cluster.needs[edge]), sorted(cluster.via[edge])
        size = listed(needs.get(resource, 0) for resource in range(len(resources)))
        parking = listed(_texts([ANY_WAREHOUSE]) if ANYWHERE in via else (places[v] for v in via))
        ends = f"{places[cluster.source[edge]]} {places[cluster.target[edge]]}"
        return f"Item {items[edge]} {ends} {size} {parking}"

    limits = zip(_ROUND_LIMITS, astuple(cluster.parallel or Parallel()), strict=True)
    return _QUESTION.format(
        resources=_rows(f"({_text(each.name)}, {_text(worth(each, 1))})" for each in resources),
        warehouses=_rows(map(warehouse, cluster.vertices)),
        items=_rows(map(item, cluster.edges)),
        apart=_rows(listed(items[edge] for edge in group) for group in model.groups),
        max_moves=optional(cluster.max_moves),
        limits="".join(f"\n    | {kind} => {optional(most)}" for kind, most in limits),
    )


def of_plan(model: Model, rounds: Sequence[Round]) -> str:
    """One round a line."""
    items, places = _texts(model.item_ids), _texts(model.warehouse_ids)
    return _rows(listed(f"({items[e]}, {places[v]})" for e, v in moves) for moves in rounds)


def _text(name: str) -> str:
    """A string of Coq's, in which only a quote is special. Two names never give the same one."""
    return '"' + printable(name.replace("\\", "\\\\")).replace('"', '""') + '"'


def _texts(names: Iterable[str]) -> list[str]:
    return list(map(_text, names))


def _rows(rows: Iterable[str]) -> str:
    return "[" + ";".join(f"\n    {row}" for row in rows) + "]"
