"""What an importer is given, what it finds, and how that becomes an instance."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from ..data.amounts import UNLIMITED, Number
from ..data.text.notes import Notes
from ..data.text.quoting import counted, listing, near_match, quoted
from ..errors import InputError
from ..instance import Instance, Item, Warehouse
from .origin import Group, Guest, Origin, Step, with_origin
from .tables import Export

Amounts = Mapping[str, Number]
"""By resource. Those in `_IN_BYTES` are whole bytes."""

_IN_BYTES = ("disk", "memory")
_UNITS = ("B", "KiB", "MiB", "GiB", "TiB")


class Given(NamedTuple):
    """The arguments of `realloc import`. What is assumed or left out is added to `notes`."""

    files: list[Export]
    moves: Export | None
    warehouses: Export | None
    decimal: str | None
    overcommit: Decimal | None
    notes: Notes

    def required_moves(self) -> Export:
        if self.moves is None:
            raise InputError("give --moves FILE: we order moves, and do not choose targets")
        return self.moves


@dataclass
class Survey:
    """A cluster and its moves. `listed` has the moves in the user's order.

    `closed` says of a host why nothing may go there. `summary` says what was counted.
    """

    notes: Notes
    summary: list[str] = field(default_factory=list)
    capacities: dict[str, Amounts] = field(default_factory=dict)
    zones: dict[str, str] = field(default_factory=dict)
    closed: dict[str, str] = field(default_factory=dict)
    outside: list[str] = field(default_factory=list)
    items: list[tuple[Step, Amounts]] = field(default_factory=list)
    apart: list[list[str]] = field(default_factory=list)
    listed: list[Step] = field(default_factory=list)
    groups: list[Group] = field(default_factory=list)
    guests: dict[str, Guest] = field(default_factory=dict)

    def add_host(self, name: str, capacities: Amounts, place: str) -> None:
        if name in self.capacities:
            raise InputError(f"{place}: {quoted(name)} is listed twice")
        self.capacities[name] = capacities

    def require_host(self, name: str, place: str, *, as_target: bool = False) -> None:
        if name not in self.capacities:
            hint = near_match(name, self.capacities) or f". It has {listing(self.capacities)}"
            raise InputError(f"{place}: the list of hosts has no {quoted(name)}{hint}")
        if as_target and name in self.closed:
            raise InputError(f"{place}: {quoted(name)} can take nothing: it {self.closed[name]}")

    def add_fixed(self, name: str, host: str, needs: Amounts) -> None:
        """Add something that stays where it is, and takes room."""
        self.items.append((Step(f"{name}@{host}", host, host), needs))

    def note(self, what: str) -> None:
        self.notes.add("", what)

    def note_on(self, what: str, names: list[str]) -> None:
        """Add one note for all the names of which `what` is true, if there are any."""
        if names:
            self.note(f"{what}: {listing(names, most=5)}")


def surveyed_instance(survey: Survey, system: str) -> Instance:
    """Build the instance, with its `origin`, and add the notes that all systems share."""
    for host, reason in survey.closed.items():
        survey.capacities[host] = dict.fromkeys(survey.capacities[host], 0)
        survey.note(f"{quoted(host)} {reason}, so it has capacity 0")
    overfull = list(_overfull(survey))
    survey.note_on(
        "overfull at the start", [host for host in overfull if host not in survey.closed]
    )
    if not survey.listed:
        survey.note("nothing moves to another host")
    warehouses = [Warehouse(host, _written(each)) for host, each in survey.capacities.items()]
    warehouses += [Warehouse(place, "unlimited") for place in survey.outside]
    items = [Item(*ends, _written(needs)) for ends, needs in survey.items]
    instance = Instance(warehouses, items, apart=survey.apart, allow_overfull=bool(overfull))
    hosts = {h: survey.zones.get(h, "") for h in survey.capacities if h not in survey.closed}
    return with_origin(instance, Origin(system, hosts, survey.groups, survey.guests))


def read_as(survey: Survey) -> str:
    return f"Read as: {'; '.join([*survey.summary, counted(len(survey.listed), 'move')])}."


def _overfull(survey: Survey) -> Iterator[str]:
    loads: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for step, needs in survey.items:
        loads[step.source].update(needs)
    for host, capacities in survey.capacities.items():
        if any(loads[host][resource] > most for resource, most in capacities.items()):
            yield host


def _written(amounts: Amounts) -> dict[str, Number | str]:
    return {resource: _with_unit(resource, amount) for resource, amount in amounts.items()}


def _with_unit(resource: str, amount: Number) -> Number | str:
    """Give bytes in the largest unit that leaves them whole, and anything else as it is."""
    if resource not in _IN_BYTES or amount == UNLIMITED:
        return amount
    size, power = int(amount), 0
    while size and size % 1024 == 0 and power + 1 < len(_UNITS):
        size, power = size // 1024, power + 1
    return f"{size} {_UNITS[power]}"
