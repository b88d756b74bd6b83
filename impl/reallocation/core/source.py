"""The kernel as its source file has it, even where a compiled copy shadows that file."""

from functools import cache
from importlib.util import decode_source
from pathlib import Path
from types import ModuleType
from typing import cast

from .ghost import MachineType

KERNEL_FILE = Path(__file__).with_name("kernel.py")


def kernel_source() -> str:
    return decode_source(KERNEL_FILE.read_bytes())


def load_kernel(text: str) -> MachineType:
    module = ModuleType("kernel")
    exec(compile(text, str(KERNEL_FILE), "exec"), vars(module))
    return cast(MachineType, module.Kernel)


@cache
def source_kernel() -> MachineType:
    return load_kernel(kernel_source())
