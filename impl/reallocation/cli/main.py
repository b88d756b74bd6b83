"""The root command: finds a subcommand, and turns whatever it raises into an exit code."""

import io
import sys
from importlib import import_module
from keyword import iskeyword
from typing import NoReturn

import click

from ..data.text.quoting import printable
from ..errors import ContractError, InputError, MissingExtraError
from . import exits
from .streams import guard_streams

_OWN = (
    "plan",
    "check",
    "convert",
    "import",
    "export",
    "next",
    "explain",
    "lab",
    "conform",
    "vectors",
    "regress",
    "schema",
)
_CONTRIBUTED = "reallocation.commands"  # `prove` comes from a package that imports this one


class _Commands(click.Group):
    """Imports only the subcommand that runs, to start quickly."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        from importlib.metadata import entry_points

        return [*_OWN, *sorted(entry_points(group=_CONTRIBUTED).names)]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        command: click.Command | None = None
        if cmd_name in _OWN:
            module = f"{cmd_name}_" if iskeyword(cmd_name) else cmd_name
            command = import_module(f".{module}", __package__).command
        else:
            from importlib.metadata import entry_points

            for entry in entry_points(group=_CONTRIBUTED, name=cmd_name):
                command = entry.load()
        return command

    def invoke(self, ctx: click.Context) -> object:
        try:
            try:
                return super().invoke(ctx)
            finally:
                sys.stdout.flush()
        except BrokenPipeError:  # -o named a pipe. click would exit 1, which here means "no"
            return exits.CLOSED_PIPE


def _show_version(ctx: click.Context, _: click.Parameter, wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        from reallocation_core.solve import COMPILED

        kernel = "compiled" if COMPILED else "pure Python"
        click.echo(f"realloc {version('reallocation')} ({kernel} kernel)")
        ctx.exit()


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.option(
    "--version",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_show_version,
    help="Show the version, and whether the kernel is compiled.",
)
def realloc() -> None:
    """Order the moves of items between warehouses so that none ever overflows.

    A warehouse is anything with a capacity, such as a host or a disk, and an item is what takes
    room in it. You say where each item must go. `plan` finds a safe order or shows why there is
    none, and `check` audits an order that you already have.

    Exit codes: 0 yes, 1 no, 2 bad input, 3 undecided, 4 a fault of ours.
    """


def exit_code(arguments: list[str] | None = None) -> int:
    """Run the command line. A subcommand returns its exit code."""
    try:
        # On Windows, click would turn `--via '*'` into the names of files.
        code = realloc.main(arguments, "realloc", standalone_mode=False, windows_expand_args=False)
    except click.ClickException as error:
        shown = io.StringIO()
        error.show(shown)
        return _fail(shown.getvalue().strip(), exits.BAD_INPUT, prefix="")
    except (InputError, MissingExtraError) as error:
        return _fail(str(error), exits.BAD_INPUT)
    except (click.Abort, KeyboardInterrupt):
        return _fail("interrupted", exits.INTERRUPTED)
    except ContractError as error:
        return _fail(str(error), exits.OUR_FAULT)
    except MemoryError:
        pass  # the traceback holds on to that memory until this block ends
    except Exception:
        import traceback

        return _fail(f"a fault of ours:\n{traceback.format_exc()}".strip(), exits.OUR_FAULT)
    else:
        return code if isinstance(code, int) else exits.YES
    return _fail("memory ran out. Allow more, or split the input", exits.BAD_INPUT)


def _fail(message: str, code: int, prefix: str = "realloc: ") -> int:
    for line in message.split("\n"):
        click.echo(prefix + printable(line), err=True)
    return code


def main() -> NoReturn:
    guard_streams()
    sys.exit(exit_code())
