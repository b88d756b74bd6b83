"""A user's annotated program, old lines and new, under `mypy --strict`."""

import os
import subprocess
import sys
from pathlib import Path

ONLY_THE_PROGRAM = ["--follow-imports=silent", "--no-site-packages"]
PROGRAM = """
from dataclasses import replace
from reallocation import Answer, Instance, Item, Move, Warehouse, check, load_answer, plan

def origin(move: Move) -> str | None:
    return move.source

def first(moves: list[Move]) -> Move:
    return moves[0]

instance = Instance([Warehouse("A", 1)], [Item("x", "A", "A")], 3)
total: int = instance.items[0].size + instance.warehouses[0].capacity
load: int | None = check(instance, plan(instance)).load
answer = plan(instance)
moves = list(answer.moves)
moves.append(Move("x"))
moves[0] = replace(first(moves), source=None)
answer = Answer("feasible", moves)
answer = load_answer("plan.json")
kept: list[Answer] = [plan(instance), answer]
bigger: Item = replace(instance.items[0], size=2)

ends: list[str] = [move.source + move.target.upper() for move in plan(instance).moves]
check({"warehouses": [], "items": []}, ["y", "x"])
Instance([{"id": "A", "capacity": 1}], [Item("x", "A", "A", {"cpu": 0.5, "disk": "1 GB"})])

# Anyone else's move may still lack its ends. An unused `ignore` is an error.
load_answer("plan.json").moves[0].source.upper()  # type: ignore[union-attr]
Move("x").target.upper()  # type: ignore[union-attr]
"""


def test_mypy_accepts_the_program(tmp_path):
    root = Path(__file__).parents[2]
    (tmp_path / "program.py").write_text(PROGRAM)
    result = subprocess.run(
        [sys.executable, "-m", "mypy", "--strict", *ONLY_THE_PROGRAM, "program.py"],
        cwd=tmp_path,
        env=os.environ | {"MYPYPATH": os.pathsep.join(str(root / d) for d in ("spec", "impl"))},
        capture_output=True,
        text=True,
    )
    assert result.returncode == 0, result.stdout + result.stderr
