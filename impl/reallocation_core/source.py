"""The kernel as its source file has it, even where a compiled copy shadows that file."""

from collections.abc import Callable, MutableSequence, Sequence
from functools import cache
from importlib.util import decode_source
from pathlib import Path
from types import ModuleType
from typing import Protocol, cast

KERNEL_FILE = Path(__file__).with_name("kernel.py")

Array = MutableSequence[int]
Filled = Callable[[int, int], Array]


class Machine(Protocol):
    """`Kernel` as it is when loaded from its source, where any arrays will do."""

    source: Sequence[int]
    target: Sequence[int]
    free: Array
    first: Array
    next: Array
    path: Array
    order: Array
    lo: int
    mid: int
    hi: int
    done: int
    root: int
    pointer: int

    def link(self, edge: int) -> None: ...
    def step(self) -> int: ...


MachineType = Callable[[Array, Sequence[int], Sequence[int], Filled], Machine]


def kernel_source() -> str:
    return decode_source(KERNEL_FILE.read_bytes())


def load_module(text: str) -> ModuleType:
    module = ModuleType("kernel")
    exec(compile(text, str(KERNEL_FILE), "exec"), vars(module))
    return module


def load_kernel(text: str) -> MachineType:
    return cast(MachineType, load_module(text).Kernel)


@cache
def source_kernel() -> MachineType:
    return load_kernel(kernel_source())
