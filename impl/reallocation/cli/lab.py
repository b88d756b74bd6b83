"""`realloc lab`."""

import webbrowser
from contextlib import suppress
from threading import Thread

import click

from ..explanation.lab import START
from ..instance import Instance
from . import exits
from .options import takes_instance


@click.command("lab", context_settings={"default_map": {"instance": str(START)}})
@takes_instance
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=0,
    metavar="N",
    help="The port to listen on. 0, the default, picks a free one.",
)
@click.option("--no-browser", is_flag=True, help="Only print the address; do not open a browser.")
def command(instance: Instance, port: int, no_browser: bool) -> int:
    """Edit an instance in the browser, and watch the algorithm.

    This is the page of `realloc explain` with an editor beside it: add warehouses and items,
    change a capacity, or try a broken version of the algorithm. It opens on INSTANCE, or on an
    example if you give none, and never changes that file. Your edits are kept for the next time.

    It prints its address, which works on this machine only (127.0.0.1). Ctrl-C ends it.
    """
    from ..explanation.lab.server import Lab

    with Lab(instance, port) as lab, suppress(KeyboardInterrupt):
        click.echo(lab.address)
        if not no_browser:  # a browser that runs in the terminal returns only when it is closed
            Thread(target=webbrowser.open, args=[lab.address], daemon=True).start()
        lab.serve_forever()
    return exits.YES


command.params[0].required = False  # INSTANCE, which here has a default
