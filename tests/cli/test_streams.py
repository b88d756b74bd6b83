"""Exit 1 only ever means "no", whatever becomes of the standard streams."""

import os
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from reallocation.cli.main import exit_code, realloc

EXAMPLES = Path(__file__).parents[2] / "examples"
REALLOC = [sys.executable, "-m", "reallocation"]


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
@pytest.mark.parametrize(
    ("line", "code", "said"),
    [
        ("plan nofile 2>/dev/full", 2, ""),
        ("plan nofile 2>&-", 2, ""),
        ("plan --nonsense 2>/dev/full", 2, ""),
        ("plan trap.json -o /dev/null >&-", 0, ""),
        ("plan deadlock.json >/dev/null 2>/dev/full", 1, ""),
        ("plan deadlock.json >/dev/full 2>&1", 2, ""),
        ("plan deadlock.json >&-", 2, "cannot write: it is closed"),
        ("plan trap.json >/dev/full", 2, "cannot write: No space"),
        ("--help >/dev/full", 2, "cannot write: No space"),
        ("plan - <&-", 2, "standard input is closed"),
    ],
)
def test_a_full_or_closed_stream(line, code, said):
    command = f"{shlex.join(REALLOC)} {line}"
    result = subprocess.run(command, shell=True, cwd=EXAMPLES, capture_output=True, text=True)
    assert (result.returncode, result.stdout) == (code, "")
    assert said in result.stderr and result.stderr.count("\n") == bool(said)


@pytest.mark.parametrize("line", ["--help", "plan --help", "plan deadlock.json"])
def test_a_closed_pipe_is_quiet(line):
    reader, writer = os.pipe()
    os.close(reader)
    result = subprocess.run(
        [*REALLOC, *line.split()], cwd=EXAMPLES, stdout=writer, stderr=subprocess.PIPE
    )
    os.close(writer)
    assert (result.returncode, result.stderr) == (141, b"")


def test_a_star_is_not_expanded_on_windows(monkeypatch):
    seen = {}
    monkeypatch.setattr(realloc, "main", lambda *_, **options: seen.update(options))
    exit_code([])
    assert seen["windows_expand_args"] is False
