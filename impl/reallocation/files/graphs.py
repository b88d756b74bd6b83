"""The draft of an instance, from a networkx graph."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Any

from ..data.amounts import plain_number
from ..data.text.notes import Notes
from ..data.text.problems import MISSING, refuse
from ..data.text.quoting import listing, quoted
from ..data.validation.drafts import InstanceDraft
from ..data.validation.instance_document import UNIT_SIZES
from ..data.validation.spelling import meant
from ..errors import InputError

_KEYS = ("id", "size", "via")


def graph_draft(graph: Any, max_moves: object, notes: Notes) -> InstanceDraft:
    if not hasattr(graph, "is_directed"):
        raise TypeError(
            f"expected a networkx graph, not {type(graph).__name__}. "
            "Instance(warehouses, items) takes dicts and data frames"
        )
    if not graph.is_directed():
        raise InputError("the graph must be directed: an edge runs from an item's start to its end")
    nodes, edges = list(graph.nodes(data=True)), list(_edges(graph))
    _look_for_misspellings([data for *_, data in edges], notes)

    def where(table: str, row: int, field: str) -> str:
        if table == "warehouses":
            return f"node {quoted(str(nodes[row][0]))}, {field}"
        if table:
            return f"edge {quoted('{}->{}#{}'.format(*edges[row]))}, {field}".removesuffix(", ")
        return field

    return InstanceDraft(
        [str(node) for node, _ in nodes],
        [data.get("capacity", MISSING) for _, data in nodes],
        [str(data.get("id", f"{u}->{v}#{key}")) for u, v, key, data in edges],
        [str(u) for u, _, _, _ in edges],
        [str(v) for _, v, _, _ in edges],
        [data.get("size", MISSING) for *_, data in edges],
        [_via(data.get("via", ())) for *_, data in edges],
        plain_number(max_moves),
        where=where,
    )


def _edges(graph: Any) -> Iterator[tuple[Hashable, Hashable, Hashable, Mapping[str, object]]]:
    if graph.is_multigraph():
        yield from graph.edges(keys=True, data=True)
    else:
        yield from ((u, v, 0, data) for u, v, data in graph.edges(data=True))


def _look_for_misspellings(attributes: Sequence[Mapping[str, object]], notes: Notes) -> None:
    unused = {str(key): None for data in attributes for key in data if key not in _KEYS}
    meanings = ((key, meant(key, ("size", "via"), "items")) for key in unused)
    refuse(
        f"unknown edge attribute {quoted(key)}; did you mean '{field}'?"
        for key, field in meanings
        if field and any(key in data and field not in data for data in attributes)
    )
    if unused and not any("size" in data for data in attributes):
        notes.add("", f"edge attributes not used: {listing(map(quoted, unused))}")
        notes.add("the graph", UNIT_SIZES)


def _via(nodes: object) -> Any:
    return list(map(str, nodes)) if isinstance(nodes, list | tuple | set | frozenset) else nodes
