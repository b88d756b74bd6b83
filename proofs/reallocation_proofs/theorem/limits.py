"""How large a theorem may be. Coq's arrays are lists, so its time grows as the square."""

from reallocation.answer import Certificate
from reallocation.data.model import Model
from reallocation.errors import InputError
from reallocation_spec.certificates import Search, TooFewMoves

MOST = {"items": 5_000, "warehouses": 5_000, "rows": 20_000, "amounts": 100_000}


def refuse_large(model: Model, moves: int, certificate: Certificate | None) -> None:
    """An item or a warehouse is one row. The checker adds and removes a move, so that is two."""
    items, warehouses = len(model.item_ids), len(model.warehouse_ids)
    rows = items + warehouses + 2 * (moves + _placed_items(certificate))
    amounts = rows * len(model.resources) + sum(map(len, model.groups))
    for (noun, most), count in zip(MOST.items(), (items, warehouses, rows, amounts), strict=True):
        if count > most:
            raise InputError(
                f"the theorem would have {count:,} {noun}, and the limit is {most:,}: "
                "Coq would take too long. --bundle has no such limit"
            )


def _placed_items(certificate: Certificate | None) -> int:
    """The items of each search, once for each of its placements."""
    match certificate:
        case Search(_, items, placements):
            return len(items or ()) * len(placements or ())
        case TooFewMoves(_, _, searches):
            return sum(len(each.items) * len(each.placements) for each in searches)
    return 0
