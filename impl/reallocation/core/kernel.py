"""Another name for `reallocation_core.kernel`."""

import sys

from reallocation_core.kernel import *  # noqa: F403

sys.modules[__name__] = sys.modules["reallocation_core.kernel"]
