"""The groups that a table's column `apart` names, and the names that may be slips."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ...data.ids import normal
from ...data.text.notes import Notes
from ...data.text.problems import Unreadable
from ...data.text.quoting import listing, quoted
from .ids import is_marked, is_placeholder, look_alikes

_BARS = "A cell names the item's groups, separated by |"
_ZERO = re.compile(r"0+([.,]0+)?")
_ODD_JOINT = re.compile(r"[,;\n\t+&，；、｜]")


def groups_of(
    place: str, notes: Notes, ids: Sequence[Any], cells: Sequence[Any], places: Sequence[Any]
) -> dict[str, list[str]]:
    """Give the members of each group, from each item's list of groups, and note every doubt."""
    named: dict[str, list[str]] = {}
    for item, names in zip(ids, cells, strict=False):
        for name in dict.fromkeys(map(normal, () if isinstance(names, Unreadable) else names)):
            named.setdefault(name, []).append(item)
    groups = {name: members for name, members in named.items() if not is_placeholder(name)}
    nulls = "read as no group: {}", [name for name in named if name not in groups]
    for doubt, names in [nulls, *_doubts(groups, ids, places)] if named else ():
        if names:
            notes.add(place, doubt.format(listing(map(quoted, names))))
    return {name: members for name, members in groups.items() if len(members) > 1}


def _doubts(
    groups: Mapping[str, list[str]], items: Sequence[Any], places: Sequence[Any]
) -> Iterator[tuple[str, list[str]]]:
    """Give each way in which a name may not mean one group, with the names that it applies to."""
    lists = [name for name in groups if _may_be_a_list(name, groups)]
    yield f"each of these is read as one group: {{}}. {_BARS}", lists
    lone = [name for name, members in groups.items() if len(members) == 1]
    yield f"these groups have one item, so they keep nothing apart: {{}}. {_BARS}", lone
    several = [name for name, members in groups.items() if len(members) > 1]
    nulls = [name for name in several if _ZERO.fullmatch(name) or is_marked(name)]
    yield "these may be placeholders, but are read as groups: {}", nulls
    yield "these are read as different groups: {}", look_alikes(several)
    ids, kinds = {*items, *places}, _kinds(items)
    outsiders = [
        name
        for name in several
        if (name in ids and name not in groups[name])
        or (_plain(name) in kinds and _plain(name) not in _kinds(groups[name]))
    ]
    yield f"these groups do not hold the item or place of that name: {{}}. {_BARS}", outsiders


def _plain(name: object) -> str:
    return str(name).casefold().removesuffix(".0")


def _kinds(items: Sequence[Any]) -> set[str]:
    """Give what these items may be called: `DB-01` is `db-01`, and one of the `db`."""
    names = set(map(_plain, items))
    return names | {name.rstrip("0123456789-_ ") for name in names}


def _may_be_a_list(name: str, groups: Mapping[str, object]) -> bool:
    """Return True for `db,web` and `db+web`; and for `db web` or `db/web` if `db` is a group."""
    parts = re.split("[ /:]", name)
    return bool(_ODD_JOINT.search(name)) or (len(parts) > 1 and any(p in groups for p in parts))
