import subprocess
import sys
from pathlib import Path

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


@pytest.fixture
def real_cases():
    """Instances made from other people's data, which their licences keep out of this project."""
    folder = Path(__file__).parents[2] / "shared" / "cases" / "real"
    if not folder.is_dir():
        pytest.skip("the third-party instances are not beside this checkout")
    return folder
