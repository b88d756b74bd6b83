"""What an import leaves in the instance for the export, under the key `origin`."""

import hashlib
import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import msgspec

from ..data.text.quoting import quoted
from ..errors import InputError
from ..instance import Instance, instance_of, model_of

_SHARD_OF_COPY = re.compile(r"(.*?/[0-9]+)@")


class Step(NamedTuple):
    """A move with both its ends, spelt as the instance spells them."""

    item: str
    source: str
    target: str


Round = Sequence[Step]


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
    is_paused: bool = False


class Bar(msgspec.Struct):
    """The system would refuse to move any of these items to any of these hosts."""

    items: list[str]
    hosts: list[str]
    reason: str


class Origin(msgspec.Struct, omit_defaults=True):
    """`hosts` has the zone, or "", of each host that may be sent something. `guests` is by item.

    `down` has the hosts that no command may name, and `later` the moves that `next` has put off.
    A new field needs a default, which is not written, so that older fingerprints still hold.
    """

    system: str
    hosts: dict[str, str]
    groups: list[Group] = []
    guests: dict[str, Guest] = {}
    bars: list[Bar] = []
    down: list[str] = []
    later: list[Step] = []
    fingerprint: str = ""

    def group_of_item(self) -> dict[str, Group]:
        return {item: group for group in self.groups for item in group.items}


def barred(bars: Sequence[Bar], steps: Sequence[Step]) -> Iterator[tuple[Step, str]]:
    """Find the moves that the system would refuse, each with a sentence that says why."""
    for bar in bars:
        items, hosts = set(bar.items), set(bar.hosts)
        for step in (each for each in steps if each.item in items and each.target in hosts):
            yield step, f"{quoted(step.item)} cannot go to {quoted(step.target)}: {bar.reason}"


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
    """Sum up an origin with the items, their ends and the groups of copies.

    Amounts, and any other groups, are free to change.
    """
    names, cluster = instance.warehouse_ids, instance.cluster
    ends = zip(instance.item_ids, cluster.source, cluster.target, strict=True)
    facts = (
        msgspec.to_builtins(origin) | {"fingerprint": ""},
        sorted((item, names[source], names[target]) for item, source, target in ends),
        sorted(sorted(group) for group in instance.apart if _are_copies(group)),
    )
    return hashlib.sha256(json.dumps(facts, sort_keys=True).encode()).hexdigest()[:16]


def _are_copies(items: Sequence[str]) -> bool:
    """Return whether all are copies of one shard or partition, as `logs/0@a` and `logs/0@b` are."""
    shards = {match and match[1] for match in map(_SHARD_OF_COPY.match, items)}
    return len(shards) == 1 and None not in shards
