"""What an import leaves in the instance for the export, under the key `origin`."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import msgspec

from ..data.text.quoting import quoted
from ..errors import InputError
from ..instance import Instance, instance_of, model_of


class Group(msgspec.Struct, omit_defaults=True):
    """A shard or partition that changes: its hosts `before` and `after`, and its moving `items`.

    Without `most_in_zone`, a zone may hold as many copies as it does before or after.
    """

    name: str
    number: int
    before: list[str]
    after: list[str]
    items: list[str] = []
    most_in_zone: int | None = None
    directories: dict[str, str] = {}

    def __str__(self) -> str:
        return f"{self.name}/{self.number}"


class Guest(msgspec.Struct, omit_defaults=True):
    """A virtual machine or container, with its system's own `id` if the export gives one."""

    name: str
    id: str
    is_running: bool
    kind: str = ""
    is_managed: bool = False


class Origin(msgspec.Struct, omit_defaults=True):
    """`hosts` has the zone, or "", of each host that may be sent something. `guests` is by item."""

    system: str
    hosts: dict[str, str]
    groups: list[Group] = []
    guests: dict[str, Guest] = {}
    fingerprint: str = ""

    def group_of_item(self) -> dict[str, Group]:
        return {item: group for group in self.groups for item in group.items}


class Step(NamedTuple):
    """A move with both its ends, spelt as the instance spells them."""

    item: str
    source: str
    target: str


Round = Sequence[Step]


def with_origin(instance: Instance, origin: Origin) -> Instance:
    origin.fingerprint = _fingerprint(origin, instance)
    return instance_of(replace(model_of(instance), origin=msgspec.to_builtins(origin)))


def origin_of(instance: Instance, system: str, place: str) -> Origin:
    """Give an instance's origin, if `realloc import` wrote both for this system."""
    again = f"Make the instance with `realloc import {system}`"
    if (written := model_of(instance).origin) is None:
        raise InputError(f"{place}: there is no `origin`, so the commands are unknown. {again}")
    try:
        origin = msgspec.convert(written, Origin)
    except (msgspec.ValidationError, UnicodeError) as error:
        raise InputError(f"{place}: `origin` is damaged: {error}. {again}") from None
    if origin.system != system:
        raise InputError(f"{place}: this was imported from {quoted(origin.system)}, not {system}")
    if origin.fingerprint != _fingerprint(origin, instance):
        raise InputError(
            f"{place}: the items, their `from` and `to`, `apart` or `origin` changed after the "
            f"import, so the commands might not fit the cluster. {again}, from the moves you want"
        )
    return origin


def _fingerprint(origin: Origin, instance: Instance) -> str:
    """Sum up an origin with the items, their ends and the groups. Amounts are free to change."""
    names, cluster = instance.warehouse_ids, instance.cluster
    ends = zip(instance.item_ids, cluster.source, cluster.target, strict=True)
    facts = (
        msgspec.to_builtins(origin) | {"fingerprint": ""},
        sorted((item, names[source], names[target]) for item, source, target in ends),
        sorted(map(sorted, instance.apart)),
    )
    return hashlib.sha256(json.dumps(facts, sort_keys=True).encode()).hexdigest()[:16]
