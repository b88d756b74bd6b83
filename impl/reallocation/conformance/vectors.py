"""The fixed vectors, which ship as plain JSON."""

import json
from importlib.resources import files
from typing import NamedTuple

from ..files.api import loads
from ..instance import Instance


class Vector(NamedTuple):
    name: str
    catches: str
    needs: tuple[str, ...]
    instance: Instance


def vectors_json() -> bytes:
    return files(__package__).joinpath("vectors.json").read_bytes()


def schema_json() -> bytes:
    return files(__package__).joinpath("vectors.schema.json").read_bytes()


def load_vectors() -> list[Vector]:
    document = json.loads(vectors_json())
    return [
        Vector(row["name"], row["catches"], tuple(row["needs"]), loads(json.dumps(row["instance"])))
        for row in (*document["vectors"], *document["cluster_vectors"])
    ]
