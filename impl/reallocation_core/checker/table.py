"""The checker's arrays. The proof takes each of them for a plain array."""

from array import array
from collections.abc import Sequence

from librt.vecs import vec
from mypy_extensions import i64


def column(numbers: Sequence[int]) -> vec[i64]:
    """A number past 64 bits names no item or warehouse, so -1 may stand for it."""
    try:
        return vec[i64](array("q", numbers))
    except OverflowError:
        return column([number if abs(number) < 2**63 else -1 for number in numbers])


def filled(length: int, value: int) -> vec[i64]:
    cells = array("q", [value]) * length  # mypyc cannot compile this product within the next line
    return vec[i64](cells)


class Table:
    """Zeros, as many as are asked for. Past the first `dense`, a cell costs nothing until written.

    A cell for each warehouse and each group of items kept apart would not be linear in the input,
    and a placement's key may have any size.
    """

    def __init__(self, dense: int = 0) -> None:
        self.dense = [0] * dense
        self.sparse: dict[int, int] = {}

    def __getitem__(self, index: int) -> int:
        return self.dense[index] if index < len(self.dense) else self.sparse.get(index, 0)

    def __setitem__(self, index: int, value: int) -> None:
        if index < len(self.dense):
            self.dense[index] = value
        else:
            self.sparse[index] = value
