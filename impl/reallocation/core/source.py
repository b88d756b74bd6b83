"""Another name for `reallocation_core.source`."""

import sys

from reallocation_core.source import *  # noqa: F403

sys.modules[__name__] = sys.modules["reallocation_core.source"]
