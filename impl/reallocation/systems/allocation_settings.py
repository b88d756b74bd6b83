"""The settings by which OpenSearch and Elasticsearch allow a move: `_cluster/settings`."""

import re
from collections.abc import Iterator
from fractions import Fraction

from ..data.text.quoting import listing, printable, quoted
from ..errors import InputError

LAYERS = ("defaults", "persistent", "transient")  # a later one outranks an earlier one

_ALLOCATION = "cluster.routing.allocation."
_SHARDS, _AWARENESS = "total_shards_per_node", "awareness.attributes"
_THRESHOLD, _WATERMARK = "disk.threshold_enabled", "disk.watermark.low"
_HEADROOM = f"{_WATERMARK}.max_headroom"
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
        self._name = name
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
            if (name := key.removeprefix(_ALLOCATION)) != key and name not in modelled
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

    def _get(self, name: str, default: str) -> str:
        return self._all.get(_ALLOCATION + name, default)

    def _list(self, name: str) -> list[str]:
        return [part.strip() for part in self._get(name, "").split(",") if part.strip()]

    def _bad(self, name: str, cause: str) -> InputError:
        value = quoted(self._get(name, ""))
        return InputError(f"{self._name}: {_ALLOCATION}{printable(name)} is {value}: it {cause}")


def _flat(value: object, key: str) -> Iterator[tuple[str, str]]:
    if isinstance(value, dict):
        for name, inner in value.items():
            yield from _flat(inner, f"{key}.{name}" if key else name)
    elif isinstance(value, list):
        yield key, ",".join(map(str, value))
    elif value is not None:
        yield key, str(value)
