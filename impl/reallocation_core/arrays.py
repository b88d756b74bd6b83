"""Arrays for the compiled kernel. Compiled with it, this allocates once and makes no list."""

from librt.vecs import vec
from mypy_extensions import i64


def filled_vec(length: int, value: int) -> vec[i64]:
    return vec[i64]([i64(value)] * i64(length))
