"""The editor's draft, kept in files: a browser's own storage ends with the port's number."""

from contextlib import suppress
from pathlib import Path
from typing import Annotated

import click
import msgspec

from ...files.whole_file import write_whole

Changes = dict[Annotated[str, msgspec.Meta(pattern=r"\A[a-z0-9-]{1,40}\Z")], msgspec.Raw]
"""The new JSON of each file, or null to delete it. draft.js says what the files hold."""

FOLDER = Path(click.get_app_dir("reallocation"), "lab")


def kept() -> dict[str, str]:
    """The text of each file that can be read. Another lab may be deleting one."""
    texts = {}
    for file in FOLDER.glob("*.json"):
        with suppress(OSError):
            texts[file.stem] = file.read_text("utf-8", "replace")
    return texts


def keep(changes: Changes) -> None:
    """Write before deleting, so that a failure loses nothing."""
    FOLDER.mkdir(mode=0o700, parents=True, exist_ok=True)
    texts = {FOLDER / f"{name}.json": bytes(text) for name, text in changes.items()}
    for file in sorted(texts, key=lambda file: texts[file] == b"null"):
        if texts[file] == b"null":
            file.unlink(missing_ok=True)
        else:
            write_whole(file, texts[file])
