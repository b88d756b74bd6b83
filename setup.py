"""Compile the hot loops with mypyc. Where that cannot be done, the same files run as Python."""

import os
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import BaseError, CCompilerError

# These let GCC inline the kernel's `link` and `step` into the loops of `run`.
# On the checker, they would make the build take minutes.
INLINING = [
    "-fvisibility=hidden",
    "-finline-limit=100000",
    "--param=large-function-insns=100000",
    "--param=large-unit-insns=1000000",
    "--param=large-stack-frame=10000",
]


class AllOrNothing(build_ext):
    """The compiled modules need each other, so one failure drops them all."""

    def run(self) -> None:
        if self.editable_mode:  # a compiled file would hide every edit of its source
            self.extensions = []
        try:
            super().run()
        except (BaseError, CCompilerError) as error:
            self.warn(f"everything will run as pure Python: {error}")
            for output in self.get_outputs():
                Path(output).unlink(missing_ok=True)


def compiled(package: str, modules: list[str], flags: list[str]) -> list[Extension]:
    from mypyc.build import mypycify

    sources = [f"impl/{package.replace('.', '/')}/{module}.py" for module in modules]
    built = mypycify(
        ["--config-file=", "--follow-imports=skip", "--no-sqlite-cache", *sources],
        debug_level="0",
        group_name=f"{package}.native",
    )
    for extension in built if os.name != "nt" else ():
        extension.extra_compile_args = [*extension.extra_compile_args, *flags, "-Wno-error"]
    return built


def extensions() -> list[Extension]:
    """Translate the hot modules to C, or none of them if mypyc cannot run here."""
    try:
        return [
            *compiled("reallocation_core", ["kernel", "vacancy", "arrays"], INLINING),
            *compiled(
                "reallocation_core.checker", ["proved", "table", "sources"], ["-fvisibility=hidden"]
            ),
            *compiled("reallocation.data", ["passes"], ["-fvisibility=hidden"]),
        ]
    except (Exception, SystemExit) as error:  # mypyc exits when it fails
        print(f"everything will run as pure Python: mypyc failed: {error!r}", file=sys.stderr)
        return []


# In a kept folder, files of an earlier build would slip into the wheel.
with TemporaryDirectory() as fresh:
    setup(
        ext_modules=extensions(),
        cmdclass={"build_ext": AllOrNothing},
        options={"build": {"build_base": fresh}},
    )
