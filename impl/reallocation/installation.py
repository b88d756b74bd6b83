"""The command that adds an extra to this very installation.

No index has this project, and a stranger could publish under its name. So the command always names
the source: the checkout, or the address that it was installed from.
"""

import json
import shlex
import sys
from importlib.metadata import distribution
from importlib.util import find_spec

_PROJECT = "reallocation"


def how_to_add(extra: str) -> str:
    python = shlex.quote(sys.executable)
    command = (
        f"{python} -m pip install" if find_spec("pip") else f"uv pip install --python {python}"
    )
    if address := _address():
        return f"Run: {command} {shlex.quote(f'{_PROJECT}[{extra}] @ {address}')}"
    return f"In the checkout, run: {command} '.[{extra}]'"


def _address() -> str | None:
    """Find the repository or the archive that this came from (PEP 610). None for a checkout."""
    try:
        origin = json.loads(distribution(_PROJECT).read_text("direct_url.json") or "")
        if vcs := origin.get("vcs_info"):
            return f"{vcs['vcs']}+{origin['url']}@{vcs['commit_id']}"
        return str(origin["url"]) if "archive_info" in origin else None
    except (ImportError, ValueError, LookupError):
        return None
