import subprocess
import sys

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture
def realloc():
    """Run the command in a process of its own, as a user does."""

    def run(*arguments, stdin=None, **options):
        command = [sys.executable, "-m", "reallocation", *map(str, arguments)]
        return subprocess.run(
            command, input=stdin, capture_output=True, encoding="utf-8", check=False, **options
        )

    return run
