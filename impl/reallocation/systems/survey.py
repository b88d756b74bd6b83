"""What an importer is given, what it finds, and how that becomes an instance."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from ..data.amounts import UNLIMITED, Number
from ..data.text.notes import Notes
from ..data.text.problems import refuse
from ..data.text.quoting import counted, listing, near_match, quoted
from ..errors import InputError
from ..instance import Instance, Item, Warehouse
from .origin import Bar, Group, Guest, Origin, Step, barred
from .tables import CellError, Export, Row

Amounts = Mapping[str, Number]
"""By resource. Those in `_IN_BYTES` are whole bytes."""

_IN_BYTES = ("disk", "memory")
_UNITS = ("B", "KiB", "MiB", "GiB", "TiB")


class Given(NamedTuple):
    """The arguments of `import` or `next`. What is assumed or left out is added to `notes`.

    For `next` the work `is_midway`: some of the moves may be done, or in flight.
    """

    files: list[Export]
    moves: list[Export]
    warehouses: Export | None
    decimal: str | None
    overcommit: Decimal | None
    notes: Notes
    is_midway: bool

    def required_moves(self) -> list[Export]:
        if not self.moves:
            raise InputError("give --moves FILE: we order moves, and do not choose targets")
        return self.moves


@dataclass
class Survey:
    """A cluster and its moves. `summary` says what was counted.

    `listed` has the moves in the user's order, and `rows` the row that asked for each, by item.
    By host: `closed` says why nothing may go there, `gaps` what the files fail to say of it, and
    `doubts` why to refuse, and not say "no", if it would end overfull.

    Midway, `awaited` names all that is under way. `flights` are the moves of it whose ends we
    know, and `withheld` the items that cannot start meanwhile. It `is_unclear` if that is not all.
    """

    notes: Notes
    is_midway: bool
    summary: list[str] = field(default_factory=list)
    capacities: dict[str, Amounts] = field(default_factory=dict)
    zones: dict[str, str] = field(default_factory=dict)
    tiers: dict[str, frozenset[str]] = field(default_factory=dict)
    closed: dict[str, str] = field(default_factory=dict)
    gaps: dict[str, str] = field(default_factory=dict)
    doubts: dict[str, str] = field(default_factory=dict)
    other_data: dict[str, Amounts] = field(default_factory=dict)
    down: list[str] = field(default_factory=list)
    bars: list[Bar] = field(default_factory=list)
    outside: list[str] = field(default_factory=list)
    items: list[tuple[Step, Amounts]] = field(default_factory=list)
    apart: list[list[str]] = field(default_factory=list)
    listed: list[Step] = field(default_factory=list)
    rows: dict[str, Row] = field(default_factory=dict)
    groups: list[Group] = field(default_factory=list)
    guests: dict[str, Guest] = field(default_factory=dict)
    awaited: list[str] = field(default_factory=list)
    flights: list[Step] = field(default_factory=list)
    withheld: set[str] = field(default_factory=set)
    is_unclear: bool = False

    @contextmanager
    def reading(self, host: str) -> Iterator[None]:
        """Read cells about one host. If one cannot be read, leave the block and record the gap."""
        try:
            yield
        except CellError as error:
            self.gaps.setdefault(host, str(error))

    def add_host(self, name: str, place: str) -> None:
        """Add a host of the list. Its `capacities` are to be filled in, unless it is closed."""
        if name in self.capacities:
            raise InputError(f"{place}: {quoted(name)} is listed twice")
        self.capacities[name] = {}

    def add_any_host(self, name: str, place: str) -> None:
        """Accept a host that something is on. If the list of hosts lacks it, that is a gap."""
        if name not in self.capacities:
            if any(_may_be_one_host(name, other) for other in self.capacities):
                raise InputError(self._unlisted(name, place))
            self.gaps[name] = self._unlisted(name, place)
            self.capacities[name] = {}

    def require_target(self, name: str, place: str) -> None:
        if name not in self.capacities:
            raise InputError(self._unlisted(name, place))
        if name in self.closed:
            cause = f"{quoted(name)} can take nothing: it {self.closed[name]}"
            raise InputError(f"{place}: {cause}. Choose another target")

    def add_other_data(self, host: str, used: Amounts, listed: Amounts) -> None:
        """Keep on a host all that it says it has `used`, beyond what its `listed` items explain."""
        self.other_data[host] = {r: max(0, total - listed.get(r, 0)) for r, total in used.items()}

    def add_fixed(self, name: str, host: str, needs: Amounts) -> None:
        """Add something that stays where it is, and takes room."""
        self.items.append((Step(f"{name}@{host}", host, host), needs))

    def note(self, what: str) -> None:
        self.notes.add("", what)

    def note_on(self, what: str, names: list[str]) -> None:
        """Add one note for all the names of which `what` is true, if there are any."""
        if names:
            self.note(f"{what}: {listing(names, most=5)}")

    def _unlisted(self, name: str, place: str) -> str:
        hosts = [host for host in self.capacities if host not in self.gaps]
        hint = near_match(name, hosts) or f". It has {listing(hosts) or 'none'}"
        return f"{place}: the list of hosts has no {quoted(name)}{hint}"


def surveyed_instance(survey: Survey) -> Instance:
    """Build the instance, under the rules that all systems share."""
    refuse(
        f"{survey.rows[step.item].place}: {why}. Change this move, or leave it out"
        for step, why in barred(survey.bars, survey.listed)
    )
    for host, rest in survey.other_data.items():
        if any(rest.values()):
            survey.add_fixed("other data", host, rest)
    _close_hosts(survey)
    if survey.doubts:
        refuse(survey.doubts[h] for h in _overfull(survey, at_end=True) if h in survey.doubts)
    overfull = list(_overfull(survey, at_end=False))
    survey.note_on(
        "overfull at the start", [host for host in overfull if host not in survey.closed]
    )
    tiers = survey.tiers.get
    survey.note_on(
        "going to a host of other data tiers, which the server may refuse",
        [step.item for step in survey.listed if tiers(step.source) != tiers(step.target)],
    )
    together = _together(survey)
    survey.note_on("together at the start, though they must be apart", together)
    if not (survey.listed or survey.is_midway):
        survey.note("nothing moves to another host")
    warehouses = [Warehouse(host, _written(each)) for host, each in survey.capacities.items()]
    warehouses += [Warehouse(place, "unlimited") for place in survey.outside]
    items = [Item(*ends, _written(needs)) for ends, needs in survey.items]
    starts_badly = bool(overfull or together)
    return Instance(warehouses, items, apart=survey.apart, allow_overfull=starts_badly)


def surveyed_origin(survey: Survey, system: str) -> Origin:
    """Call this after `surveyed_instance`, which closes the hosts that have gaps."""
    hosts = {h: survey.zones.get(h, "") for h in survey.capacities if h not in survey.closed}
    return Origin(system, hosts, survey.groups, survey.guests, survey.bars, survey.down)


def read_as(survey: Survey) -> str:
    return f"Read as: {'; '.join([*survey.summary, counted(len(survey.listed), 'move')])}."


def _may_be_one_host(name: str, other: str) -> bool:
    """Return whether two names differ only by case or a domain, as `ESX1` and `esx1.example` do."""
    short, long = sorted((f"{each.strip().casefold()}." for each in (name, other)), key=len)
    return long.startswith(short)


def _close_hosts(survey: Survey) -> None:
    """Refuse a gap on a host that a move touches. Any other host with a gap takes nothing."""
    touched = {host for step in survey.listed for host in (step.source, step.target)}
    refuse(
        f"{gap}. Complete the export, or leave out the moves from and to {quoted(host)}"
        for host, gap in survey.gaps.items()
        if host in touched
    )
    for host, gap in survey.gaps.items():
        survey.closed.setdefault(host, f"is in no move, and is not fully described ({gap})")
    amounts = [*survey.capacities.values(), *(needs for _, needs in survey.items)]
    nothing = {resource: 0 for each in amounts for resource in each}
    for host, reason in survey.closed.items():
        survey.capacities[host] = nothing
        survey.note(f"{quoted(host)} {reason}, so it has capacity 0")


def _together(survey: Survey) -> list[str]:
    """Find the items that start on one host with another of their group."""
    host_of = {step.item: step.source for step, _ in survey.items}
    together = []
    for group in survey.apart:
        hosts = [host_of[item] for item in group]
        if len(set(hosts)) < len(hosts):
            counts = Counter(hosts)
            together += [item for item in group if counts[host_of[item]] > 1]
    return together


def _overfull(survey: Survey, *, at_end: bool) -> Iterator[str]:
    loads: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for step, needs in survey.items:
        loads[step.target if at_end else step.source].update(needs)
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
