"""Compile the kernel and the checker with mypyc. Where that fails, the same files run as Python."""

import os
from pathlib import Path
from tempfile import TemporaryDirectory

from mypyc.build import mypycify
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import BaseError, CCompilerError

SOURCES = [
    "impl/reallocation/core/kernel.py",
    "impl/reallocation/core/arrays.py",
    "impl/reallocation/checker/proved.py",
    "impl/reallocation/checker/table.py",
    "impl/reallocation/checker/sources.py",
]

# These let GCC inline `link` and `step` into the loops of `run`.
INLINING = [
    "-fvisibility=hidden",
    "-finline-limit=100000",
    "--param=large-function-insns=100000",
    "--param=large-unit-insns=1000000",
    "--param=large-stack-frame=10000",
]
FLAGS = [] if os.name == "nt" else [*INLINING, "-Wno-error"]


class AllOrNothing(build_ext):
    """The compiled modules need each other, so one failure drops them all."""

    def run(self) -> None:
        if self.editable_mode:  # a compiled file would hide every edit of its source
            self.extensions = []
        try:
            super().run()
        except (BaseError, CCompilerError) as error:
            self.warn(f"the kernel and the checker will run as pure Python: {error}")
            for output in self.get_outputs():
                Path(output).unlink(missing_ok=True)


def compiled_modules() -> list[Extension]:
    arguments = ["--config-file=", "--follow-imports=skip", *SOURCES]
    extensions = mypycify(arguments, debug_level="0", group_name="reallocation.core.native")
    for extension in extensions:
        extension.extra_compile_args = [*extension.extra_compile_args, *FLAGS]
    return extensions


# In a kept folder, files of an earlier build would slip into the wheel.
with TemporaryDirectory() as fresh:
    setup(
        ext_modules=compiled_modules(),
        cmdclass={"build_ext": AllOrNothing},
        options={"build": {"build_base": fresh}},
    )
