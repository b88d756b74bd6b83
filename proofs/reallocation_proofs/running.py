"""What `realloc prove` and `python -m reallocation_proofs.coq` share: options, and interruption."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from .report import Report

format_option = click.option(
    "--format",
    "form",
    type=click.Choice(["text", "json"]),
    default="text",
    help="Print the results as text (the default) or as JSON.",
)

export_option = click.option(
    "--export",
    "folder",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="DIR",
    help="Write the proofs into this new or empty folder, to be checked without this program: "
    "a Coq project for `make`, and any questions to Z3 and cvc5 as SMT-LIB files.",
)


def make_empty_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        is_used = any(folder.iterdir())
    except OSError as error:
        raise click.UsageError(f"{folder}: cannot write: {error.strerror}") from error
    if is_used:
        raise click.UsageError(f"{folder}: is not empty, and old obligations must not pass for new")


@contextmanager
def until_interrupted(report: Report) -> Iterator[None]:
    """Ctrl-C or SIGTERM ends the block, and the report says so."""
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    except KeyboardInterrupt:
        report.interrupted = True
    finally:
        signal.signal(signal.SIGTERM, before)
