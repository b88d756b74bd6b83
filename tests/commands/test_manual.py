"""The examples in the manual are true."""

import doctest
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
