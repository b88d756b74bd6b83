"""Which system a file is from, so that a refusal of `plan` or `check` can name `realloc import`."""

import json
import re
from contextlib import suppress

from ..data.text.notes import Notes
from ..errors import InputError, MissingExtraError
from ..files.file import File

_ENOUGH = 2**16
# A file is a system's if its start has all the words of one of that system's signs.
_SIGNS = {
    "opensearch": (
        "index shard prirep",
        "disk.used disk.total",
        "commands move from_node",
        "persistent transient",
    ),
    "kafka": ("partitions topic replicas", "brokers logdirs", "partition reassignments"),
    "proxmox": ("type node maxmem",),
    "rvtools": ("vm powerstate", "host # memory cores", "vinfo", "tabvinfo", "vinfovmname"),
}


def system_of(data: bytes) -> str | None:
    """Name the system whose export this looks like, or give None."""
    text = data[:_ENOUGH].decode(json.detect_encoding(data), errors="ignore")
    if data.startswith(b"PK"):
        with suppress(InputError, MissingExtraError):
            file = File(data, "", None, Notes())
            text = " ".join(file.workbook.titles) if file.is_workbook else text
    words = set(re.findall(r"[\w.]+|#", text.casefold()))
    for system, signs in _SIGNS.items():
        if any(words.issuperset(sign.split()) for sign in signs):
            return system
    return None
