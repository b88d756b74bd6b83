"""Any network at all, of n vertices and m edges."""

from typing import Any

from reallocation_spec import certificates, graph, network, theorems

from .executor import Array, Int, function, term, unknown

SPEC = (vars(graph), vars(network), vars(theorems), vars(certificates))
SIZES = "(and (<= 0 n) (<= 0 m))"


class _Via:
    """`via[e]` is any set."""

    def __init__(self, edge: object = None) -> None:
        self.edge = edge

    def __getitem__(self, edge: object) -> "_Via":
        return _Via(edge)

    def __contains__(self, vertex: object) -> bool:
        return bool(Int(function("via", 2)(term(self.edge), term(vertex))))


def any_array(name: str, length: object, writable: bool = False) -> Any:
    return Array(length, function(name, 1), writable)


def any_network() -> network.Network:
    n: Any = unknown("n")
    via: Any = _Via()
    source, target, size = (any_array(name, unknown("m")) for name in ("source", "target", "size"))
    return network.Network(n, source, target, any_array("capacity", n), size, via)
