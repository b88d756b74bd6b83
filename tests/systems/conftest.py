import json
from pathlib import Path
from typing import NamedTuple

import pytest

from reallocation.cli.main import exit_code


class Result(NamedTuple):
    code: int
    said: str


class Operator:
    """Runs the commands in a scratch folder, on `instance.json`, `plan.json` and `rounds`."""

    def __init__(self, capsys):
        self._capsys = capsys

    def run(self, *arguments):
        code = exit_code(list(map(str, arguments)))
        return Result(code, "".join(self._capsys.readouterr()))

    def write(self, name, content):
        text = content if isinstance(content, str) else json.dumps(content)
        Path(name).write_text(text, "utf-8")
        return name

    def imports(self, system, *arguments):
        self.system = system
        outputs = "-o", "instance.json", "--listed", "listed.json"
        return self.run("import", system, *arguments, *outputs)

    def imports_case(self, system, case, *more):
        """Import a folder of `faults`, whose files have their roles by their names."""
        arguments = []
        for path in sorted((Path(__file__).parent / "faults" / case).iterdir()):
            if path.name.startswith("m") or path.stem == "proposal":
                arguments.append("--moves")
            arguments += ["--warehouses", path] if path.stem == "brokers" else [path]
        return self.imports(system, *arguments, *more)

    def plans(self, *options):
        self.run("plan", "instance.json", *options, "-o", "plan.json")
        return json.loads(Path("plan.json").read_text("utf-8"))

    def exports(self, plan="plan.json", instance="instance.json"):
        return self.run("export", self.system, instance, plan, "-o", "rounds")

    def asks(self, system, *arguments):
        """Run `next`. Give its JSON, with its exit `code`, `stderr`, and any `script`."""
        script = Path("next.out")
        script.unlink(missing_ok=True)
        code = exit_code(["next", system, *map(str, arguments), "--format=json", f"-o{script}"])
        out, err = self._capsys.readouterr()
        text = script.read_text("utf-8") if script.exists() else None
        return json.loads(out or "{}") | {"code": code, "stderr": err, "script": text}

    def rounds(self):
        return [path.read_text("utf-8") for path in sorted(Path("rounds").glob("*"))]


@pytest.fixture
def operator(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Operator(capsys)
