"""OpenSearch and Elasticsearch: from the `_cat` tables to bodies for `_cluster/reroute`."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from math import ceil

import msgspec

from ..data.text.quoting import counted, listing, near_match, quoted
from ..errors import InputError
from .allocation_settings import LAYERS, Settings, size_in_bytes
from .origin import Group, Origin, Round
from .replicas import Replicas, zone_counts
from .survey import Given, Survey
from .tables import FROM, TO, Export, Form, Row, sorted_out

NAME = "opensearch"
OPTIONS: tuple[str, ...] = ()
SUFFIX = ".json"
HOW_TO_RUN = "POST each to _cluster/reroute, and wait until no shard relocates before the next."

_SHARDS = Form("_cat/shards", ("index", "shard", "state", "store", "node"))
_NODES = Form("_cat/allocation", ("node", "disk.used", "disk.total"), ("disk.indices", "shards"))
_ATTRIBUTES = Form("_cat/nodeattrs", ("node", "attr", "value"))
_MOVES = Form(
    "moves",
    ("index", "shard", "from_node", "to_node"),
    other_names={"from_node": (*FROM, "node"), "to_node": TO},
)
_STATES = ("STARTED", "RELOCATING", "INITIALIZING", "UNASSIGNED")


class _Move(msgspec.Struct, forbid_unknown_fields=True):
    index: str
    shard: int
    from_node: str
    to_node: str


class _Command(msgspec.Struct, forbid_unknown_fields=True):
    move: _Move


class _Reroute(msgspec.Struct):
    commands: list[_Command]


@dataclass
class _Shard:
    """`sizes` and `arriving` are by node. `turns` says which of the moves last enters a node."""

    sizes: dict[str, int | None] = field(default_factory=dict)
    copies: int = 0
    arriving: list[str] = field(default_factory=list)
    is_busy: bool = False
    moves: list[tuple[str, str]] = field(default_factory=list)
    turns: dict[str, int] = field(default_factory=dict)


_Shards = dict[tuple[str, int], _Shard]


def survey(given: Given) -> Survey:
    found = Survey(given.notes)
    tables, settings = _inputs(given)
    nodes = [row for row in tables[_NODES] if row["node"] != "UNASSIGNED"]
    slots = {"shards": settings.shards_per_node} if settings.shards_per_node else {}
    for row in nodes:
        disk = settings.usable(_size(row, "disk.total"))
        found.add_host(row.text("node"), {"disk": disk, **slots}, row.place)
    zone_count = _add_zones(found, settings, tables.get(_ATTRIBUTES))
    shards = _shards(tables[_SHARDS], found)
    for turn, (place, move) in enumerate(_moves(given.required_moves())):
        _add_move(shards, move, turn, place, found)
    _add_copies(found, shards, dict.fromkeys(slots, 1), zone_count)
    _add_the_rest(found, nodes, shards, counts_shards=bool(slots))
    sizes = [row["store"] for row in tables[_SHARDS]] + [row["disk.used"] for row in nodes]
    if any(size[-2:].isalpha() for size in sizes):
        found.note("sizes like 1.2gb are cut to one decimal. Ask with bytes=b for exact ones")
    found.summary = [
        f"{counted(len(shards), 'shard')} on {counted(len(nodes), 'node')}",
        f"each disk filled to at most the low watermark, {settings.watermark}, even after a move",
        *(["or up to its max_headroom, if that is more"] if settings.headroom else []),
        *([f"at most {counted(slots['shards'], 'shard')} on a node"] if slots else []),
        *([counted(zone_count, "zone")] if zone_count else []),
    ]
    return found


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
    settings = Settings(document, file.name)
    for note in settings.notes():
        given.notes.add(file.name, note)
    return tables, settings


def _size(row: Row, column: str) -> int:
    size = size_in_bytes(row.text(column))
    return row.whole(column) if size is None else size


def _add_zones(found: Survey, settings: Settings, attributes: list[Row] | None) -> int:
    """Give each node its zone, and count the zones as the server does. 0 without awareness."""
    attribute = settings.attribute
    if attribute is None:
        if attributes is not None:
            found.note(
                "no setting turns awareness on, so zones are not kept to. If a node's own file "
                "does, ask for _cluster/settings with include_defaults=true"
            )
        return 0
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
    return len({*found.zones.values(), *settings.forced_zones})


def _shards(rows: list[Row], found: Survey) -> _Shards:
    shards: _Shards = defaultdict(_Shard)
    unassigned = []
    for row in rows:
        index, number, state = row.text("index"), row.whole("shard"), row.choice("state", _STATES)
        shard = shards[index, number]
        shard.copies += 1
        if state == "UNASSIGNED":
            unassigned.append(f"{index}/{number}")
            continue
        node, arrow, destination = row.text("node").partition(" -> ")
        arriving = [destination.split(" ", 2)[-1]] if arrow else []  # after its address and id
        for host in (node, *arriving):
            found.require_host(host, row.place)
            if host in shard.sizes or host in shard.arriving:
                raise InputError(f"{row.place}: a second copy of this shard on {quoted(host)}")
        shard.sizes[node] = _size(row, "store") if row["store"] else None
        shard.arriving += arriving
        shard.is_busy |= state != "STARTED"
    found.note_on("unassigned copies take no room, and are left out", unassigned)
    found.note_on(
        "relocating or initializing, so holding room at both ends",
        [f"{index}/{number}" for (index, number), shard in shards.items() if shard.is_busy],
    )
    return dict(shards)


def _moves(file: Export) -> Iterator[tuple[str, _Move]]:
    if body := file.object_with("commands"):
        for number, command in enumerate(file.typed(body, _Reroute).commands, start=1):
            yield f"{file.name}, command {number}", command.move
    else:
        for row in file.table(_MOVES):
            ends = row.text("from_node"), row.text("to_node")
            yield row.place, _Move(row.text("index"), row.whole("shard"), *ends)


def _add_move(shards: _Shards, move: _Move, turn: int, place: str, found: Survey) -> None:
    name, shard = quoted(f"{move.index}/{move.shard}"), shards.get((move.index, move.shard))
    if shard is None:
        hint = near_match(name[1:-1], (f"{index}/{number}" for index, number in shards))
        raise InputError(f"{place}: there is no such copy: _cat/shards has no {name}{hint}")
    if shard.is_busy:
        raise InputError(f"{place}: {name} is still relocating or initializing. Wait for it")
    if move.from_node not in (holders := _holders(shard)):
        raise InputError(
            f"{place}: there is no such copy: {name} is not on {quoted(move.from_node)}, "
            f"but on {listing(holders) or 'no node'}"
        )
    found.require_host(move.to_node, place, as_target=True)
    shard.moves.append((move.from_node, move.to_node))
    shard.turns[move.to_node] = turn


def _holders(shard: _Shard) -> list[str]:
    """The nodes of its copies, after the moves read so far."""
    holders = list(shard.sizes)
    for source, target in shard.moves:
        holders.remove(source)
        holders.append(target)
    return holders


def _add_copies(found: Survey, shards: _Shards, slot: dict[str, int], zone_count: int) -> None:
    replicas = Replicas(found, slot, has_sizes=True)
    crowded = []
    for (index, number), shard in shards.items():
        most = ceil(shard.copies / zone_count) if zone_count else None
        group = Group(index, number, list(shard.sizes), _holders(shard), most_in_zone=most)
        for node, count in Counter(group.after).items():
            if count > 1:
                raise InputError(
                    f"the moves end with {count} copies of {quoted(str(group))} on {quoted(node)}"
                )
        for zone, count in zone_counts(group.after, found.zones).items():
            if most and count > most and shard.moves:
                raise InputError(
                    f"the moves end with {count} copies of {quoted(str(group))} in the zone "
                    f"{quoted(zone)}, and awareness allows {most}"
                )
            if most and count > most:
                crowded.append(str(group))
        _refuse_a_move_within_a_crowded_zone(group, found)
        replicas.add(group, shard.sizes, shard.turns, shard.moves)
        for node in shard.arriving:
            size = max(each or 0 for each in shard.sizes.values())
            found.add_fixed(str(group), node, {"disk": size, **slot})
    replicas.finish()
    found.note_on("more copies in a zone than awareness allows, though none moves", crowded)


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
    stored, listed = Counter[str](), Counter[str]()
    for shard in shards.values():
        for node, size in shard.sizes.items():
            stored[node] += size or 0
            listed[node] += 1
    at_odds = []
    for row in nodes:
        node = row["node"]
        indices = _size(row, "disk.indices") if row["disk.indices"] else stored[node]
        disk = max(0, _size(row, "disk.used") - min(indices, stored[node]))
        unlisted = max(0, row.whole("shards") - listed[node]) if row["shards"] else 0
        if disk or unlisted:
            slots = {"shards": unlisted} if counts_shards else {}
            found.add_fixed("other data", node, {"disk": disk, **slots})
        if unlisted or not indices / 2 <= stored[node] <= indices * 2:
            at_odds.append(node)
    found.note_on(
        "_cat/shards does not add up to _cat/allocation, and what it lacks counts as other data. "
        "Plain numbers are read as bytes. Ask for both at one time, with bytes=b",
        at_odds,
    )
