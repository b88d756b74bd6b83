"""From a real system's own export to an instance, and from a plan to that system's commands.

Each system is one module. Its `survey` reads the export, and its `scripts` writes the rounds.
Nothing here contacts a cluster.
"""

from collections.abc import Iterator, Sequence
from typing import Protocol

from . import kafka, opensearch, proxmox, rvtools
from .origin import Origin, Round
from .survey import Given, Survey

__all__ = ["SYSTEMS", "System"]


class System(Protocol):
    NAME: str
    OPTIONS: tuple[str, ...]  # those of `realloc import` that only some systems take
    SUFFIX: str
    HOW_TO_RUN: str
    HOW_TO_GO_ON: str  # after `realloc next`

    def survey(self, given: Given) -> Survey: ...

    def scripts(self, origin: Origin, rounds: Sequence[Round]) -> Iterator[str]: ...


SYSTEMS: dict[str, System] = {
    "opensearch": opensearch,
    "elasticsearch": opensearch,
    "kafka": kafka,
    "proxmox": proxmox,
    "rvtools": rvtools,
}
