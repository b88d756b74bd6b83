"""The examples of the manual are true, and its links lead somewhere.

On every page, the language of a block says how it is run:

- `console`: each line after `$ ` runs in a shell, in a copy of the example files. It must print
  what stands below it, on either stream, and exit with 1 if that is a "no", and else with 0.
  `cd FOLDER` on a line of its own holds for the rest of the block.
- `python`: the blocks of one page are one doctest.
- `sh` is not run. It is for commands that install, take minutes or wait for the user.

In what is shown, `...` stands for any text.
"""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from reallocation import loads, loads_answer, plan

ROOT = Path(__file__).parents[2]
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])
QUICK, LONG = ("README", "usage"), pytest.mark.long  # each command takes a process
SAYS_NO = re.compile(r"^(Infeasible:|Wrong:|Does not conform:|wrong )", re.MULTILINE)


def blocks(page, language):
    return re.findall(f"(?s)```{language}\n(.*?)```", page.read_text("utf-8"))


def prose(page):
    return re.sub("(?s)```.*?```", "", page.read_text("utf-8"))


def anchors(page):
    """The anchors that GitHub gives to the page's headings."""
    headings = re.findall("(?m)^#+ (.*)", prose(page))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def run(command, folder):
    """Run a line of shell, with both streams in the order that a terminal shows."""
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    return subprocess.run(
        command,
        shell=True,
        cwd=folder,
        env=os.environ | {"PATH": path, "PYTHONUNBUFFERED": "1"},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8-sig",
    )


@pytest.fixture
def checkout(tmp_path):
    """A folder with a copy of the files that the examples name."""
    for name in ("examples", "docs/exports"):
        shutil.copytree(ROOT / name, tmp_path / name)
    return tmp_path


@pytest.mark.parametrize(
    "block",
    [
        pytest.param(block, id=f"{page.stem}-{number}", marks=[] if page.stem in QUICK else LONG)
        for page in PAGES
        for number, block in enumerate(blocks(page, "console"))
    ],
)
def test_a_console_block_prints_what_it_shows(block, checkout):
    assert block.startswith("$ ")
    if re.search(r"\bnode \S+\.mjs", block) and not shutil.which("node"):
        pytest.skip("node is not installed")
    folder = checkout
    for command, shown in re.findall(r"(?m)^\$ (.*)\n((?:(?!\$ ).*\n)*)", block):
        if change := re.fullmatch(r"cd (\S+)", command):
            folder /= change[1]
            continue
        done = run(command, folder)
        assert doctest.OutputChecker().check_output(shown, done.stdout, doctest.ELLIPSIS), done
        assert done.returncode == (1 if SAYS_NO.search(shown) else 0), done
        assert "Traceback" not in done.stdout


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "python")], ids=lambda p: p.stem)
def test_the_python_blocks_print_what_they_show(page, checkout, monkeypatch):
    monkeypatch.chdir(checkout)
    shown = blocks(page, "python")
    assert all(block.startswith(">>> ") for block in shown)
    examples = doctest.DocTestParser().get_doctest("\n".join(shown), {}, page.name, None, 0)
    assert not doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples).failed


def test_the_json_examples():
    swap, cluster, answer = blocks(ROOT / "docs/formats.md", "json")
    assert len(plan(loads(swap)).moves) == 3
    ours, shown = plan(loads(cluster)), loads_answer(answer)
    assert (ours.moves, ours.fewest_rounds) == (shown.moves, shown.fewest_rounds)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_each_link_leads_to_a_file_and_a_heading(page):
    for link in re.findall(r"\]\((?!https?:)([^)]+)\)", prose(page)):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link
