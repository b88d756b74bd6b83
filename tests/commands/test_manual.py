"""The examples in the manual are true."""

import doctest
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from reallocation import loads, plan

ROOT = Path(__file__).parents[2]
PAGES = "".join(
    (ROOT / "docs" / f"{n}.md").read_text("utf-8")
    for n in ("usage", "tables", "planning", "clusters")
)
EXAMPLES = re.findall(r"^\$ (.*)\n((?:(?!\$ |```).*\n)*)", PAGES, re.MULTILINE)


@pytest.mark.parametrize(("command", "shown"), EXAMPLES, ids=[command for command, _ in EXAMPLES])
def test_commands(command, shown):
    command = command.replace("realloc ", f"{shlex.quote(sys.executable)} -m reallocation ")
    result = subprocess.run(command, shell=True, cwd=ROOT, capture_output=True, text=True)
    assert doctest.OutputChecker().check_output(shown, result.stdout, doctest.ELLIPSIS)


def test_the_instance():
    text = (ROOT / "docs" / "formats.md").read_text("utf-8")
    assert len(plan(loads(re.search("```json(.*?)```", text, re.DOTALL)[1])).moves) == 3


@pytest.mark.parametrize("heading", ["If you run a cluster", "If you write your own planner"])
def test_the_readme(heading):
    section = (ROOT / "README.md").read_text("utf-8").split(f"## {heading}")[1]
    kind, block = re.search("```(\\w+)\n(.*?)```", section, re.DOTALL).groups()
    commands = re.findall(r"^(?:\$ (.*)|(realloc regress .*))", block, re.MULTILINE)
    script = "\n".join(map("".join, commands))
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    result = subprocess.run(
        script,
        shell=True,
        cwd=ROOT,
        env=os.environ | {"PATH": path},
        capture_output=True,
        text=True,
    )
    assert commands and result.returncode == 0, result.stdout + result.stderr
    if kind == "console":
        shown = re.sub(r"(?m)^\$ .*\n", "", block)
        assert doctest.OutputChecker().check_output(shown, result.stdout, doctest.ELLIPSIS)
