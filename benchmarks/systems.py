"""Time `import`, `plan`, `export` and `next` on a large cluster, for docs/systems.md."""

import json
import os
import random
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from subprocess import DEVNULL
from tempfile import TemporaryDirectory
from typing import NamedTuple

import click

ZONES = 3
COPIES_ON_A_HOST = 500


class Copy(NamedTuple):
    name: str
    number: int
    source: int
    target: int
    size: int


def cluster(count: int) -> list[Copy]:
    """Each shard has a copy in each zone. A fifth of the copies move, each within its zone."""
    chance, per_zone = random.Random(1), max(2, count // COPIES_ON_A_HOST // ZONES)
    copies = []
    for shard in range(-(-count // ZONES)):
        size = chance.randrange(2**20, 2**34)
        for zone in range(ZONES):
            source, other = (zone + ZONES * each for each in chance.sample(range(per_zone), 2))
            target = other if chance.random() < 0.2 else source
            copies.append(Copy(f"logs-{shard // 20}", shard % 20, source, target, size))
    return copies


def disks(copies: list[Copy]) -> Iterator[tuple[int, int, int]]:
    """Each host, its load, and a capacity only 2% above the larger of its first and last load."""
    first, last = Counter[int](), Counter[int]()
    for copy in copies:
        first[copy.source] += copy.size
        last[copy.target] += copy.size
    for host in sorted(first | last):
        yield host, first[host], max(first[host], last[host]) * 102 // 100


def opensearch(copies: list[Copy]) -> dict[str, object]:
    hosts = list(disks(copies))
    moves = (
        {"index": name, "shard": number, "from_node": f"n{source}", "to_node": f"n{target}"}
        for name, number, source, target, _ in copies
        if source != target
    )
    return {
        "shards": [
            {"index": name, "shard": number, "state": "STARTED", "store": size, "node": f"n{host}"}
            for name, number, host, _, size in copies
        ],
        "allocation": [
            {"node": f"n{host}", "disk.used": load, "disk.total": room * 100 // 85}
            for host, load, room in hosts
        ],
        "nodeattrs": [{"node": f"n{h}", "attr": "zone", "value": h % ZONES} for h, _, _ in hosts],
        "settings": {
            "persistent": {
                "cluster.routing.allocation.awareness.attributes": "zone",
                "cluster.routing.allocation.total_shards_per_node": 2 * COPIES_ON_A_HOST,
                "cluster.routing.rebalance.enable": "none",
            }
        },
        "--moves": {"commands": [{"move": move} for move in moves]},
    }


def kafka(copies: list[Copy]) -> dict[str, object]:
    hosts = list(disks(copies))
    partitions = [copies[first : first + ZONES] for first in range(0, len(copies), ZONES)]
    logs: dict[int, list[object]] = {host: [] for host, _, _ in hosts}
    for name, number, host, _, size in copies:
        logs[host].append({"partition": f"{name}-{number}", "size": size})

    def assignment(end: str) -> object:
        entries = [
            {"topic": p[0].name, "partition": p[0].number, "replicas": [getattr(c, end) for c in p]}
            for p in partitions
        ]
        return {"version": 1, "partitions": entries}

    return {
        "current": assignment("source"),
        "logs": {"brokers": [{"broker": h, "logDirs": [{"partitions": logs[h]}]} for h in logs]},
        "--warehouses": [{"id": h, "capacity": room, "rack": h % ZONES} for h, _, room in hosts],
        "--moves": assignment("target"),
    }


def measure(system: str, documents: dict[str, object], folder: Path) -> list[float]:
    """The CPU seconds of the first three commands, their sum, those of `next`, and its share.

    A document that is named like an option is given as that option.
    """
    arguments: list[str | Path] = []
    for name, document in documents.items():
        path = folder / f"{name.strip('-')}.json"
        path.write_text(json.dumps(document))
        arguments += [name, path] if name.startswith("--") else [path]
    instance, plan = folder / "instance.json", folder / "plan.json"
    commands: list[list[str | Path]] = [
        ["import", system, *arguments, "-o", instance],
        ["plan", instance, "--parallel", "-o", plan],
        ["export", system, instance, plan, "-o", folder / "rounds"],
        ["next", system, *arguments, "-o", folder / "start.json", "--format", "json"],
    ]
    times = [os.times()]
    for command in commands:
        subprocess.run([sys.executable, "-m", "reallocation", *command], check=True, stdout=DEVNULL)
        times.append(os.times())
    used = [each.children_user + each.children_system for each in times]
    *three, at_once = (after - before for before, after in pairwise(used))
    return [*three, sum(three), at_once, at_once / sum(three)]


@click.command(help=__doc__)
@click.option("--copies", "count", type=click.IntRange(100), default=50_000, show_default=True)
def main(count: int) -> None:
    copies = cluster(count)
    rows = [
        "| System | `import` | `plan` | `export` | All three | `next` | Ratio |",
        "|---" * 7 + "|",
    ]
    for make in (opensearch, kafka):
        with TemporaryDirectory() as folder:
            seconds = measure(make.__name__, make(copies), Path(folder))
        rows.append(f"| {make.__name__} | {' | '.join(f'{each:.2f}' for each in seconds)} |")
    print("", *rows, sep="\n")


if __name__ == "__main__":
    main()
