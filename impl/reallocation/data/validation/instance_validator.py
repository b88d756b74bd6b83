"""The one validator of instances: a draft becomes a `Model`, or an error that lists what is wrong.

Each column is first tested whole, at C speed. Only a bad column is walked to find the rows.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice
from typing import NamedTuple

from reallocation_spec.clusters import Cluster, Needs, Parallel
from reallocation_spec.network import ANYWHERE

from ..amounts import is_count, not_a_count
from ..columns import are_distinct, rows_of
from ..ids import all_normal, are_ids, normal, not_an_id, numbering
from ..loads import excesses
from ..model import ANY_WAREHOUSE, Model
from ..phrases import Wording
from ..text.notes import Notes
from ..text.problems import MISSING, Remark, Unreadable, by_index, refuse
from ..text.quoting import near_match, quoted
from .drafts import InstanceDraft, Where
from .scaling import Measured, measure

_NOT_OUR_JOB = (
    "We order moves and do not choose targets: a balancer does that. "
    "For an item that stays put, repeat its `from`"
)


class _Numbered(NamedTuple):
    """What a draft says once every name is a row number."""

    source: Sequence[int]
    target: Sequence[int]
    via: tuple[frozenset[int], ...]
    groups: tuple[tuple[int, ...], ...]


def validated(draft: InstanceDraft, notes: Notes) -> Model:
    """Check the names, the amounts and the settings together, and then the start."""
    names, measured = _resolved(draft), measure(draft, notes)
    bad_amounts = () if isinstance(measured, Measured) else measured
    settings = bad_settings(draft.max_moves, draft.parallel, draft.allow_overfull, draft.where)
    refuse(chain(draft.problems, bad_amounts, () if names else _misnamed(draft), settings))
    assert names and isinstance(measured, Measured), "a column that fails as a whole has a bad row"
    needs = _with_groups(measured.needs, names.groups, len(measured.resources))
    graph = len(draft.warehouse_ids), names.source, names.target
    vertices = numbering(draft.warehouse_ids if draft.detour else ())
    model = Model(
        tuple(draft.warehouse_ids),
        tuple(draft.item_ids),
        Cluster(*graph, measured.capacity, needs, names.via, draft.max_moves, draft.parallel),
        draft.allow_overfull,
        measured.resources,
        names.groups,
        tuple(draft.group_names),
        measured.fill,
        detour=tuple((edge, vertices.get(normal(stop), -1)) for edge, stop in draft.detour),
        notes_if_used=tuple(draft.notes_if_used.items()),
        aliases=draft.aliases,
        origin=draft.origin,
    )
    if not model.allow_overfull:
        refuse(_overfull_start(model, draft.where))
    return model


def require_names(draft: InstanceDraft) -> None:
    """Check the names alone."""
    refuse(chain(draft.problems, () if _resolved(draft) else _misnamed(draft)))


def bad_settings(
    max_moves: object,
    parallel: Parallel | None,
    allow_overfull: object = False,
    where: Where = by_index,
) -> Iterator[Remark]:
    limits = [(f"parallel.{key}", n, 1) for key, n in vars(parallel or Parallel()).items()]
    for field, value, least in [("max_moves", max_moves, 0), *limits]:
        if value is not None and not is_count(value, least):
            yield Remark(where("", 0, field), not_a_count(value, least))
    if not isinstance(allow_overfull, bool):
        yield Remark(where("", 0, "allow_overfull"), "must be true or false")


def via_set(warehouse_ids: Sequence[str], names: Sequence[str]) -> frozenset[int]:
    """Check and number the warehouses of one `via`."""
    index = numbering(warehouse_ids)
    refuse(Remark("via", cause) for cause in _bad_via(names, index))
    return _via_sets([names], index)[0]


def _resolved(draft: InstanceDraft) -> _Numbered | None:
    """Number every name, or give None if any is wrong."""
    if not (are_ids(draft.warehouse_ids) and are_ids(draft.item_ids)):
        return None
    warehouses, items = all_normal(draft.warehouse_ids), all_normal(draft.item_ids)
    if not (are_distinct(warehouses) and are_distinct(items)):
        return None
    nowhere = (frozenset[int](),)
    try:
        source = _numbered(draft.sources, warehouses)
        return _Numbered(
            source,
            source if draft.targets is None else _numbered(draft.targets, warehouses),
            _via_sets(draft.via, numbering(warehouses)) if draft.via else nowhere * len(items),
            _groups(draft.apart, items) if draft.apart else (),
        )
    except (KeyError, TypeError):
        return None


def _numbered(names: Sequence[str], known: Sequence[str]) -> Sequence[int]:
    try:
        return rows_of(names, known)
    except KeyError:
        return rows_of(all_normal(names), known)


def _groups(apart: Sequence[Sequence[str]], item_ids: Sequence[str]) -> tuple[tuple[int, ...], ...]:
    if not all(isinstance(group, list | tuple) for group in apart):
        raise TypeError
    edges = iter(_numbered(list(chain.from_iterable(apart)), item_ids))
    groups = tuple(tuple(sorted(set(islice(edges, len(group))))) for group in apart)
    if sum(map(len, groups)) < sum(map(len, apart)):
        raise KeyError("an item is twice in one group")
    return groups


def _via_sets(via: Sequence[Sequence[str]], index: Mapping[str, int]) -> tuple[frozenset[int], ...]:
    if not set(map(type, via)) <= {tuple, list} and any(isinstance(names, str) for names in via):
        raise TypeError
    keys = list(map(tuple, via))
    sets = {
        names: frozenset(ANYWHERE if n == ANY_WAREHOUSE else index[normal(n)] for n in names)
        for names in set(keys)
    }
    return tuple(map(sets.__getitem__, keys))


def _with_groups(
    needs: tuple[Needs, ...], groups: Sequence[Sequence[int]], first: int
) -> tuple[Needs, ...]:
    """Make each group a resource, numbered from `first`, of which each member needs 1."""
    memberships: dict[int, list[tuple[int, int]]] = {}
    for resource, group in enumerate(groups, start=first):
        for edge in group:
            memberships.setdefault(edge, []).append((resource, 1))
    if not memberships:
        return needs
    return tuple(own + tuple(memberships.get(edge, ())) for edge, own in enumerate(needs))


def _overfull_start(model: Model, where: Where) -> Iterator[Remark]:
    words, flag = Wording(model), "--allow-overfull (in JSON and Python: allow_overfull)"
    for excess in excesses(model.cluster, model.groups, model.cluster.source):
        if words.is_group(excess.resource):
            place = where("apart", excess.resource - len(model.resources), "")
        else:
            place = where("warehouses", excess.vertex, "capacity" + words.suffix(excess.resource))
        yield Remark(
            place, f"{words.excess(excess, 'at the start')}. To plan from there, give {flag}"
        )


def _misnamed(draft: InstanceDraft) -> Iterator[Remark]:
    where = draft.where
    index = {normal(name): 0 for name in draft.warehouse_ids if isinstance(name, str)}
    yield from _bad_ids("warehouses", draft.warehouse_ids, where)
    yield from _bad_ids("items", draft.item_ids, where)
    for row, source in enumerate(draft.sources):
        causes = [("from", cause) for cause in _bad_reference(source, index)]
        if draft.targets is not None:
            is_open = draft.targets[row] in ("", ANY_WAREHOUSE, MISSING, None)
            advice = f". {_NOT_OUR_JOB}" if is_open else ""
            causes += [("to", each + advice) for each in _bad_reference(draft.targets[row], index)]
        causes += [("via", cause) for cause in _bad_via(draft.via[row] if draft.via else (), index)]
        yield from (Remark(where("items", row, field), cause) for field, cause in causes)
    known = dict.fromkeys(normal(name) for name in draft.item_ids if isinstance(name, str))
    for row, group in enumerate(draft.apart):
        yield from (Remark(where("apart", row, ""), cause) for cause in _bad_members(group, known))


def _bad_ids(table: str, names: Sequence[object], where: Where) -> Iterator[Remark]:
    seen: dict[str, int] = {}
    for row, name in enumerate(names):
        if not isinstance(name, str) or not are_ids([name]):
            yield Remark(where(table, row, "id"), not_an_id(name))
        elif (first := seen.setdefault(normal(name), row)) != row:
            place, earlier = where(table, row, "id"), where(table, first, "id")
            yield Remark(place, f"duplicate id {quoted(name)}, first used at {earlier}")


def _bad_via(names: object, index: Mapping[str, int]) -> Iterable[str]:
    if isinstance(names, Unreadable):
        return [names.cause]
    if isinstance(names, str) or not isinstance(names, Iterable):
        return ["must be a list of warehouse ids"]
    return chain.from_iterable(_bad_reference(n, index) for n in names if n != ANY_WAREHOUSE)


def _bad_reference(name: object, index: Mapping[str, int]) -> Iterator[str]:
    if not isinstance(name, str) or not name:
        yield not_an_id(name)
    elif normal(name) not in index:
        parts = re.split("[,;]", name)
        several = len(parts) > 1 and all(normal(part.strip()) in index for part in parts)
        hint = "; in a `via` cell, separate names with |" if several else near_match(name, index)
        yield f"unknown warehouse {quoted(name)}{hint}"


def _bad_members(group: object, known: Mapping[str, None]) -> Iterator[str]:
    if not isinstance(group, list | tuple):
        yield "must be a list of item ids: `apart` is a list of such groups"
        return
    times = Counter[str]()
    for name in group:
        if not isinstance(name, str) or not name:
            yield not_an_id(name)
        elif normal(name) not in known:
            yield f"unknown item {quoted(name)}{near_match(name, known)}"
        else:
            times[normal(name)] += 1
    yield from (f"{quoted(name)} is listed twice" for name, n in times.items() if n > 1)
