"""Whether a timed run gets its memory from the system or from the heap. For glibc.

Page faults cost about as much as the algorithm does. Left alone, `malloc` spares some runs and
not others, by what ran before them.
"""

import ctypes

_LIBC = ctypes.CDLL(None)
_TRIM_THRESHOLD, _MMAP_MAX = -1, -4


def keep_what_is_freed() -> None:
    _LIBC.mallopt(_MMAP_MAX, 0)
    _LIBC.mallopt(_TRIM_THRESHOLD, 2**31 - 1)


def give_back_what_is_free() -> None:
    _LIBC.malloc_trim(0)
