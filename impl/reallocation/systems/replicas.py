"""The copies of a shard or partition: which of them moves where, and the rule for zones.

Copies are alike, so the moves are the difference of two sets of hosts. A copy that leaves a zone is
paired with one that enters the same zone, while there is one. Then each zone is only left or only
entered, so in any order of direct moves its count stays between its first and its last.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import zip_longest

from ..data.amounts import Number
from ..data.text.quoting import quoted
from ..errors import InputError
from .origin import Group, Origin, Round, Step
from .survey import Amounts, Survey
from .tables import Row

Pair = tuple[str | None, str | None]
"""The host that a copy leaves, and the one that it enters. A new or dropped copy has only one."""

_ABOUT_THESE_PAIRS = ". A 'no' is about these pairs, and so is --listed"  # `next` tries the others


class Replicas:
    """Adds the copies of each group to a survey. Each needs `besides`, and perhaps its disk."""

    def __init__(self, survey: Survey, besides: Amounts, *, has_sizes: bool) -> None:
        self._survey, self._besides, self._has_sizes = survey, besides, has_sizes
        self._arrivals: list[tuple[int, Step]] = []
        self._remarks: defaultdict[str, list[str]] = defaultdict(list)

    def add(
        self,
        group: Group,
        sizes: Mapping[str, int | None],
        turns: Mapping[str, int],
        own_pairs: Sequence[Pair] = (),
        flights: Sequence[Pair] = (),
    ) -> None:
        """`sizes` is by host. `turns` says where in the user's list each arrival stands.

        A copy that is in flight is paired from its `stop`, where that flight ends.
        """
        stops = _followed([(host, host) for host in group.before], flights)
        pairs = self._pairs(group, [stop for _, stop in stops if stop], own_pairs)
        copies = []
        for (source, stop), (_, target) in zip_longest(
            stops, _followed(stops, pairs), fillvalue=(None, None)
        ):
            step = self._step(group, source, stop, target)
            disk = {"disk": self._size(step, sizes, source != stop)} if self._has_sizes else {}
            self._survey.items.append((step, {**disk, **self._besides}))
            copies.append(step.item)
            if not source == stop == target:
                group.items.append(step.item)
            if source != stop:
                self._survey.flights.append(step._replace(target=stop or step.target))
            if stop != target:
                self._arrivals.append((turns[target] if target else max(turns.values()), step))
        if len(copies) > 1:
            self._survey.apart.append(copies)
        if group.items or group.before != group.after or group.directories:
            self._survey.groups.append(group)

    def finish(self, rows: Sequence[Row]) -> None:
        """`rows` is the user's list, in which the turns are positions."""
        self._survey.listed = [step for _, step in sorted(self._arrivals, key=lambda a: a[0])]
        self._survey.rows = {step.item: rows[turn] for turn, step in self._arrivals}
        for remark, names in self._remarks.items():
            self._survey.note_on(remark, names)

    def _pairs(self, group: Group, hosts: Sequence[str], own: Sequence[Pair]) -> Sequence[Pair]:
        zones = self._survey.zones
        leaving = [host for host in hosts if host not in group.after]
        entering = [host for host in group.after if host not in hosts]
        named = {host for pair in own for host in pair}
        is_whole = len(own) == len(leaving) == len(entering) and len(named) == 2 * len(own)
        if is_whole and is_one_way(own, zones):
            return own
        if own or (leaving and entering and len(leaving + entering) > 2):
            self._remarks[
                "copies are alike, so we chose which goes where, within a zone where possible. "
                "Each host ends as you asked"
                + ("" if self._survey.is_midway else _ABOUT_THESE_PAIRS)
            ].append(str(group))
        return paired(leaving, entering, zones)

    def _step(self, group: Group, source: str | None, stop: str | None, target: str | None) -> Step:
        """A new or dropped copy has a place of its own outside: copies never share one."""
        item = f"{group}@{source}" if source else f"{group}@new {stop or target}"
        outside = f"outside {item}"
        if source is None or target is None:
            self._survey.outside.append(outside)
        return Step(item, source or outside, target or outside)

    def _size(self, step: Step, sizes: Mapping[str, int | None], is_in_flight: bool) -> Number:
        """Give the size that a copy will reach: one that lags grows to match its largest twin."""
        if (largest := largest_of(sizes)) is not None:
            if sizes.get(step.source, largest) is None:
                self._remarks["with no size, so taken to be as large as a twin"].append(step.item)
            return largest
        if is_in_flight:
            self._survey.is_unclear = True
            return 0
        if step.source == step.target:
            self._remarks["no size is given for copies that stay"].append(step.item)
            return 0
        problem = f"{quoted(step.item)} must move, and no copy of it has a size"
        bounds = [self._survey.other_data.get(host, {}).get("disk", 0) for host in sizes]
        if not all(bounds):
            raise InputError(f"{problem}. Export again when it has one")
        self._remarks["with no size, so as large as all other data on its host"].append(step.item)
        self._survey.doubts[step.target] = f"{problem}, so it may not fit {quoted(step.target)}"
        return max(bounds)


def _followed(copies: Sequence[Pair], moves: Sequence[Pair]) -> list[Pair]:
    """Give each copy's first host and its last, after these moves too. New copies come last."""
    targets = dict(moves)
    new = [move for move in moves if move[0] is None]
    return [(first, last and targets.get(last, last)) for first, last in copies] + new


def largest_of(sizes: Mapping[str, int | None]) -> int | None:
    return max((size for size in sizes.values() if size is not None), default=None)


def paired(leaving: Sequence[str], entering: Sequence[str], zones: Mapping[str, str]) -> list[Pair]:
    """Pair within each zone first, and then the rest in their order."""
    sources = list(leaving)
    pairs: list[Pair] = []
    unmatched = []
    for target in entering:
        neighbour = next((host for host in sources if zones.get(host) == zones.get(target)), None)
        if neighbour is None:
            unmatched.append(target)
        else:
            sources.remove(neighbour)
            pairs.append((neighbour, target))
    return [*pairs, *zip_longest(sources, unmatched)]


def is_one_way(pairs: Iterable[Pair], zones: Mapping[str, str]) -> bool:
    """Whether no zone is both left and entered."""
    ends = ((zones.get(source or ""), zones.get(target or "")) for source, target in pairs)
    crossings = [(left, entered) for left, entered in ends if left != entered]
    return {left for left, _ in crossings}.isdisjoint(entered for _, entered in crossings)


def zone_counts(hosts: Iterable[str], zones: Mapping[str, str]) -> Counter[str]:
    return Counter(zones[host] for host in hosts if zones.get(host))


def zone_fault(origin: Origin, rounds: Sequence[Round]) -> str | None:
    """Replay a plan, and describe the first move into a zone that then holds too many copies.

    As with hosts, a copy that leaves a zone makes room there only when its round has ended.
    """
    zones, group_of = origin.hosts, origin.group_of_item()
    held = {id(group): zone_counts(group.before, zones) for group in origin.groups}
    for number, steps in enumerate(rounds, start=1):
        departures = []
        for item, source, target in (step for step in steps if step.item in group_of):
            group, left, zone = group_of[item], zones.get(source, ""), zones.get(target, "")
            counts = held[id(group)]
            if left != zone:
                counts[zone] += 1
                departures.append((counts, left))
            if zone and counts[zone] > (most := _most_in(zone, group, zones)):
                return (
                    f"round {number}: moving {quoted(item)} to {quoted(target)} leaves "
                    f"{counts[zone]} copies in the zone {quoted(zone)}, which may hold {most}"
                )
        for counts, left in departures:
            counts[left] -= 1
    return None


def _most_in(zone: str, group: Group, zones: Mapping[str, str]) -> int:
    ends = (zone_counts(hosts, zones)[zone] for hosts in (group.before, group.after))
    return group.most_in_zone or max(ends)
