"""What the lab offers: its examples, and its broken kernels. The browser names them, no more."""

from ...files.api import load
from ...instance import Instance, Item, Warehouse
from ..trace import Edit
from . import START

KERNELS: dict[str, Edit | None] = {
    "the right kernel": None,
    "move when free >= 0": Edit("self.free[here] > 0", "self.free[here] >= 0"),
    "move only when free > 1": Edit("self.free[here] > 0", "self.free[here] > 1"),
    "never rotate": Edit("if self.mid < self.hi", "if False"),
    "never strike an edge off": Edit("self.first[here] = self.next[edge]", "pass"),
}


def examples() -> dict[str, Instance]:
    return {
        "trap: a legal move that is fatal": _instance("C1 A2 B1", "zCA xAB yBA"),
        "ring: the simplest (III)": _instance("A1 B1 C2 D1", "wAB xBC yCD zDA"),
        "two rings: (III) twice": _instance("A1 B2 C1 D2 E1", "pBD qDE rEB sAB tBC uCA"),
        "hub: (III) after an arrival": load(START),
        "deadlock: a full cycle": _instance("A1 B1 C1 D1 E1", "vAB xCD yDE zEC"),
        "overfull: no Vacancy Rule": _instance("A1 B1 C1", "xAC yBC"),
    }


def _instance(warehouses: str, items: str) -> Instance:
    """`A2` is warehouse A with capacity 2, and `xAB` is item x, from A to B."""
    return Instance(
        [Warehouse(word[0], int(word[1:])) for word in warehouses.split()],
        [Item(word[0], word[1], word[2]) for word in items.split()],
    )
