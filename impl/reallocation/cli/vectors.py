"""`realloc vectors`."""

import click

from ..conformance.vectors import schema_json, vectors_json
from . import exits
from .options import emit


@click.command("vectors")
@click.option("--schema", is_flag=True, help="Give the vectors' JSON Schema instead.")
@click.option("-o", "--output", metavar="FILE", help="Write here, not to standard output.")
def command(schema: bool, output: str | None) -> int:
    """Export the conformance vectors as JSON, for tests in any language."""
    emit(schema_json() if schema else vectors_json(), output)
    return exits.YES
