"""From file to file: the whole command, each time in a process of its own."""

import csv
import json
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from shapes import Shape

REALLOC = (sys.executable, "-m", "reallocation")

# `dumps` is the standard library at its fastest: `json.dump` takes several times as long.
_COPY = "import json, sys; open(sys.argv[2], 'w').write(json.dumps(json.load(open(sys.argv[1]))))"

# Through a small process, because on Linux a child starts with its parent's peak memory.
_MEASURE = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def cost(command: Sequence[str | Path]) -> Cost:
    said = subprocess.check_output([sys.executable, "-c", _MEASURE, *command], text=True)
    seconds, kibibytes = map(float, said.split())
    return Cost(seconds, kibibytes * 1024 / 1e6)


def planning(arguments: Sequence[str | Path], folder: Path) -> Cost:
    return cost([*REALLOC, "plan", *arguments, "--format", "json", "-o", folder / "plan.json"])


def copying(file: str | Path, folder: Path) -> Cost:
    return cost([sys.executable, "-c", _COPY, file, folder / "copy.json"])


def write(shape: Shape, reader: str, folder: Path) -> list[str | Path]:
    """Save the shape for "json", "csv" or "xlsx". Returns the arguments that name it."""
    ends = enumerate(zip(shape.source, shape.target, strict=True))
    tables = {
        "warehouses": (("id", "capacity"), ((f"w{v}", c) for v, c in enumerate(shape.capacity))),
        "items": (("id", "from", "to"), ((f"item{e}", f"w{s}", f"w{t}") for e, (s, t) in ends)),
    }
    file = folder / f"items.{reader}"
    if reader == "json":
        document = {
            name: [dict(zip(header, row, strict=True)) for row in rows]
            for name, (header, rows) in tables.items()
        }
        file.write_text(json.dumps(document))
    elif reader == "csv":
        for name, (header, rows) in tables.items():
            with (folder / f"{name}.csv").open("w", newline="") as stream:
                csv.writer(stream).writerows([header, *rows])
        return [file, "--warehouses", folder / "warehouses.csv"]
    else:
        from openpyxl import Workbook

        book = Workbook(write_only=True)
        for name, (header, rows) in tables.items():
            sheet = book.create_sheet(name)
            for row in (header, *rows):
                sheet.append(row)
        book.save(file)
    return [file]
