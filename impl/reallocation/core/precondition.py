"""Another name for `reallocation_core.precondition`."""

import sys

from reallocation_core.precondition import *  # noqa: F403

sys.modules[__name__] = sys.modules["reallocation_core.precondition"]
