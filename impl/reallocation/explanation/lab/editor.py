"""The editor's page, and the lesson for each state of the editor. Nothing here knows of HTTP."""

from collections.abc import Sequence
from dataclasses import replace
from string import Template
from typing import Annotated

import msgspec

from reallocation_core.checked import SMALL
from reallocation_spec.graph import Graph

from ...data.loads import excesses
from ...data.phrases import Wording
from ...data.text.notes import Notes
from ...data.text.problems import Remark, refuse
from ...data.validation.instance_document import instance_draft
from ...data.validation.instance_validator import validated
from ...errors import InputError
from ...files.api import dumps, load
from ...files.json_document import parse_document
from ...instance import Instance, instance_of
from ...planner import plan
from ..boxes import Box
from ..layout import around, centres
from ..page import Json, as_page, asset, embedded
from ..subject import MOST_ITEMS, subject_of
from ..trace import trace_of
from . import START
from .drafts import kept
from .menus import KERNELS, examples

Coordinate = Annotated[int, msgspec.Meta(ge=-100_000, le=100_000)]
_OWN = "lab/assets"


class Request(msgspec.Struct, forbid_unknown_fields=True):
    """`instance` is the text of a JSON file. `positions` says where warehouses are drawn."""

    instance: str
    kernel: str = next(iter(KERNELS))
    positions: list[tuple[str, Coordinate, Coordinate]] = []

    def __post_init__(self) -> None:
        if self.kernel not in KERNELS:
            raise ValueError(f"kernel: must be one of {', '.join(KERNELS)}")


def editor_page(opened: Instance) -> str:
    menus: Json = {
        "opened": dumps(opened),
        "isNamed": opened != load(START),
        "kept": kept(),
        "examples": {name: dumps(example) for name, example in examples().items()},
        "kernels": list(KERNELS),
    }
    scripts = [asset(f"{name}.js", _OWN) for name in ("editable", "draft", "drag", "lab")]
    return Template(asset("lab.html", _OWN)).substitute(
        style=asset("drawing.css") + asset("base.css") + asset("lab.css", _OWN),
        data=embedded(menus),
        script="\n".join([asset("elements.js"), *scripts]),
    )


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
    """Read an instance as from a file, but name the editor's rows and advise no flag."""
    draft = instance_draft(parse_document(text.encode(), "instance"), "", notes := Notes())
    lenient = replace(draft, where=_row, allow_overfull=True)
    # Warehouses first: a bad one spoils every item that names it, and those are not to blame.
    no_items = replace(lenient, item_ids=(), sources=(), targets=(), sizes=None, via=None, apart=())
    validated(no_items, notes)
    model = validated(lenient, notes)
    refuse(
        Remark(_row("warehouses", it.vertex, "capacity"), Wording(model).excess(it, "at the start"))
        for it in excesses(model.cluster, (), model.cluster.source)
    )
    instance = instance_of(replace(model, allow_overfull=draft.allow_overfull))
    if len(instance.warehouse_ids) > SMALL or len(instance.item_ids) > MOST_ITEMS:
        raise InputError(
            f"the lab takes at most {SMALL} warehouses and {MOST_ITEMS} items, "
            f"of which at most {SMALL} may move"
        )
    return instance


def _row(table: str, row: int, field: str) -> str:
    """Name a box of the editor, as `Warehouse 2, name`. lab.js outlines the rows so named."""
    box = "name" if field == "id" else field
    return f"{table.removesuffix('s').capitalize()} {row + 1}, {box}" if table else box
