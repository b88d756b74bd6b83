"""Another name for `reallocation_core.contracts`."""

import sys

from reallocation_core.contracts import *  # noqa: F403

sys.modules[__name__] = sys.modules["reallocation_core.contracts"]
