"""`realloc schema`."""

from importlib.resources import files

import click

from . import exits
from .options import emit


@click.command("schema")
@click.argument("name", type=click.Choice(["instance", "answer"]))
def command(name: str) -> int:
    """Print the JSON Schema of an instance or of an answer.

    An instance is what `realloc plan` reads, and an answer is what it writes with --format json.
    An editor or a validator can use the schema to check such a file.
    """
    emit(files("reallocation.files").joinpath(f"{name}.schema.json").read_bytes(), None)
    return exits.YES
