"""The editor's page, and the lesson for each state of the editor. Nothing here knows of HTTP."""

import re
from collections.abc import Sequence
from importlib.resources import files
from string import Template
from typing import Annotated

import msgspec

from reallocation_core.checked import SMALL
from reallocation_spec.graph import Graph

from ...errors import InputError
from ...files.api import dumps, loads
from ...instance import Instance
from ...planner import plan
from ..boxes import Box
from ..layout import around, centres
from ..page import Json, as_page, asset, embedded
from ..subject import MOST_ITEMS, subject_of
from ..trace import trace_of
from .menus import KERNELS, examples

Coordinate = Annotated[int, msgspec.Meta(ge=-100_000, le=100_000)]

_PLACE = re.compile(r"instance: (?P<table>warehouse|item)s\[(?P<index>\d+)\]\.(?P<field>\w+)")
_ADVICE_FOR_FILES = re.compile(r"(\. To plan from there, give --.*|: drop the quotes)$")


class Request(msgspec.Struct, forbid_unknown_fields=True):
    """`instance` is the text of a JSON file. `positions` says where warehouses are drawn."""

    instance: str
    kernel: str = next(iter(KERNELS))
    positions: list[tuple[str, Coordinate, Coordinate]] = []


def editor_page(opened: Instance) -> str:
    """Raises what `lesson` would, so that the lab never opens on a lesson that it cannot show."""
    lesson(Request(dumps(opened)))
    own = files(__package__) / "assets"
    menus: Json = {
        "opened": dumps(opened),
        "examples": {name: dumps(example) for name, example in examples().items()},
        "kernels": list(KERNELS),
    }
    scripts = [(own / name).read_text("utf-8") for name in ("draft.js", "drag.js", "lab.js")]
    return Template((own / "lab.html").read_text("utf-8")).substitute(
        style=asset("drawing.css") + asset("base.css") + (own / "lab.css").read_text("utf-8"),
        data=embedded(menus),
        script="\n".join([asset("elements.js"), *scripts]),
    )


def read_request(body: bytes) -> Request:
    try:
        request = msgspec.json.decode(body, type=Request)
    except (msgspec.DecodeError, UnicodeDecodeError) as error:
        raise InputError(f"request: {error}") from error
    if request.kernel not in KERNELS:
        raise InputError(f"kernel: must be one of {', '.join(KERNELS)}")
    return request


def lesson(request: Request) -> Json:
    """Raises `InputError`."""
    instance = _instance(request.instance)
    # A warehouse that was just added has no item yet, and should still appear.
    subject = subject_of(instance, with_idle=True)
    given = {name: complex(x, y) for name, x, y in request.positions}
    pinned = {v: given[name] for v, name in enumerate(subject.warehouses) if name in given}

    def layout(graph: Graph, boxes: Sequence[Box]) -> list[complex]:
        return around(pinned, boxes) if pinned else centres(graph, boxes)

    trace = trace_of(subject.network, KERNELS[request.kernel])
    page = as_page(subject, plan(instance), trace, layout)
    return {
        "page": page.html,
        "outcome": page.outcome,
        "instance": dumps(instance),
        "positions": [
            [name, *at] for name, at in zip(subject.warehouses, page.centres, strict=True)
        ],
    }


def _instance(text: str) -> Instance:
    try:
        instance = loads(text)
    except InputError as error:
        problems = [_in_the_editors_words(problem) for problem in error.problems]
        # A bad warehouse spoils every item that names it, and those are not to blame.
        of_warehouses = [problem for problem in problems if problem.startswith("Warehouse ")]
        raise InputError(*(of_warehouses or problems)) from error
    if len(instance.warehouse_ids) > SMALL or len(instance.item_ids) > MOST_ITEMS:
        raise InputError(
            f"the lab takes at most {SMALL} warehouses and {MOST_ITEMS} items, "
            f"of which at most {SMALL} may move"
        )
    return instance


def _in_the_editors_words(problem: str) -> str:
    """A reader's message names a place in a file, and the editor has rows."""

    def row(place: re.Match[str]) -> str:
        named = f"{place['table']} {int(place['index']) + 1}"
        if place.start() > 0:
            return named
        field = "name" if place["field"] == "id" else place["field"]
        return f"{named.capitalize()}, {field}"

    return _PLACE.sub(row, _ADVICE_FOR_FILES.sub("", problem)).removeprefix("instance: ")
