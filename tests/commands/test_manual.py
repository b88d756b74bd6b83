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
USAGE = (ROOT / "docs" / "usage.md").read_text("utf-8")
PLANNING = (ROOT / "docs" / "planning.md").read_text("utf-8")
EXAMPLES = re.findall(r"^\$ (.*)\n((?:(?!\$ |```).*\n)*)", USAGE + PLANNING, re.MULTILINE)


@pytest.mark.parametrize(("command", "shown"), EXAMPLES, ids=[command for command, _ in EXAMPLES])
def test_commands(command, shown):
    command = command.replace("realloc ", f"{shlex.quote(sys.executable)} -m reallocation ")
    result = subprocess.run(command, shell=True, cwd=ROOT, capture_output=True, text=True)
    assert doctest.OutputChecker().check_output(shown, result.stdout, doctest.ELLIPSIS)


def test_python():
    test = doctest.DocTestParser().get_doctest(USAGE, {}, "usage.md", None, 0)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert attempted and not failed


def test_the_instance():
    text = (ROOT / "docs" / "formats.md").read_text("utf-8")
    assert len(plan(loads(re.search("```json(.*?)```", text, re.DOTALL)[1])).moves) == 3
