"""Instances and answers as JSON, one row a line, in pieces so that memory stays small."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict
from decimal import Decimal
from itertools import chain, islice, repeat
from typing import Any

from reallocation_spec.certificates import Parkings, Placement

from ..answer import Answer, Certificate, Moves
from ..audit import Audit
from ..data.amounts import UNLIMITED, Quantity, digits
from ..data.certificates import KINDS
from ..data.columns import Picked
from ..data.entities import cell_of
from ..data.phrases import Wording
from ..data.resources import SOLE, SparseCapacity
from ..data.text.quoting import is_unsafe
from ..data.validation.instance_document import LIMITS_OF_VERSION_2
from ..instance import Instance, Item, model_of

_ROWS_A_PIECE = 400  # few enough for their ids to stay in the cache while they are joined
_COMMA = ",\n "
_MOVE_TEMPLATE = ['{"item": "', "", '", "from": "', "", '", "to": "', "", '"', "", "}" + _COMMA]
_MOVE_SLOTS = [at for at, text in enumerate(_MOVE_TEMPLATE) if not text]  # item, from, to, round
_text = json.encoder.encode_basestring


def instance_json(instance: Instance) -> Iterator[str]:
    """Write an instance, as the oldest version whose readers would read it right."""
    model = model_of(instance)
    has_units = any(resource.units for resource in model.resources)
    is_newer = has_units or instance.allow_overfull or Wording(model).beyond_the_paper()
    limits = instance.parallel and _given(asdict(instance.parallel))
    head = {
        "version": 3 if set(limits or ()) - set(LIMITS_OF_VERSION_2) else 2 if is_newer else 1,
        "max_moves": instance.max_moves,
        "allow_overfull": instance.allow_overfull or None,
        "parallel": limits,
    }
    parts = {
        "warehouses": _list(_pieces(_warehouses(instance))),
        "items": _list(_pieces(map(_item, instance.items, repeat(Wording(model).is_sole)))),
    }
    if groups := instance.apart:
        parts["apart"] = _list(_pieces(map(_texts, groups)))
    if model.origin is not None:
        parts["origin"] = iter([json_line(model.origin)])
    return chain(_object(_given(head), parts), ["\n"])


def answer_json(answer: Answer, trace: Iterable[object] | None = None) -> Iterator[str]:
    moves = Moves.of((answer.partial or answer).moves)
    head = {"version": 2 if moves.rounds else 1, **answer_fields(answer)}
    if answer.read_as and "items" in answer.read_as:  # and is not only of this answer's own table
        head["read_as"] = answer.read_as
    parts = {"moves": _list(_moves(Moves.of(answer.moves)))} if answer.feasible else {}
    if answer.shortest:
        parts["shortest"] = iter([json_line(certificate_fields(answer.shortest))])
    if answer.partial:
        parts["partial"] = _object({"left": answer.partial.left}, {"moves": _list(_moves(moves))})
    if trace is not None:
        parts["trace"] = _list(_pieces(map(json_line, trace)))
    return chain(_object(head, parts), ["\n"])


def audit_json(audit: Audit) -> str:
    return json_line(_given(asdict(audit) | {"notes": audit.notes or None})) + "\n"


def answer_fields(answer: Answer) -> dict[str, object]:
    """Give what an answer says beside its moves."""
    certificate = answer.certificate and certificate_fields(answer.certificate)
    given: dict[str, object] = {"verdict": answer.verdict, "certificate": certificate}
    given |= {"reason": answer.reason, "method": answer.method, "guarantee": answer.guarantee}
    given |= {"fewest_rounds": answer.fewest_rounds}
    given |= {"suggestions": answer.suggestions or None, "notes": answer.notes or None}
    return _given(given)


def certificate_fields(certificate: Certificate) -> dict[str, object]:
    return {"kind": KINDS[type(certificate)], **_evidence(certificate)}


def _evidence(part: Certificate | Parkings[str]) -> dict[str, object]:
    given: dict[str, Any] = _given(vars(part))
    if "placements" in given:
        given["placements"] = list(map(_placement, given["placements"]))
    if searches := given.pop("searches", ()):
        given["searches"] = list(map(_evidence, searches))
    return given


def _placement(placement: Placement[str]) -> dict[str, object]:
    return _given({"at": dict(placement.at), "parked": placement.parked or None})


def _given(fields: Mapping[str, object]) -> dict[str, object]:
    return {key: value for key, value in fields.items() if value is not None}


def json_line(value: object) -> str:
    return _safe(json.dumps(value, ensure_ascii=False, default=_plain))


def _plain(value: object) -> object:
    """Turn what only an instance's `origin` can hold into a value of JSON."""
    return float(value) if isinstance(value, Decimal) else str(value)


def _warehouses(instance: Instance) -> Iterator[str]:
    """Write each warehouse. Of very many resources, one 0 or "unlimited" may stand for all.

    The first warehouse names them in any case, so that none is lost.
    """
    warehouses, column = instance.warehouses, model_of(instance).cluster.capacity[0]
    unlimited = model_of(instance).resources[0].unlimited
    for vertex, name in enumerate(instance.warehouse_ids):
        if vertex and isinstance(column, SparseCapacity) and vertex not in column.own:
            cell: object = UNLIMITED if vertex in unlimited else 0
        else:
            cell = cell_of(warehouses[vertex], "capacity")
        yield f'{{"id": {_text(name)}, "capacity": {_amount(cell)}}}'


def _item(item: Item, is_sole: bool) -> str:
    row = f'"id": {_text(item.id)}, "from": {_text(item.source)}, "to": {_text(item.target)}'
    cell = cell_of(item, "size")
    is_whole = is_sole or isinstance(cell, dict)  # "size" may be one of several resources
    amount = _amount(cell if is_whole else {SOLE: cell})
    size = f', "size": {amount}' if amount != "1" else ""
    via = f', "via": {_texts(item.via)}' if item.via else ""
    return f"{{{row}{size}{via}}}"


def _texts(names: Iterable[str]) -> str:
    return f"[{', '.join(map(_text, names))}]"


def _amount(cell: Any) -> str:
    """Write every digit, with no float on the way."""
    if isinstance(cell, int):
        return str(cell)
    if isinstance(cell, dict):
        return f"{{{', '.join(f'{_text(name)}: {_amount(each)}' for name, each in cell.items())}}}"
    if isinstance(cell, Quantity):
        return _text(str(cell))
    return '"unlimited"' if cell is UNLIMITED else digits(cell)


def _moves(moves: Moves) -> Iterator[str]:
    names = (each.column if isinstance(each, Picked) else each for each in moves.columns)
    are_plain = all(map(_need_only_quotes, names))
    for start in range(0, len(moves), _ROWS_A_PIECE):
        rows = slice(start, start + _ROWS_A_PIECE)
        columns: list[Any] = [column[rows] for column in moves.columns]
        rounds = [f', "round": {n}' for n in moves.rounds[rows]] if moves.rounds else None
        if are_plain or all(map(_need_only_quotes, columns)):
            yield _plain_moves(columns, rounds)
        else:
            yield _COMMA.join(map(_move, *columns, rounds or repeat("")))


def _plain_moves(columns: Sequence[Sequence[str]], rounds: Sequence[str] | None) -> str:
    """Write moves whose names need no escapes.

    The template is repeated for every move, and each slot is filled for all moves in one
    assignment. That is several times faster than a loop that formats each move.
    """
    parts = _MOVE_TEMPLATE * len(columns[0])
    for slot, column in zip(_MOVE_SLOTS, (*columns, rounds), strict=True):
        if column:
            parts[slot :: len(_MOVE_TEMPLATE)] = column
    parts[-1] = "}"
    return "".join(parts)


def _need_only_quotes(names: Sequence[Any]) -> bool:
    try:
        text = "".join(names)
    except TypeError:  # a move without `from` or `to`
        return False
    return len(_text(text)) == len(text) + 2


def _move(item: str, source: str | None, target: str | None, round: str) -> str:
    here = "" if source is None else f', "from": {_text(source)}'
    there = "" if target is None else f', "to": {_text(target)}'
    return f'{{"item": {_text(item)}{here}{there}{round}}}'


def _pieces(rows: Iterator[str]) -> Iterator[str]:
    while piece := _COMMA.join(islice(rows, _ROWS_A_PIECE)):
        yield piece


def _list(pieces: Iterable[str]) -> Iterator[str]:
    comma = ""
    yield "["
    for piece in pieces:
        yield _safe(f"{comma}\n {piece}")
        comma = ","
    yield "\n]" if comma else "]"


def _object(head: Mapping[str, object], parts: Mapping[str, Iterable[str]]) -> Iterator[str]:
    """Write the values of `head` on one line, and then the `parts`, which are JSON already."""
    yield json_line(head).removesuffix("}")
    for key, pieces in parts.items():
        yield f', "{key}": '
        yield from pieces
    yield "}"


def _safe(text: str) -> str:
    """Escape all that a terminal obeys. JSON itself escapes only the first 32 controls."""
    if text.isascii() and "\x7f" not in text:
        return text
    escapes = {ord(c): json.dumps(c)[1:-1] for c in set(text) if c != "\n" and is_unsafe(c)}
    return text.translate(escapes) if escapes else text
