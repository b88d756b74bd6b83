"""The names of keys and columns: their other names, and what is a misspelling."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

ITEM_NOUNS = ("vm", "shard", "sku", "pod", "guest", "instance", "container", "partition")
PLACE_NOUNS = ("host", "node", "warehouse", "server", "location", "broker", "hypervisor")
_OTHER_NAMES = {
    "from": ("source", "src", "origin", "from warehouse", "source warehouse"),
    "to": ("target", "destination", "dest", "dst", "to warehouse", "target warehouse"),
    "item": ("item id", "id", "item name", "name"),
}
_OTHER_ID_NAMES = {
    "items": ("item", "item id", "item name", "name"),
    "warehouses": ("warehouse", "warehouse id", "warehouse name", "name"),
}
_NOT_MISSPELLINGS = {"site"}
# These are compiled on first use: most runs need none, and should start quickly.
BRACKETS = r"[(\[]([^()\[\]]{1,20})[)\]]\s*$"
CAMEL_HUMP = r"(?<=[a-z]{2})(?=[A-Z])"
_OF_ORDER = (
    r"((move|migration|run|execution) ?)?"
    r"(order|seq|sequence|position|rank|move|step|wave|batch|phase|stage)( ?(no|nr|num|number))?"
    r"|n|no|nr"
)


def names_of(field: str, table: str) -> tuple[str, ...]:
    """Give the names of a field, best first."""
    others = _OTHER_ID_NAMES[table] if field == "id" else _OTHER_NAMES.get(field, ())
    return (field, *others)


@lru_cache(maxsize=4096)  # the first rows are tried as the header, with each delimiter
def folded(header: str) -> str:
    """Keep a header's words, but not brackets at its end: ` Item_ID ` is `item id`."""
    plain = unicodedata.normalize("NFKC", header[:100]).casefold()
    return " ".join(re.findall(r"[^\W_]+", re.sub(BRACKETS, "", plain)))


@lru_cache(maxsize=4096)
def words_of(header: str) -> str:
    """Fold a header, and part its humps: `NewHost` is `new host`."""
    return folded(re.sub(CAMEL_HUMP, " ", header[:100]))


@lru_cache(maxsize=4096)
def all_words_of(header: str) -> str:
    """Give the words with those in brackets: `Host (old)` is `host old`."""
    return words_of(f"{header}.")


def may_give_order(header: str) -> bool:
    return header.strip() == "#" or bool(re.fullmatch(_OF_ORDER, folded(header)))


def meant(written: str, absent: Iterable[str], table: str) -> str | None:
    """Find the field, of those `absent`, that an unknown key or column was probably meant to be.

    In a row of a `table`, `size_gb` counts as a try at `size`. Outside one, `table` is "".
    """
    word = folded(written)
    if word in _NOT_MISSPELLINGS:
        return None
    for field in absent:
        for name in map(folded, names_of(field, table)):
            qualified = word.startswith(f"{name} ") or word == f"item {name}"
            if _alike(word, name) or (table and qualified):
                return field
    return None


def _alike(word: str, name: str) -> bool:
    from difflib import SequenceMatcher

    return sorted(word) == sorted(name) or SequenceMatcher(None, word, name).ratio() >= 0.75
