"""The settings by which OpenSearch and Elasticsearch allow a move: `_cluster/settings`."""

import re
from collections.abc import Iterator, Mapping, Sequence
from fnmatch import fnmatchcase
from fractions import Fraction

from ..data.text.quoting import listing, printable, quoted
from ..errors import InputError

LAYERS = ("defaults", "persistent", "transient")  # a later one outranks an earlier one

_ALLOCATION = "cluster.routing.allocation."
_SHARDS, _AWARENESS = "total_shards_per_node", "awareness.attributes"
_THRESHOLD, _WATERMARK = "disk.threshold_enabled", "disk.watermark.low"
_HEADROOM = f"{_WATERMARK}.max_headroom"
_USUAL_HEADROOM = "200gb"
_USUAL_WATERMARKS = {"low": "85%", "high": "90%", "flood_stage": "95%"}
_FILTER = re.compile(rf"{_ALLOCATION}(exclude|require|include)\.(.+)")
# `defaults` has dozens of settings, and with them all that the nodes' own files set.
_CAN_REFUSE = ("include.", "exclude.", "require.", "same_shard.", "total_", "enable")
_NO_LIMIT = ("", "-1", "false", "all")
_SIZE = re.compile(r"(\d{1,19}(?:\.\d{1,9})?) ?(?:([kmgtp])b?|b)?", re.IGNORECASE)
_SHARE = re.compile(r"(\d{1,3}(?:\.\d{1,30})?)(%?)")


def size_in_bytes(text: str) -> int | None:
    """`1.5kb` is 1536: the server's units are powers of 1024. None if this is no size."""
    if text.isdecimal() and len(text) < 20:
        return int(text)
    match = _SIZE.fullmatch(text)
    if match is None or not text[-1].isalpha():
        return None
    return int(Fraction(match[1]) * 1024 ** " kmgtp".index((match[2] or " ").lower()))


class Settings:
    """Flat or nested, with the server's defaults for what is absent."""

    def __init__(self, document: dict[str, object], name: str) -> None:
        self.name = name
        layers = {layer: dict(_flat(document.get(layer, {}), "")) for layer in LAYERS}
        self._all = {key: value for layer in LAYERS for key, value in layers[layer].items()}
        self._chosen = layers["persistent"].keys() | layers["transient"].keys()
        limit = self._get(_SHARDS, "-1")
        if not re.fullmatch(r"-1|\d{1,10}", limit):
            raise self._bad(_SHARDS, "must be a whole number")
        self.shards_per_node = int(limit) if int(limit) > 0 else None
        attributes = self._list(_AWARENESS)
        if len(attributes) > 1:
            raise self._bad(_AWARENESS, "names several attributes, and we can keep to only one")
        self.attribute = attributes[0] if attributes else None
        self._forced = f"awareness.force.{self.attribute}.values"
        self.forced_zones = self._list(self._forced)
        has_threshold = self._get(_THRESHOLD, "true").lower() != "false"
        self.watermark = self._get(_WATERMARK, "85%") if has_threshold else "100%"
        self.headroom = size_in_bytes(self._get(_HEADROOM, "-1"))
        # A watermark that is set switches the usual headroom off, though `defaults` still shows it.
        marks = (self._is_set(f"disk.watermark.{m}", v) for m, v in _USUAL_WATERMARKS.items())
        if any(marks) and not self._is_set(_HEADROOM, _USUAL_HEADROOM):
            self.headroom = None
        self._applied: set[str] = set()
        self.filters = [
            (match[1], match[2])
            for key in self._all
            if (match := _FILTER.match(key)) and self._list(key.removeprefix(_ALLOCATION))
        ]

    def filtered_out(self, nodes: Mapping[str, Mapping[str, Sequence[str]]]) -> dict[str, str]:
        """Give the nodes that a filter keeps shards off, each with the name of that setting.

        `nodes` has the values of each node by a filter's key, such as `_name` or `zone`. A filter
        by a key that is not known of every node is left to `notes`.
        """
        known = [(kind, key) for kind, key in self.filters if all(key in n for n in nodes.values())]
        # A node needs to match only one `include`, which may be one that we cannot judge.
        if any(kind == "include" for kind, _ in set(self.filters) - set(known)):
            known = [(kind, key) for kind, key in known if kind != "include"]
        self._applied = {f"{kind}.{key}" for kind, key in known}
        refused = {}
        for node, values in nodes.items():
            hits = {(kind, key): self._hits(f"{kind}.{key}", values[key]) for kind, key in known}
            is_included = any(any(hit) for (kind, _), hit in hits.items() if kind == "include")
            for (kind, key), hit in hits.items():
                is_required = any(hit) if key.endswith("_ip") else all(hit)
                if not {"exclude": not any(hit), "require": is_required}.get(kind, is_included):
                    refused[node] = f"{_ALLOCATION}{kind}.{printable(key)}"
        return refused

    def usable(self, total: int) -> int:
        """The bytes below the low watermark, which is a share used or a size left free.

        Under a share, Elasticsearch keeps no more free than its `max_headroom`.
        """
        if share := _SHARE.fullmatch(self.watermark):
            ratio = Fraction(share[1]) / (100 if share[2] else 1)
            if ratio <= 1:
                used = int(total * ratio)
                return used if self.headroom is None else max(used, total - self.headroom)
        elif (free := size_in_bytes(self.watermark)) is not None:
            return max(0, total - free)
        raise self._bad(_WATERMARK, "must be a share such as 85% or a size such as 100gb")

    def notes(self) -> Iterator[str]:
        modelled = (_SHARDS, _AWARENESS, _THRESHOLD, _WATERMARK, _HEADROOM, self._forced)
        others = [
            f"{name}={value}"
            for key, value in self._all.items()
            if (name := key.removeprefix(_ALLOCATION)) != key
            and name not in {*modelled, *self._applied}
            if key in self._chosen or name.startswith(_CAN_REFUSE)
            if value not in _NO_LIMIT
        ]
        if others:
            yield f"allocation settings that we do not model: {listing(others, most=len(others))}"
        if self._all.get("cluster.routing.rebalance.enable", "all").lower() != "none":
            yield (
                "the server may move shards by itself between rounds. "
                "Set cluster.routing.rebalance.enable to none while you work"
            )

    def _is_set(self, name: str, usual: str) -> bool:
        """Return whether the API set this or, to judge by its value, a node's own file did."""
        return _ALLOCATION + name in self._chosen or self._get(name, usual).lower() != usual

    def _hits(self, name: str, values: Sequence[str]) -> list[bool]:
        """Say of each pattern of a filter whether it matches a value. Only `*` is special."""
        patterns = (re.sub(r"[?[]", r"[\g<0>]", pattern) for pattern in self._list(name))
        return [any(fnmatchcase(value, pattern) for value in values) for pattern in patterns]

    def _get(self, name: str, default: str) -> str:
        return self._all.get(_ALLOCATION + name, default)

    def _list(self, name: str) -> list[str]:
        return [part.strip() for part in self._get(name, "").split(",") if part.strip()]

    def _bad(self, name: str, cause: str) -> InputError:
        value = quoted(self._get(name, ""))
        return InputError(f"{self.name}: {_ALLOCATION}{printable(name)} is {value}: it {cause}")


def _flat(value: object, key: str) -> Iterator[tuple[str, str]]:
    if isinstance(value, dict):
        for name, inner in value.items():
            yield from _flat(inner, f"{key}.{name}" if key else name)
    elif isinstance(value, list):
        yield key, ",".join(map(str, value))
    elif value is not None:
        yield key, str(value)
