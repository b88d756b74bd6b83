"""An instance from a networkx graph."""

from collections.abc import Hashable, Iterator, Mapping
from numbers import Integral
from typing import TYPE_CHECKING, Any

from .errors import InputError
from .instance import Instance
from .names import quoted
from .validation import Columns, Unreadable

if TYPE_CHECKING:
    from networkx import DiGraph


def from_networkx(graph: "DiGraph[Any]", *, max_moves: int | None = None) -> Instance:
    """Nodes are warehouses, with a `capacity`. Edges are items, and may have `id`, `size`, `via`.

    A warehouse's id is `str(node)`. An edge without an `id` is named `source->target#key`.
    """
    if not graph.is_directed():
        raise InputError("the graph must be directed: an edge runs from an item's start to its end")
    nodes, edges = list(graph.nodes(data=True)), list(_edges(graph))
    columns = Columns(
        [str(node) for node, _ in nodes],
        [_number(data.get("capacity", Unreadable("is missing"))) for _, data in nodes],
        [str(data.get("id", f"{u}->{v}#{key}")) for u, v, key, data in edges],
        [str(u) for u, _, _, _ in edges],
        [str(v) for _, v, _, _ in edges],
        [_number(data.get("size", 1)) for *_, data in edges],
        [_via(data.get("via", ())) for *_, data in edges],
        max_moves,
    )

    def where(table: str, row: int, field: str) -> str:
        if table == "warehouses":
            return f"node {quoted(columns.warehouse_ids[row])}, {field}"
        return f"edge {quoted('{}->{}#{}'.format(*edges[row]))}, {field}" if table else field

    return Instance._from_columns(columns, where)


def _edges(graph: Any) -> Iterator[tuple[Hashable, Hashable, Hashable, Mapping[str, object]]]:
    if graph.is_multigraph():
        yield from graph.edges(keys=True, data=True)
    else:
        yield from ((u, v, 0, data) for u, v, data in graph.edges(data=True))


def _number(value: object) -> Any:
    """Graphs built from data frames hold numpy's integers, and floats such as 2.0."""
    whole = value.is_integer() if isinstance(value, float) else isinstance(value, Integral)
    return int(value) if whole and not isinstance(value, bool) else value  # type: ignore[call-overload]


def _via(nodes: object) -> Any:
    return list(map(str, nodes)) if isinstance(nodes, list | tuple | set | frozenset) else nodes
