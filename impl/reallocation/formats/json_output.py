"""Instances and answers as JSON, one row a line, in pieces so that memory stays small."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import fields
from itertools import islice
from typing import Any

from reallocation_spec.certificates import Deadlock, OverfullTarget, Search, TooFewMoves

from ..answer import Answer, Moves
from ..data.names import is_unsafe
from ..instance import Instance, Item
from .json_document import VERSION

_KINDS = {
    OverfullTarget: "overfull_target",
    Deadlock: "deadlock",
    TooFewMoves: "too_few_moves",
    Search: "search",
}
_ROWS_A_PIECE = 2_000
_COMMA = ",\n "
_text = json.encoder.encode_basestring


def instance_json(instance: Instance) -> Iterator[str]:
    limit = {} if instance.max_moves is None else {"max_moves": instance.max_moves}
    pairs = zip(instance.warehouse_ids, instance.network.capacity, strict=True)
    warehouses = (f'{{"id": {_text(name)}, "capacity": {capacity}}}' for name, capacity in pairs)
    tables = {"warehouses": _pieces(warehouses), "items": _pieces(map(_item, instance.items))}
    return _document({"version": VERSION, **limit}, tables)


def answer_json(answer: Answer) -> Iterator[str]:
    moves = {"moves": _moves(Moves.of(answer.moves))} if answer.verdict == "feasible" else {}
    return _document({"version": VERSION, **answer_fields(answer)}, moves)


def answer_fields(answer: Answer) -> dict[str, object]:
    """All but the moves."""
    given: dict[str, object] = {"verdict": answer.verdict}
    if (certificate := answer.certificate) is not None:
        parts = {field.name: getattr(certificate, field.name) for field in fields(certificate)}
        given["certificate"] = {"kind": _KINDS[type(certificate)], **parts}
    given |= {"reason": answer.reason, "method": answer.method, "guarantee": answer.guarantee}
    given["suggestions"] = answer.suggestions or None
    return {key: value for key, value in given.items() if value is not None}


def json_line(value: Mapping[str, object]) -> str:
    return _safe(json.dumps(value, ensure_ascii=False))


def _item(item: Item) -> str:
    row = f'"id": {_text(item.id)}, "from": {_text(item.source)}, "to": {_text(item.target)}'
    size = f', "size": {item.size}' if item.size != 1 else ""
    via = f', "via": [{", ".join(map(_text, item.via))}]' if item.via else ""
    return f"{{{row}{size}{via}}}"


def _moves(moves: Moves) -> Iterator[str]:
    for start in range(0, len(moves), _ROWS_A_PIECE):
        columns: list[Any] = [column[start : start + _ROWS_A_PIECE] for column in moves.columns]
        if all(map(_need_only_quotes, columns)):
            parts = ['{"item": "', "", '", "from": "', "", '", "to": "', "", '"}', _COMMA]
            parts *= len(columns[0])
            parts[1::8], parts[3::8], parts[5::8] = columns
            yield "".join(parts[:-1])
        else:
            yield _COMMA.join(map(_move, *columns))


def _need_only_quotes(names: Sequence[Any]) -> bool:
    try:
        text = "".join(names)
    except TypeError:  # a move without `from` or `to`
        return False
    return len(_text(text)) == len(text) + 2


def _move(item: str, source: str | None, target: str | None) -> str:
    here = "" if source is None else f', "from": {_text(source)}'
    there = "" if target is None else f', "to": {_text(target)}'
    return f'{{"item": {_text(item)}{here}{there}}}'


def _pieces(rows: Iterator[str]) -> Iterator[str]:
    while piece := _COMMA.join(islice(rows, _ROWS_A_PIECE)):
        yield piece


def _document(head: Mapping[str, object], tables: Mapping[str, Iterable[str]]) -> Iterator[str]:
    yield json_line(head).removesuffix("}")
    for key, pieces in tables.items():
        comma = ""
        yield f', "{key}": ['
        for piece in pieces:
            yield _safe(f"{comma}\n {piece}")
            comma = ","
        yield "\n]" if comma else "]"
    yield "}\n"


def _safe(text: str) -> str:
    """JSON escapes only the first 32 control characters, and a terminal obeys others too."""
    if text.isascii() and "\x7f" not in text:
        return text
    escapes = {ord(c): json.dumps(c)[1:-1] for c in set(text) if c != "\n" and is_unsafe(c)}
    return text.translate(escapes) if escapes else text
