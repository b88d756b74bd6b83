"""The checker's loads. The proof takes this for a plain array."""


class Table:
    """Zeros, as many as are asked for. Past the first `dense`, a cell costs nothing until written.

    A cell for each warehouse and each group of items kept apart would not be linear in the input.
    """

    def __init__(self, dense: int) -> None:
        self.dense = [0] * dense
        self.sparse: dict[int, int] = {}

    def __getitem__(self, index: int) -> int:
        return self.dense[index] if index < len(self.dense) else self.sparse.get(index, 0)

    def __setitem__(self, index: int, value: int) -> None:
        if index < len(self.dense):
            self.dense[index] = value
        else:
            self.sparse[index] = value
