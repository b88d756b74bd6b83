"""Instances and answers as files."""

import json
from os import PathLike
from pathlib import Path
from typing import Any

from reallocation_spec.certificates import Deadlock, OverfullTarget, Search, TooFewMoves

from ..answer import Answer, Certificate, Move
from ..errors import InputError
from ..instance import Instance, Item, Warehouse
from .writing import write_whole

__all__ = ["dump", "dumps", "load", "load_answer", "loads", "loads_answer"]

_KINDS = {
    OverfullTarget: "overfull_target",
    Deadlock: "deadlock",
    TooFewMoves: "too_few_moves",
    Search: "search",
}


def loads(data: str | bytes) -> Instance:
    try:
        raw = json.loads(data)
        warehouses = [Warehouse(w["id"], w["capacity"]) for w in raw["warehouses"]]
        items = [
            Item(i["id"], i["from"], i["to"], i.get("size", 1), i.get("via", ()))
            for i in raw["items"]
        ]
    except (ValueError, KeyError, TypeError) as error:
        raise InputError(f"not an instance: {error!r}") from error
    return Instance(warehouses, items, raw.get("max_moves"))


def loads_answer(data: str | bytes) -> Answer:
    try:
        raw = json.loads(data)
        moves = [Move(m["item"], m.get("from"), m.get("to")) for m in raw.get("moves", ())]
        certificate = _certificate(raw["certificate"]) if raw.get("certificate") else None
        return Answer(raw["verdict"], moves, certificate, raw.get("reason"))
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise InputError(f"not an answer: {error!r}") from error


def _certificate(raw: Any) -> Certificate:
    match raw["kind"]:
        case "overfull_target":
            return OverfullTarget[str](raw["warehouse"])
        case "deadlock":
            return Deadlock[str](tuple(raw["items"]))
        case "too_few_moves":
            return TooFewMoves[str](raw["needed"], tuple(map(tuple, raw["deadlocks"])))
    return Search(raw["solver"])


def dumps(value: Instance | Answer) -> str:
    raw: dict[str, object] = {"version": 1}
    if isinstance(value, Instance):
        raw["warehouses"] = [vars(w) for w in value.warehouses]
        raw["items"] = [
            {"id": i.id, "from": i.source, "to": i.target, "size": i.size, "via": i.via}
            for i in value.items
        ]
        return json.dumps(raw | ({} if value.max_moves is None else {"max_moves": value.max_moves}))
    raw["verdict"] = value.verdict
    if value.verdict == "feasible":
        raw["moves"] = [{"item": m.item, "from": m.source, "to": m.target} for m in value.moves]
    if value.certificate:
        fields = {k: v for k, v in vars(value.certificate).items() if not k.startswith("_")}
        raw["certificate"] = {"kind": _KINDS[type(value.certificate)], **fields}
    return json.dumps(raw | ({"reason": value.reason} if value.reason else {}))


def load(path: str | PathLike[str]) -> Instance:
    return loads(Path(path).read_bytes())


def load_answer(path: str | PathLike[str]) -> Answer:
    return loads_answer(Path(path).read_bytes())


def dump(value: Instance | Answer, path: str | PathLike[str]) -> None:
    write_whole(path, dumps(value).encode())
