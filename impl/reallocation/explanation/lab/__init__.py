"""`realloc lab`: the page of `explain` with an editor, served to this machine alone. Private."""

from pathlib import Path

START = Path(__file__).with_name("start.json")
"""The instance that the lab opens on when it is given none."""
