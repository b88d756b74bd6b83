"""Order the moves of items between warehouses so that none ever overflows."""

from reallocation_spec.certificates import (
    Deadlock,
    OverfullTarget,
    Parkings,
    Placement,
    Search,
    TooFewMoves,
)

from .answer import Answer, Move, Partial
from .audit import Audit, check
from .errors import ContractError, InputError, MissingExtraError
from .files.api import dump, dumps, from_networkx, load, load_answer, loads, loads_answer
from .instance import Instance, Item, Parallel, Warehouse
from .planner import plan
from .progress import Progress

__all__ = [
    "Answer",
    "Audit",
    "ContractError",
    "Deadlock",
    "InputError",
    "Instance",
    "Item",
    "MissingExtraError",
    "Move",
    "OverfullTarget",
    "Parallel",
    "Parkings",
    "Partial",
    "Placement",
    "Progress",
    "Search",
    "TooFewMoves",
    "Warehouse",
    "check",
    "dump",
    "dumps",
    "from_networkx",
    "load",
    "load_answer",
    "loads",
    "loads_answer",
    "plan",
]
