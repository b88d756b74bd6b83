"""The instances that the whole command is timed on, and their files."""

import csv
import json
from collections import Counter
from pathlib import Path
from random import Random
from typing import Any

from shapes import Shape

Document = dict[str, Any]
"""An instance, laid out as its JSON is."""

_REPLICAS = 3
_SIZES = ((0.5, 1), (1, 4), (2, 4), (4, 16), (8, 32))  # cores, and GiB of memory


def of_shape(shape: Shape) -> Document:
    ends = enumerate(zip(shape.source, shape.target, strict=True))
    return {
        "warehouses": [{"id": f"w{v}", "capacity": c} for v, c in enumerate(shape.capacity)],
        "items": [{"id": f"item{e}", "from": f"w{s}", "to": f"w{t}"} for e, (s, t) in ends],
    }


def cluster(m: int) -> Document:
    """Services of three replicas, kept apart, that all move among m / 10 hosts, in rounds.

    A host has what it needs at the start or at the end, and room for one of the largest items.
    """
    random, hosts = Random(0), [f"host{v}" for v in range(max(m // 10, 2 * _REPLICAS))]
    items, apart = [], []
    cores, memory = Counter[tuple[str, str]](), Counter[tuple[str, str]]()
    for service in range(m // _REPLICAS):
        cpu, gib = random.choice(_SIZES)
        places = random.sample(hosts, 2 * _REPLICAS)
        apart.append([f"s{service}-{replica}" for replica in range(_REPLICAS)])
        for name, source, target in zip(apart[-1], places[::2], places[1::2], strict=True):
            size = {"cpu": cpu, "memory": f"{gib} GiB"}
            items.append({"id": name, "from": source, "to": target, "size": size})
            for key in ((source, "start"), (target, "end")):
                cores[key] += int(2 * cpu)
                memory[key] += gib

    def capacity(host: str) -> Document:
        halves, gib = (max(load[host, "start"], load[host, "end"]) for load in (cores, memory))
        return {"cpu": halves / 2 + _SIZES[-1][0], "memory": f"{gib + _SIZES[-1][1]} GiB"}

    warehouses = [{"id": host, "capacity": capacity(host)} for host in hosts]
    parallel = {"per_warehouse": 4}
    return {"warehouses": warehouses, "items": items, "apart": apart, "parallel": parallel}


def write(document: Document, form: str, folder: Path) -> list[str | Path]:
    """Save as "json" or, if it is two plain tables, "csv" or "xlsx". Returns its arguments."""
    file = folder / f"items.{form}"
    if form == "json":
        file.write_text(json.dumps(document))
        return [file]
    tables = {
        name: [list(rows[0]), *(list(row.values()) for row in rows)]
        for name, rows in document.items()
    }
    if form == "csv":
        for name, rows in tables.items():
            with (folder / f"{name}.csv").open("w", newline="") as stream:
                csv.writer(stream).writerows(rows)
        return [file, "--warehouses", folder / "warehouses.csv"]
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    for name, rows in tables.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return [file]
