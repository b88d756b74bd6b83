"""`realloc vectors`."""

import click

from ..conformance.vectors import schema_json, vectors_json
from . import exits
from .options import emit


@click.command("vectors")
@click.option("--schema", is_flag=True, help="Print the JSON Schema of that file instead.")
@click.option("-o", "--output", metavar="FILE", help="Write here, not to standard output.")
def command(schema: bool, output: str | None) -> int:
    """Print test cases as JSON, for your own test suite.

    Each is a small instance, its right verdict, and the mistake that it catches.
    """
    emit(schema_json() if schema else vectors_json(), output)
    return exits.YES
