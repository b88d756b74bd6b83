"""What only a process of its own can show: redirections, pipes and the build."""

import subprocess
import sys
from pathlib import Path

from reallocation.cli.main import exit_code
from reallocation.files.inputs import Source
from samples import JSON

REALLOC = [sys.executable, "-m", "reallocation"]


def test_dev_stdout_appends_to_a_log(tmp_path):
    log = tmp_path / "log"
    log.write_text("earlier\n")
    with log.open("a") as output:
        command = [*REALLOC, "plan", "-", "-o", "/dev/stdout"]
        subprocess.run(command, input=JSON.encode(), stdout=output, check=True)
    assert log.read_text().startswith("earlier\nFeasible")


def test_the_file_on_standard_input_is_not_overwritten(tmp_path):
    path = tmp_path / "instance.json"
    path.write_text(JSON)
    with path.open() as file:
        result = subprocess.run(
            [*REALLOC, "plan", "-", "-o", path], stdin=file, capture_output=True
        )
    assert result.returncode == 2 and b"overwrite" in result.stderr and path.read_text() == JSON


def test_one_pipe_gives_the_targets_and_the_plan_and_its_note_is_shown_once(tmp_path, realloc):
    (tmp_path / "now").write_text("vm,host\ny,B\nz,D")
    (tmp_path / "hosts").write_text("host,capacity\nB,1\nC,1\nD,1")
    line = "check now - --warehouses hosts --targets -"
    result = realloc(*line.split(), stdin="vm,host,why\nz,D,\ny,C,hot", cwd=tmp_path)
    note = "standard input: columns not used: 'why'"
    assert (result.returncode, result.stdout.count(note)) == (0, 1)
    assert result.stderr == f"realloc: note: {note}\n"


BUILD_WHERE_MYPYC_EXITS = """
import runpy, sys
from unittest.mock import MagicMock

for name in "setuptools setuptools.command.build_ext setuptools.errors mypyc.build".split():
    sys.modules[name] = MagicMock(build_ext=object)
sys.modules["mypyc.build"].mypycify.side_effect = SystemExit("no module named _sqlite3")
runpy.run_path("setup.py")
print(sys.modules["setuptools"].setup.call_args.kwargs["ext_modules"])
"""


def test_the_build_goes_on_without_extensions_where_mypyc_exits():
    command, root = [sys.executable, "-c", BUILD_WHERE_MYPYC_EXITS], Path(__file__).parents[2]
    result = subprocess.run(command, cwd=root, capture_output=True, text=True)
    assert result.stdout == "[]\n" and "pure Python" in result.stderr


def test_running_out_of_memory_is_one_line(tmp_path, monkeypatch, capsys):
    def exhausted(_):
        raise MemoryError

    monkeypatch.setattr(Source, "read", exhausted)
    (tmp_path / "instance.json").write_text(JSON)
    assert exit_code(["export", "kafka", str(tmp_path / "instance.json"), "-", "-o", "x"]) == 2
    assert capsys.readouterr().err == "realloc: memory ran out. Allow more, or split the input\n"
