"""The fixed vectors, which ship as plain JSON."""

from importlib.resources import files


def vectors_json() -> bytes:
    return files(__package__).joinpath("vectors.json").read_bytes()


def schema_json() -> bytes:
    return files(__package__).joinpath("vectors.schema.json").read_bytes()
