"""The hint for a missing extra names this Python, and the source that we came from."""

import json
import shlex
import sys

import pytest

from reallocation import MissingExtraError, installation

CHECKOUT = {"url": "file:///x", "dir_info": {}}
FROM_GIT = {"url": "https://git.example/r.git", "vcs_info": {"vcs": "git", "commit_id": "abc"}}
FROM_WHEEL = {"url": "file:///my wheels/r.whl", "archive_info": {}}


@pytest.fixture
def hint(tmp_path, monkeypatch):
    def within(origin, *, has_pip=True):
        metadata = tmp_path / "reallocation-0.1.0.dist-info"
        metadata.mkdir()
        (metadata / "METADATA").write_text("Name: reallocation\n")
        (metadata / "direct_url.json").write_text(json.dumps(origin))
        monkeypatch.syspath_prepend(tmp_path)
        monkeypatch.setattr(installation, "find_spec", lambda name: has_pip and name == "pip")
        monkeypatch.setattr(sys, "executable", "/my env/python")
        return str(MissingExtraError("a workbook", "xlsx"))

    return within


@pytest.mark.parametrize(
    ("has_pip", "command"),
    [
        (True, "'/my env/python' -m pip install"),
        (False, "uv pip install --python '/my env/python'"),
    ],
)
def test_the_command_installs_into_this_python(hint, has_pip, command):
    expected = f"a workbook needs the extra 'xlsx'. In the checkout, run: {command} '.[xlsx]'"
    assert hint(CHECKOUT, has_pip=has_pip) == expected


@pytest.mark.parametrize(
    ("origin", "address"),
    [(FROM_GIT, "git+https://git.example/r.git@abc"), (FROM_WHEEL, FROM_WHEEL["url"])],
)
def test_without_a_checkout_it_names_the_source(hint, origin, address):
    command = shlex.split(hint(origin).partition(". Run: ")[2])
    assert command == ["/my env/python", "-m", "pip", "install", f"reallocation[xlsx] @ {address}"]
