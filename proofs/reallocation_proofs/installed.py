"""Finds and reads the installed files that the claims are about, and runs none of them. Trusted."""

import ast
from collections.abc import Callable, Iterable
from functools import cache
from glob import glob
from hashlib import sha256
from importlib.util import find_spec
from pathlib import Path

from .claims import Claim

CENTRE = "impl/reallocation_core"

read_once = cache(Path.read_bytes)
"""So the bytes that are hashed are those that were proved, whatever happens to the file later."""


def location(path: str) -> Path:
    """Where a file is installed, given its path in the source. Its package is not imported."""
    _, package, *within = path.split("/")
    found = find_spec(package)
    if not found or not found.submodule_search_locations:
        raise ModuleNotFoundError(f"{package} is not installed")
    return Path(next(iter(found.submodule_search_locations)), *within)


def digests(claims: Iterable[Claim], read: Callable[[Path], bytes] = read_once) -> dict[str, str]:
    """The SHA-256 of each file that these claims are about, by its path in the source."""
    paths = sorted({path for claim in claims for path in claim.code})
    return {path: sha256(read(location(path))).hexdigest() for path in paths}


def code_that_runs_first() -> str | None:
    """An objection, if an `__init__.py` of the centre holds more than a docstring.

    Such code would run on every import of a proved file, and could put another in its place.
    """
    centre = location(CENTRE)
    for name in sorted(glob("**/__init__.py", root_dir=centre, recursive=True)):  # follows links
        if not _is_only_a_docstring(read_once(centre / name)):
            return f"{CENTRE}/{name} may hold only a docstring"
    return None


def _is_only_a_docstring(source: bytes) -> bool:
    try:
        module = ast.parse(source)
    except (SyntaxError, ValueError):
        return False
    return len(module.body) == (ast.get_docstring(module) is not None)
