"""The hint for a missing extra fits the tool that installed us."""

import json
import shlex
import sys

import pytest

from reallocation import MissingExtraError

RECEIPT = '[tool]\nrequirements = [{ name = "reallocation", extras = ["search"] }]'
FROM_GIT = {"url": "https://git.example/r.git", "vcs_info": {"vcs": "git", "commit_id": "abc"}}
FROM_WHEEL = {"url": "file:///my wheels/r.whl", "archive_info": {}}


@pytest.fixture
def hint(tmp_path, monkeypatch):
    def within(installer, marks=(), origin=None, folder="env"):
        environment = tmp_path / folder
        metadata = environment / "reallocation-0.1.0.dist-info"
        metadata.mkdir(parents=True)
        (metadata / "METADATA").write_text("Name: reallocation\n")
        (metadata / "INSTALLER").write_text(installer)
        origin = origin or {"url": "file:///x", "dir_info": {}}
        (metadata / "direct_url.json").write_text(json.dumps(origin))
        for name, text in dict(marks).items():
            (environment / name).write_text(text)
        monkeypatch.syspath_prepend(environment)
        monkeypatch.setattr(sys, "prefix", str(environment))
        monkeypatch.setattr(sys, "executable", "/my env/python")
        return str(MissingExtraError("a workbook", "xlsx"))

    return within


@pytest.mark.parametrize(
    ("installer", "marks", "command"),
    [
        ("pip\n", {}, "'/my env/python' -m pip install '.[xlsx]'"),
        ("uv", {}, "uv pip install --python '/my env/python' '.[xlsx]'"),
        ("pip\n", {"pipx_metadata.json": "{}"}, "pipx install --force '.[xlsx]'"),
        ("uv", {"pipx_metadata.json": "{}"}, "pipx install --force '.[xlsx]'"),
        ("uv", {"uv-receipt.toml": RECEIPT}, "uv tool install --force '.[search,xlsx]'"),
        ("uv", {"uv-receipt.toml": "[broken"}, "uv tool install --force '.[xlsx]'"),
    ],
)
def test_each_tool_gets_its_own_command(hint, installer, marks, command):
    expected = f"a workbook needs the extra 'xlsx'. In the checkout, run: {command}"
    assert hint(installer, marks) == expected


def test_uvx_has_nothing_to_install_into(hint):
    assert hint("uv", folder="archive-v0/x").endswith("uvx --from '.[xlsx]' realloc ...")


@pytest.mark.parametrize(
    ("origin", "address"),
    [(FROM_GIT, "git+https://git.example/r.git@abc"), (FROM_WHEEL, FROM_WHEEL["url"])],
)
def test_without_a_checkout_it_names_the_source(hint, origin, address):
    command = hint("pip", {"pipx_metadata.json": "{}"}, origin).partition(". Run: ")[2]
    assert shlex.split(command) == ["pipx", "install", "--force", f"reallocation[xlsx] @ {address}"]
