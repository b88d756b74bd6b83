"""Give a snapshot its targets, from a list of moves or from a second snapshot."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import compress

from ...data.columns import are_distinct, pick
from ...data.ids import all_normal, are_ids, normal, numbering
from ...data.model import Model
from ...data.moves import Moves
from ...data.text.notes import Notes
from ...data.text.problems import Remark, refuse
from ...data.text.quoting import listing, near_match, quoted
from ...data.validation.answer_validator import validated_moves
from ...data.validation.drafts import AnswerDraft, InstanceDraft, Where
from ...errors import InputError


def with_targets(snapshot: InstanceDraft, listed: AnswerDraft, notes: Notes) -> InstanceDraft:
    """Make each item's last row its target. The places of its earlier rows join its `via`."""
    moves, where = _moves(listed, notes), listed.moves.where
    sources = all_normal(snapshot.sources)
    targets = list(sources)
    made: list[tuple[int, int]] = []
    refuse(_follow(moves, where, snapshot, targets, made))
    rows: dict[int, list[int]] = {}
    for item, row in made:
        rows.setdefault(item, []).append(row)
    via = list(snapshot.via or [()] * len(targets))
    returning = []
    for item in (item for item in rows if len(rows[item]) > 1):
        stops = [normal(moves.columns[2][row] or "") for row in rows[item][:-1]]
        if targets[item] in (sources[item], *stops):
            returning.append(quoted(snapshot.item_ids[item]))
        if targets[item] != sources[item]:
            via[item] = (*via[item], *stops)
    if returning:
        notes.add(
            listed.name,
            f"{listing(returning)} would leave the target and come back. "
            "`check` follows those moves, but `plan` never moves an item that is at its target",
        )
    if not made:
        notes.add(listed.name, "no item moves: each is already where this list sends it")

    def place(table: str, item: int, field: str) -> str:
        if table == "items" and field in ("to", "via") and item in rows:
            return where("moves", rows[item][-1 if field == "to" else 0], "to")
        return snapshot.where(table, item, field)

    detour = [(item, moves.columns[2][row] or "") for item, row in made if returning]
    return replace(
        snapshot, targets=targets, via=via if any(via) else None, detour=detour, where=place
    )


def _moves(listed: AnswerDraft, notes: Notes) -> Moves:
    """Validate the list. Its order matters only if an item is in it twice."""
    items = listed.moves.items
    in_order = not (are_ids(items) and are_distinct(all_normal(items)))
    moves = validated_moves(listed.moves, notes, listed.problems, in_order=in_order)
    if listed.verdict != "feasible" or (moves and not any(moves.columns[2])):
        raise InputError(
            f"{listed.name}: --targets needs a table with the columns item and to. We order moves "
            "and do not choose targets: a balancer does that"
        )
    return moves


def _follow(
    moves: Moves,
    where: Where,
    snapshot: InstanceDraft,
    places: list[str],
    made: list[tuple[int, int]],
) -> Iterator[Remark]:
    """Carry out the moves on `places`, add each item and row to `made`, and say what is amiss."""
    index = numbering(snapshot.item_ids)
    for row, (name, here, there) in enumerate(zip(*moves.columns, strict=True)):
        item = index.get(normal(name))
        if item is None:
            cause = f"the snapshot has no item {quoted(name)}{near_match(name, index)}"
            yield Remark(where("moves", row, "item"), cause)
            continue
        if here and normal(here) != places[item]:
            yield Remark(
                where("moves", row, "from"),
                f"{quoted(name)} is in {quoted(places[item])}, not in {quoted(here)}. "
                "Were the moves made for another snapshot?",
            )
        if normal(there or "") != places[item]:
            places[item] = normal(there or "")
            made.append((item, row))


def without_idle_rows(moves: Moves, model: Model) -> Moves:
    """Drop each row that leaves its item where it is: a second snapshot lists them all."""
    sources = pick(all_normal(model.warehouse_ids), model.cluster.source)
    places = dict(zip(all_normal(model.item_ids), sources, strict=True))
    items, here, there = moves.columns
    is_move = []
    for item, stated, place in zip(all_normal(items), here, there, strict=True):
        ends = {normal(end) for end in (stated, place) if end}
        is_move.append(place is None or ends != {places.get(item)})
        if place is not None and item in places:
            places[item] = normal(place)
    rounds = compress(moves.rounds or (), is_move)
    return Moves(
        compress(items, is_move), compress(here, is_move), compress(there, is_move), rounds
    )
