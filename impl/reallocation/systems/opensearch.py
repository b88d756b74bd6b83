"""OpenSearch and Elasticsearch: from the `_cat` tables to bodies for `_cluster/reroute`."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from math import ceil
from typing import NamedTuple

import msgspec

from ..data.text.problems import refuse
from ..data.text.quoting import counted, listing, near_match, quoted
from ..errors import InputError
from .allocation_settings import LAYERS, Settings, size_in_bytes
from .origin import Bar, Group, Origin, Round
from .replicas import Replicas, largest_of, zone_counts
from .survey import Given, Survey
from .tables import FROM, TO, Export, Form, Row, sorted_out

NAME = "opensearch"
OPTIONS: tuple[str, ...] = ()
SUFFIX = ".json"
HOW_TO_RUN = (
    "POST each to _cluster/reroute, and wait until no shard relocates before the next.\n"
    "The server reads its disks every 30 s, so try again if it refuses room that was just freed.\n"
    "Switching rebalancing on again may undo the moves."
)
HOW_TO_GO_ON = "POST it to _cluster/reroute. Then save the state again, at any time."

_ASK = "Ask for a _cat table with ?v or ?format=json"
_SHARDS = Form("_cat/shards", ("index", "shard", "state", "store", "node"), ("prirep",), {}, _ASK)
_NODES = Form(
    "_cat/allocation",
    ("node", "disk.used", "disk.total"),
    ("disk.indices", "disk.avail", "shards", "host", "ip", "node.role"),
    advice=_ASK,
)
_ATTRIBUTES = Form("_cat/nodeattrs", ("node", "attr", "value"), advice=_ASK)
_MOVES = Form(
    "moves",
    ("index", "shard", "from_node", "to_node"),
    ("round",),
    other_names={"from_node": (*FROM, "node"), "to_node": TO},
)
_DATA_ROLES = frozenset("dshwcf")  # in `node.role`: data, content, hot, warm, cold and frozen
_STATES = ("STARTED", "RELOCATING", "INITIALIZING", "UNASSIGNED")


class _Move(msgspec.Struct, forbid_unknown_fields=True):
    index: str
    shard: int
    from_node: str
    to_node: str


class _Command(msgspec.Struct, forbid_unknown_fields=True):
    move: _Move


class _Reroute(msgspec.Struct):
    commands: list[dict[str, object]]


@dataclass
class _Shard:
    """`holders` are its nodes after the moves read so far. `turns` says which last enters a node.

    `sizes` is by node, and `relocations` has the node that each relocating copy is going to.
    """

    sizes: dict[str, int | None] = field(default_factory=dict)
    holders: list[str] = field(default_factory=list)
    copies: int = 0
    relocations: dict[str, str] = field(default_factory=dict)
    initializing: list[str] = field(default_factory=list)
    is_busy: bool = False
    moves: list[tuple[str, str]] = field(default_factory=list)
    turns: dict[str, int] = field(default_factory=dict)


_Shards = dict[tuple[str, int, bool], _Shard]
"""By index, number, and whether these are its search replicas, which are a kind of their own."""


class State(NamedTuple):
    """The cluster as it is. `found` has its nodes, and no copies yet."""

    found: Survey
    shards: _Shards
    settings: Settings


def survey(given: Given) -> Survey:
    found, shards, settings = read_state(given)
    moves = [move for file in given.required_moves() for move in _moves(file)]
    rows = [row for row, _ in moves]
    for turn, (row, move) in enumerate(moves):
        _add_move(shards, move, turn, row.place, found)
    for (index, number, _), shard in shards.items():
        if given.is_midway and shard.moves:
            _keep_what_is_left(shard, quoted(f"{index}/{number}"), rows, found)
    _add_copies(found, shards, settings, rows)
    return found


def read_state(given: Given) -> State:
    found = Survey(given.notes, given.is_midway)
    tables, settings = _inputs(given)
    nodes = [row for row in tables[_NODES] if row["node"] != "UNASSIGNED"]
    slots = {"shards": settings.shards_per_node} if settings.shards_per_node else {}
    for row in nodes:
        found.add_host(node := row.text("node"), row.place)
        with found.reading(node):
            found.capacities[node] = {"disk": settings.usable(_size(row, "disk.total")), **slots}
    shards = _shards(tables[_SHARDS], found)
    found.tiers = {row["node"]: _DATA_ROLES.intersection(row["node.role"]) for row in nodes}
    _add_zones(found, settings, tables.get(_ATTRIBUTES))
    _apply_filters(found, settings, nodes, tables.get(_ATTRIBUTES))
    for note in settings.notes() if settings.name else ():
        given.notes.add(settings.name, note)
    _add_the_rest(found, nodes, shards, counts_shards=bool(slots))
    zones = {*found.zones.values(), *settings.forced_zones}
    sizes = [row["store"] for row in tables[_SHARDS]] + [row["disk.used"] for row in nodes]
    if any(size[-2:].isalpha() for size in sizes):
        found.note("sizes like 1.2gb are cut to one decimal. Ask with bytes=b for exact ones")
    found.summary = [
        f"{counted(len({key[:2] for key in shards}), 'shard')} on {counted(len(nodes), 'node')}",
        f"each disk filled to at most the low watermark, {settings.watermark}, even after a move",
        *(["or up to its max_headroom, if that is more"] if settings.headroom else []),
        *([f"at most {counted(slots['shards'], 'shard')} on a node"] if slots else []),
        *([counted(len(zones), "zone")] if zones else []),
    ]
    return State(found, shards, settings)


def scripts(origin: Origin, rounds: Sequence[Round]) -> Iterator[str]:
    group_of = origin.group_of_item()
    for steps in filter(None, rounds):
        commands = (
            _Command(_Move(group_of[item].name, group_of[item].number, source, target))
            for item, source, target in steps
        )
        lines = ",\n ".join(json.dumps(msgspec.to_builtins(each)) for each in commands)
        yield f'{{"commands": [\n {lines}\n]}}\n'


def _inputs(given: Given) -> tuple[dict[Form, list[Row]], Settings]:
    chosen = [(file, document) for file in given.files if (document := file.object_with(*LAYERS))]
    if len(chosen) > 1:
        raise InputError(f"{chosen[1][0].name}: this is a second _cluster/settings")
    others = [file for file in given.files if not file.object_with(*LAYERS)]
    tables = sorted_out(others, (_SHARDS, _NODES), (_ATTRIBUTES,))
    if not chosen:
        given.notes.add("", "no _cluster/settings was given, so the server's defaults are assumed")
        return tables, Settings({}, "")
    ((file, document),) = chosen
    return tables, Settings(document, file.name)


def _size(row: Row, column: str) -> int:
    size = size_in_bytes(row.text(column))
    return row.whole(column) if size is None else size


def _disk_used(row: Row) -> int:
    """Read the used bytes. Beside `3.2tb` used, `800gb` available is cut less, and says more."""
    used = _size(row, "disk.used")
    if not row["disk.avail"]:
        return used
    available = _size(row, "disk.avail")
    is_as_fine = available <= used or row["disk.avail"][-2:] == row["disk.used"][-2:]
    return max(used, _size(row, "disk.total") - available) if is_as_fine else used


def _add_zones(found: Survey, settings: Settings, attributes: list[Row] | None) -> None:
    """Give each node its zone, if awareness is on."""
    attribute = settings.attribute
    if attribute is None:
        if attributes is not None:
            found.note(
                "no setting turns awareness on, so zones are not kept to. If a node's own file "
                "does, ask for _cluster/settings with include_defaults=true"
            )
        return
    for row in attributes or ():
        if row["attr"] == attribute and row["node"] in found.capacities:
            found.zones[row["node"]] = row.text("value")
    if not found.zones:
        raise InputError(
            f"the settings keep copies apart by {quoted(attribute)}, and no node has that "
            "attribute. Give the output of _cat/nodeattrs too"
        )
    for node in found.capacities:
        if node not in found.zones:
            found.closed[node] = f"lacks the attribute {quoted(attribute)}"


def _apply_filters(
    found: Survey, settings: Settings, nodes: list[Row], attributes: list[Row] | None
) -> None:
    """Close the nodes that `exclude`, `require` or `include` keeps shards off."""
    own = [key for _, key in settings.filters if attributes is not None and key[0] != "_"]
    values: dict[str, dict[str, list[str]]] = {}
    for row in nodes:
        node, address = row["node"], [row["ip"]]
        values[node] = {**{key: [] for key in own}, "_name": [node], "name": [node]}
        if row["ip"]:
            values[node] |= dict.fromkeys(("_ip", "_host_ip", "_publish_ip"), address)
            values[node] |= {"_host": [row["host"], *address]} if row["host"] else {}
    for row in attributes or ():
        if row["node"] in values:
            values[row["node"]][row["attr"]] = [row["value"]]
    for node, setting in settings.filtered_out(values).items():
        found.closed[node] = f"is ruled out by {setting}"


def _shards(rows: list[Row], found: Survey) -> _Shards:
    shards: _Shards = defaultdict(_Shard)
    unassigned = []
    for row in rows:
        index, number, state = row.text("index"), row.whole("shard"), row.choice("state", _STATES)
        shard = shards[index, number, row["prirep"].strip().lower() == "s"]
        shard.copies += 1
        if state == "UNASSIGNED":
            unassigned.append(f"{index}/{number}")
            continue
        node, arrow, destination = row.text("node").partition(" -> ")
        stop = destination.split(" ", 2)[-1] if arrow else node  # after its address and id
        for host in dict.fromkeys((node, stop)):
            found.add_any_host(host, row.place)
            if host in shard.sizes or host in shard.relocations.values():
                raise InputError(f"{row.place}: a second copy of this shard on {quoted(host)}")
        shard.sizes[node] = None
        with found.reading(node):
            shard.sizes[node] = _size(row, "store") if row["store"] else None
        shard.holders.append(stop if found.is_midway else node)
        shard.relocations |= {node: stop} if arrow else {}
        shard.initializing += [node] if state == "INITIALIZING" else []
        found.is_unclear |= state == "RELOCATING" and not arrow
        shard.is_busy |= state != "STARTED"
    found.note_on("unassigned copies take no room, and are left out", unassigned)
    found.awaited = [f"{index}/{n}" for (index, n, _), shard in shards.items() if shard.is_busy]
    if not found.is_midway:
        found.note_on("relocating or initializing, so holding room at both ends", found.awaited)
    return dict(shards)


def _moves(file: Export) -> Iterator[tuple[Row, _Move]]:
    if body := file.object_with("commands"):
        for number, command in enumerate(file.typed(body, _Reroute).commands, start=1):
            place = f"{file.name}, command {number}"
            if others := listing(quoted(name) for name in command if name != "move"):
                raise InputError(f"{place}: {others} is no move. Run it first, and export again")
            yield Row(place, {}), file.typed(command, _Command, place).move
    else:
        for row in file.table(_MOVES):
            ends = row.text("from_node"), row.text("to_node")
            yield row, _Move(row.text("index"), row.whole("shard"), *ends)


def _add_move(shards: _Shards, move: _Move, turn: int, place: str, found: Survey) -> None:
    name = quoted(f"{move.index}/{move.shard}")
    keys = ((move.index, move.shard, is_search) for is_search in (False, True))
    kinds = [shards[key] for key in keys if key in shards]
    if not kinds:
        hint = near_match(name[1:-1], (f"{index}/{number}" for index, number, _ in shards))
        raise InputError(f"{place}: there is no such copy: _cat/shards has no {name}{hint}")
    holders = {node: shard for shard in kinds for node in shard.holders}
    if found.is_midway:
        if move.from_node not in found.capacities:
            found.note(f"{place}: there is no node {quoted(move.from_node)}, so nothing leaves it")
        shard = holders.get(move.from_node) or holders.get(move.to_node) or kinds[0]
    elif any(shard.is_busy for shard in kinds):
        raise InputError(f"{place}: {name} is still relocating or initializing. Wait for it")
    elif move.from_node not in holders:
        raise InputError(
            f"{place}: there is no such copy: {name} is not on {quoted(move.from_node)}, "
            f"but on {listing(holders) or 'no node'}"
        )
    else:
        found.require_target(move.to_node, place)
        shard = holders[move.from_node]
        shard.holders.remove(move.from_node)
        shard.holders.append(move.to_node)
    shard.moves.append((move.from_node, move.to_node))
    shard.turns[move.to_node] = turn


def _keep_what_is_left(shard: _Shard, name: str, rows: list[Row], found: Survey) -> None:
    """Reduce a shard's moves to the nodes that it must still leave and enter.

    The pairs alone will not do: once we have paired anew, they may match no copy.
    """
    gain = Counter(target for _, target in shard.moves)
    gain.subtract(source for source, _ in shard.moves)
    leaving = [node for node in -gain if node in shard.holders]
    entering = [node for node in +gain if node not in shard.holders]
    if len(leaving) != len(entering) or max(map(abs, gain.values())) > 1:
        if not shard.is_busy:
            raise InputError(
                f"{rows[min(shard.turns.values())].place}: {name} is on "
                f"{listing(shard.holders) or 'no node'}, so its copies cannot leave "
                f"{listing((-gain).elements())} for {listing((+gain).elements())}. Mend its moves"
            )
        found.is_unclear, leaving, entering = True, [], []
    for node in entering:
        found.require_target(node, rows[shard.turns[node]].place)
    shard.sizes = dict(sorted(shard.sizes.items()))  # to pair alike each time, in any order of rows
    shard.holders = sorted(node for node in shard.holders if node not in leaving) + entering
    shard.moves = [(a, b) for a, b in shard.moves if a in leaving and b in entering]
    shard.turns = {node: shard.turns[node] for node in entering}


def _add_copies(found: Survey, shards: _Shards, settings: Settings, rows: list[Row]) -> None:
    slot = {"shards": 1} if settings.shards_per_node else {}
    replicas = Replicas(found, slot, has_sizes=True)
    bars = _bars_between_kinds(shards)
    forced = set(settings.forced_zones)
    zone_count = {  # as the server counts: among the nodes for that kind of copy
        kind: len({zone for node, zone in found.zones.items() if node not in bar.hosts} | forced)
        for kind, bar in bars.items()
    }
    crowded = []
    for (index, number, kind), shard in shards.items():
        most = ceil(shard.copies / zone_count[kind]) if zone_count[kind] else None
        group = Group(index, number, list(shard.sizes), shard.holders, most_in_zone=most)
        if most and shard.turns:  # a twin's zone matters, wherever it is
            refuse(found.gaps[n] for n in group.before if n in found.gaps and n not in found.zones)
        for node, count in Counter(group.after).items():
            if count > 1:
                raise InputError(
                    f"the moves end with {count} copies of {quoted(str(group))} on {quoted(node)}"
                )
        for zone, count in zone_counts(group.after, found.zones).items():
            if most and count > most and shard.turns:
                raise InputError(
                    f"the moves end with {count} copies of {quoted(str(group))} in the zone "
                    f"{quoted(zone)}, and awareness allows {most}"
                )
            if most and count > most:
                crowded.append(str(group))
        if not shard.is_busy:
            _refuse_a_move_within_a_crowded_zone(group, found)
        sizes = _sizes_to_reach(shard, shards.get((index, number, False), shard))
        flights = list(shard.relocations.items()) if found.is_midway else []
        replicas.add(group, sizes, shard.turns, shard.moves, flights)
        bars[kind].items += group.items
        found.withheld.update(group.items if shard.initializing else ())
        for node in () if flights else shard.relocations.values():
            found.add_fixed(str(group), node, {"disk": largest_of(sizes) or 0, **slot})
    replicas.finish(rows)
    found.bars = [bar for bar in bars.values() if bar.items and bar.hosts]
    found.note_on("more copies in a zone than awareness allows, though none moves", crowded)


def _sizes_to_reach(shard: _Shard, written: _Shard) -> dict[str, int | None]:
    """Give the sizes by node. A search replica grows to match the copies that are written to."""
    if shard is written or (least := largest_of(written.sizes)) is None:
        return shard.sizes
    return {node: max(size or 0, least) for node, size in shard.sizes.items()}


def _bars_between_kinds(shards: _Shards) -> dict[bool, Bar]:
    """Keep each kind of copy off the nodes that hold or get the other. The items are to come."""
    nodes: dict[bool, set[str]] = {False: set(), True: set()}
    for (_, _, is_search), shard in shards.items():
        nodes[is_search].update(shard.sizes, shard.turns)
    reason = "search replicas need nodes of their own, which take no other copies"
    return {kind: Bar([], sorted(nodes[not kind]), reason) for kind in nodes}


def _refuse_a_move_within_a_crowded_zone(group: Group, found: Survey) -> None:
    """Such a move must wait until another copy has left the zone, and `plan` knows no zones."""
    entered = zone_counts((node for node in group.after if node not in group.before), found.zones)
    for zone, count in zone_counts(group.before, found.zones).items() if entered else ():
        if group.most_in_zone and count > group.most_in_zone and zone in entered:
            raise InputError(
                f"{quoted(str(group))} has more copies in the zone {quoted(zone)} than awareness "
                "allows, so none can move within it. First move copies out, and then import again"
            )


def _add_the_rest(found: Survey, nodes: list[Row], shards: _Shards, *, counts_shards: bool) -> None:
    """Add what a node holds besides the listed copies: other files, and shards left unlisted."""
    stored, coming, listed = Counter[str](), Counter[str](), Counter[str]()
    for shard in shards.values():
        for node, size in shard.sizes.items():
            stored[node] += size or 0
            listed[node] += 1
        for node in (*shard.relocations.values(), *shard.initializing):
            coming[node] += (largest_of(shard.sizes) or 0) - (shard.sizes.get(node) or 0)
            listed[node] += node not in shard.sizes
    at_odds = []
    for row in nodes:
        with found.reading(node := row["node"]):
            indices = _size(row, "disk.indices") if row["disk.indices"] else stored[node]
            count = row.whole("shards") if row["shards"] else 0
            used = {"disk": _disk_used(row), **({"shards": count} if counts_shards else {})}
            # Half-copied shards are in the totals too, but cannot be told from unlisted ones.
            most = stored[node] + (coming[node] if count <= listed[node] else 0)
            found.add_other_data(node, used, {"disk": min(indices, most), "shards": listed[node]})
            if count > listed[node] or most < indices / 2 or stored[node] > indices * 2:
                at_odds.append(node)
    found.note_on(
        "_cat/shards does not add up to _cat/allocation, and what it lacks counts as other data. "
        "Plain numbers are read as bytes. Ask for both at one time, with bytes=b",
        at_odds,
    )
