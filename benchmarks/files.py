"""From file to file: the whole command, each time in a process of its own."""

import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

REALLOC = (sys.executable, "-m", "reallocation")

# `dumps` is the standard library at its fastest: `json.dump` takes several times as long.
_COPY = "import json, sys; json.dumps(json.load(open(sys.argv[1])))"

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


def costs(arguments: Sequence[str | Path], folder: Path, turns: int) -> dict[str, Cost]:
    """The least cost of each command. They take turns, and any exit code but 0 is an error."""
    plan = folder / "plan.json"
    commands = {
        "plan": [*REALLOC, "plan", *arguments, "-o", plan],
        "check": [*REALLOC, "check", arguments[0], plan, *arguments[1:]],
    }
    if Path(arguments[0]).suffix == ".json":
        commands["json"] = [sys.executable, "-c", _COPY, arguments[0]]
    runs = [{name: cost(command) for name, command in commands.items()} for _ in range(turns)]
    return {name: min(run[name] for run in runs) for name in commands}
